using System.CommandLine;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Jobs;
using Evenlight.Seed;
using Evenlight.Viewing;
using Evenlight.Worker;

namespace Evenlight.Cli;

/// <summary><c>evenlight fleet</c>: keeps the cameras of a file up to date, and follows that file as it is edited.</summary>
internal sealed class FleetCommand
{
    private static readonly TimeSpan FileInterval = TimeSpan.FromSeconds(1);

    /// <summary>The flags of the process whose values are paths.</summary>
    private static readonly string[] PathKeys = ["credentials", "http-cert", "http-key"];

    private readonly Argument<string> file = new Argument<string>("FILE") { Description = "The TOML file that names the cameras." }.FromEnvironment();
    private readonly Option<bool> once = new Option<bool>("--once") { Description = "End when every camera is done; exit with 1 if any had trouble." }.FromEnvironment();
    private readonly GatewayFlags gateway = new();
    private readonly ComputeFlags compute = new(mayBeIdle: true);
    private readonly SpoolFlag spool = new();
    private readonly DashboardFlags dashboard = new(onByDefault: true);
    private readonly ExampleCommand command = new("fleet", "Keep many cameras up to date, with any workers that join.", "evenlight fleet cameras.toml");

    public FleetCommand()
    {
        command.Arguments.Add(file);
        command.Options.Add(once);
        gateway.AddTo(command);
        compute.AddTo(command);
        spool.AddTo(command);
        dashboard.AddTo(command);
        command.SetAction(RunAsync);
    }

    public Command Create() => command;

    public FleetFile Read(string path, string text) => new(path, text, [.. command.Options.Select(option => option.Name.TrimStart('-'))]);

    private static void Announce(string sentence) => Console.Error.WriteLine(Terminal.Printable(sentence));

    private static string FlagsOf(FleetFile fleet) => string.Join(' ', fleet.ProcessFlags.SelectMany(entry => entry.Values?.Prepend(entry.Key[^1]) ?? []));

    private static void WarnOfIgnored(FleetFile fleet) =>
        fleet.Ignored.ForEach(entry => Announce($"Warning: {entry.Mistake("All cameras share this setting, so it is ignored here; put it at the top of the file.").Message}"));

    private async Task<int> RunAsync(ParseResult given, CancellationToken cancellation)
    {
        string path = given.GetRequiredValue(file), text = TomlEntries.Text(path);
        FleetFile first = Read(path, text);
        ParseResult parsed = WithFlagsOf(first, given);
        (GatewayOptions network, DashboardOptions monitoring, ComputeLimits limits) = (gateway.Read(parsed), dashboard.Read(parsed), compute.Read(parsed));
        spool.Apply(parsed);
        WarnOfIgnored(first);
        if (first.Plan.Cameras.Count == 0)
        {
            throw new InputException($"{path} names no camera; add a table such as [cameras.north], with its archive on the next line.");
        }

        using OutputFolder own = OutputFolder.Claim(Path.Combine(first.Plan.Out, FleetStatus.OwnFolder), []);
        await using ActorNode node = await OpenAsync(network, limits, mayMove: !gateway.HasAddress(parsed));
        Announce($"Workers join with: {node.Dispatch.JoinCommand}");
        await using var fleet = new Fleet(own, node, limits, parsed.GetValue(once), Announce);
        await using IAsyncDisposable? server = monitoring.Address is null ? null : await Dashboard.ServeAsync(stopping => new FleetSite(fleet, stopping), monitoring);
        fleet.Apply(first.Plan);

        Task ended = parsed.GetValue(once) ? fleet.Completion.WaitAsync(cancellation) : FollowAsync(path, text, first, fleet, cancellation);
        if (await Task.WhenAny(ended, node.Dispatch.Failure) != ended)
        {
            throw await node.Dispatch.Failure;
        }

        await ended;
        JsonNode status = JsonNode.Parse(fleet.Status(isWatching: false).ToJsonString())!;
        Console.Write(StatusText.Full(status));
        return (string?)status["state"] == JobStatus.Done ? ExitCode.Done : ExitCode.Failed;
    }

    /// <param name="mayMove">Whether any free port will do if the usual one is taken.</param>
    private static async Task<ActorNode> OpenAsync(GatewayOptions network, ComputeLimits limits, bool mayMove)
    {
        try
        {
            return await NetworkFlags.ListeningAsync(() => ActorNode.OpenAsync(limits, TaskRunner.Run, Announce, new(network, Announce)));
        }
        catch (InputException) when (mayMove)
        {
            return await OpenAsync(network with { Listen = network.Listen with { Port = 0 } }, limits, mayMove: false);
        }
    }

    /// <summary>The command line, with those flags of the process that only the file gives.</summary>
    private ParseResult WithFlagsOf(FleetFile fleet, ParseResult given)
    {
        (List<string> words, ParseResult parsed) = ([.. given.Tokens.Select(token => token.Value)], given);
        foreach (TomlEntry entry in fleet.ProcessFlags)
        {
            string key = entry.Key[^1];
            if (parsed.GetResult(command.Options.First(option => option.Name == $"--{key}")) is null or { Implicit: true })
            {
                words.InsertRange(1, [$"--{key}", entry.Read(() => string.Join(',', (entry.Values ?? []).Select(value => PathKeys.Contains(key) ? fleet.PathOf(value) : value)))]);
                parsed = given.RootCommandResult.Command.Parse(words, new() { ResponseFileTokenReplacer = null });
                entry.Read(() => parsed.Errors is [{ Message: var refusal }, ..] ? throw new InputException(refusal) : parsed);
            }
        }

        return parsed;
    }

    private async Task FollowAsync(string path, string text, FleetFile first, Fleet fleet, CancellationToken cancellation)
    {
        // A text is taken once it has been read twice, so that none is taken while an editor writes it.
        for ((string seen, string taken, string? said) = (text, text, null); ; await Task.Delay(FileInterval, cancellation))
        {
            try
            {
                (string earlier, seen) = (seen, TomlEntries.Text(path));
                if (seen == earlier && seen != taken)
                {
                    (taken, said) = (seen, null);
                    FleetFile edited = Read(path, seen);
                    fleet.Apply(edited.Plan.Out == first.Plan.Out ? edited.Plan : throw new InputException($"{path}: A new value of out needs a restart."));
                    WarnOfIgnored(edited);
                    Announce($"{path} was read again; cameras: {edited.Plan.Cameras.Count}.{(FlagsOf(edited) == FlagsOf(first) ? "" : " The flags of the process change only at a restart.")}");
                }
            }
            catch (InputException mistake)
            {
                if (said != mistake.Message)
                {
                    Announce($"Warning: {said = mistake.Message} The earlier settings stay in force.");
                }
            }
        }
    }
}
