using System.CommandLine;
using System.Runtime.InteropServices;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Worker;

namespace Evenlight.Cli;

internal sealed class WorkerCommand
{
    /// <summary>A few thousand frames: a frame is read again by later stages, soon after its first.</summary>
    private const long DefaultCache = 1L << 30;
    private const long LeastCache = 16L << 20;

    private readonly Option<HostPort?> join = NetworkFlags.Address(
        "--join", $"The seed's --listen address; 127.0.0.1:{DataRoutes.DefaultPort} by default.", DataRoutes.DefaultPort);

    private readonly Option<HostPort?> listen = NetworkFlags.Address(
        "--listen", "Accepted, but of no effect: a worker opens no port.", 0);

    private readonly Option<HostPort?> health = NetworkFlags.Address("--health", "Serve /healthz and /readyz here, for an orchestrator.", 0);
    private readonly Option<string?> archive = Text("--archive", "PATH", "A mount of the seed's archive, to read frames from.");
    private readonly Option<string?> output = Text("--out", "PATH", "A mount of the seed's output folder, to write results to.");
    private readonly Option<string?> name = Text("--name", "NAME", "The name in the seed's log and dashboard; HOST-PID by default.");
    private readonly Option<string?> cacheFolder = Text("--cache-dir", "DIR", "Where fetched files and spills go; the temporary folder by default.");
    private readonly Option<long?> cache = ByteSize.Option("--cache", "Disk space for fetched files; 1G by default.", LeastCache);
    private readonly ComputeFlags compute = new();
    private readonly NetworkFlags network = new();
    private readonly LogFlag log = new();

    public Command Create()
    {
        var command = new ExampleCommand(
            "worker",
            "Compute for a seed, and wait for the next when its job ends.",
            "evenlight worker --join 192.168.1.5:7070 --credentials worker.pem")
        {
            join, listen, archive, output, name, cache, cacheFolder, health,
        };
        compute.AddTo(command);
        network.AddTo(command);
        log.AddTo(command);
        command.SetAction((parsed, drain) => NetworkFlags.ListeningAsync(() => RunAsync(parsed, drain)));
        return command;
    }

    private static Option<string?> Text(string flag, string helpName, string description) =>
        new Option<string?>(flag) { Description = description, HelpName = helpName }.FromEnvironment();

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken drain)
    {
        log.Apply(parsed);
        var worker = new WorkerNode(Read(parsed), TaskRunner.Run, line => Console.Error.WriteLine(line));

        // Both signals drain, but SIGTERM is how a service is meant to end, and Ctrl-C is an interruption.
        bool interrupted = false;
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => interrupted = true);
        await using WebServer? probe = parsed.GetValue(health) is { } address ? await HealthProbe.StartAsync(address, worker) : null;
        if (probe is not null)
        {
            Console.Error.WriteLine($"Health: http://{parsed.GetValue(health)! with { Port = probe.Port }}/healthz");
        }

        await worker.RunAsync(drain);
        return interrupted ? ExitCode.Interrupted : ExitCode.Done;
    }

    private WorkerOptions Read(ParseResult parsed)
    {
        HostPort seed = parsed.GetValue(join) ?? new("127.0.0.1", DataRoutes.DefaultPort);
        if (seed.IsEveryInterface || seed.Port == 0)
        {
            throw new InputException($"--join takes the address of the seed's machine and its port, not {seed}.");
        }

        string called = parsed.GetValue(name)
            ?? $"{(DataRoutes.IsPlainName(Environment.MachineName) ? Environment.MachineName : "worker")}-{Environment.ProcessId}";
        if (!DataRoutes.IsPlainName(called))
        {
            throw new InputException("--name takes up to 100 letters, digits, dots, dashes and underscores.");
        }

        if (parsed.GetValue(archive) is { } mount && !Path.Exists(mount))
        {
            throw new InputException($"The archive {mount} does not exist.");
        }

        return new(
            called,
            seed,
            network.ReadCredentials(parsed, seed),
            compute.Read(parsed),
            parsed.GetValue(archive),
            parsed.GetValue(cacheFolder) ?? Path.GetTempPath(),
            parsed.GetValue(cache) ?? DefaultCache,
            parsed.GetValue(output));
    }
}
