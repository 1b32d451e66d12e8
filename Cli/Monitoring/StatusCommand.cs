using System.CommandLine;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Cli;

internal static class StatusCommand
{
    private static readonly TimeSpan FolderInterval = TimeSpan.FromSeconds(1);

    public static Command Create()
    {
        var target = new Argument<string>("URL|DIR") { Description = "A dashboard's address, a job's output folder, or a fleet's folder or file." };
        var json = new Option<bool>("--json") { Description = "Print JSON; with --follow, one object a line." };
        var follow = new Option<bool>("--follow") { Description = "Print each change until the job ends; exit with 1 unless it is then done." };
        var token = new Option<string>("--token")
        {
            Description = $"The dashboard's token, if the address lacks it. [env: {DashboardFlags.TokenVariable}]",
        };
        var fingerprint = new Option<string>("--fingerprint")
        {
            HelpName = "SHA256",
            Description = "Trust the self-signed certificate with this fingerprint.",
        };
        var staleAfter = new Option<string?>("--stale-after")
        {
            HelpName = "DURATION",
            Description = "Exit with 1 if the newest good frame, of any camera, is older than this, such as 6h or 2d.",
        };
        var command = new ExampleCommand("status", "Tell how far a job is.", "evenlight status http://127.0.0.1:8470 --follow")
        {
            target, json, follow, staleAfter, token, fingerprint,
        };
        command.SetAction(async (parsed, interruption) =>
        {
            string where = parsed.GetRequiredValue(target);
            TimeSpan? limit = parsed.GetValue(staleAfter) is { } text ? ReadStaleAfter(text) : null;
            using StatusClient? client = AsAddress(where) is { } address
                ? new StatusClient(address, parsed.GetValue(token) ?? DashboardFlags.TokenFromEnvironment, parsed.GetValue(fingerprint))
                : null;
            if (parsed.GetValue(follow))
            {
                return await FollowAsync(client?.FollowAsync(interruption) ?? PollFolderAsync(FolderOf(where), interruption), parsed.GetValue(json), limit);
            }

            JsonNode status = client is null ? ReadFolder(FolderOf(where)) : await client.ReadAsync(interruption);
            Console.Write(parsed.GetValue(json) ? status.ToJsonString() + Environment.NewLine : StatusText.Full(status));
            return ReportStale(status, limit) ? ExitCode.Failed : ExitCode.Done;
        });
        return command;
    }

    public static TimeSpan ReadStaleAfter(string text) => Durations.Parse("--stale-after", text) is { Ticks: > 0 } limit ? limit
        : throw new InputException($"--stale-after takes a duration above zero, not '{text}'.");

    /// <summary>Names each stale camera, and says whether there is one. Without a limit, a fleet's cameras go by their own.</summary>
    private static bool ReportStale(JsonNode status, TimeSpan? limit)
    {
        JsonNode[] stale = [.. ((IEnumerable<JsonNode>?)status["cameras"]?.AsArray()! ?? [status])
            .Where(camera => limit is { } after ? Staleness.IsStale(camera, after, DateTimeOffset.UtcNow) : (bool?)camera["stale"] == true)];
        Array.ForEach(stale, camera => Console.Error.WriteLine(Terminal.Printable(
            $"evenlight: {(string?)camera["name"] ?? "The camera"} is stale: {(camera[Staleness.Field] is { } time ? $"its last good frame is of {time}" : "it has no good frame")}.")));
        return stale.Length > 0;
    }

    /// <summary>A URL, or HOST:PORT as <c>--http</c> takes it, unless a folder has that name.</summary>
    private static Uri? AsAddress(string text)
    {
        string url = ushort.TryParse(text.Split(':') is [_, .., string port] ? port : null, out _) && !text.Contains('/') ? $"http://{text}" : text;
        return !Directory.Exists(text) && Uri.TryCreate(url, UriKind.Absolute, out Uri? address)
            && address.Scheme is "http" or "https" ? address : null;
    }

    /// <summary>A fleet's file stands for the folder that it names.</summary>
    private static string FolderOf(string where) =>
        File.Exists(where) && Path.GetExtension(where).Equals(".toml", StringComparison.OrdinalIgnoreCase) ? new FleetCommand().Read(where, TomlEntries.Text(where)).Plan.Out : where;

    /// <summary>Through text, so that its numbers convert as those from a dashboard do.</summary>
    private static JsonNode ReadFolder(string folder) =>
        JsonNode.Parse((FleetStatus.IsFleet(folder) ? FleetStatus.OfFolder(folder) : JobStatus.OfFolder(folder)).ToJsonString())!;

    private static async IAsyncEnumerable<JsonNode> PollFolderAsync(string folder, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            yield return ReadFolder(folder);
            await Task.Delay(FolderInterval, cancellation);
        }
    }

    private static async Task<int> FollowAsync(IAsyncEnumerable<JsonNode> statuses, bool asJson, TimeSpan? limit)
    {
        string? printed = null;
        try
        {
            await foreach (JsonNode status in statuses)
            {
                string line = asJson ? status.ToJsonString() : StatusText.Line(status);
                if (line != printed)
                {
                    Console.WriteLine(printed = line);
                }

                if ((string?)status["phase"] is JobStatus.Done or JobStatus.Failed or JobStatus.Interrupted)
                {
                    return !ReportStale(status, limit) && (string?)status["state"] == JobStatus.Done ? ExitCode.Done : ExitCode.Failed;
                }
            }
        }
        catch (IOException failure) when (printed is not null)
        {
            throw new IOException("The connection to the dashboard was lost before the job ended.", failure);
        }

        throw new IOException("The dashboard closed before the job ended.");
    }
}
