using System.Diagnostics;
using System.Text;

namespace Evenlight.Tests;

/// <summary>
/// A fleet of three jobs at once, on a real seed and three real workers, while they are killed, stopped, frozen and cut off at random. Whatever ends is
/// started again, as a service manager would. One worker has the archives and the output folders mounted. Not for Windows.
/// </summary>
/// <param name="archive">Of all the cameras.</param>
internal sealed class Soak(string archive, TempFolder folder, Random random) : IDisposable
{
    private const int Workers = 3, LostAfterSeconds = 4;

    private static readonly string Executable = Path.Combine(AppContext.BaseDirectory, "evenlight");
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3), Glance = TimeSpan.FromMilliseconds(50);

    private readonly int dataPort = Relay.FreePort(), clusterPort = Relay.FreePort();
    private readonly Process?[] nodes = new Process?[1 + Workers];
    private readonly List<Relay> relays = [];
    private readonly StringBuilder seedLog = new();

    private enum Fault
    {
        KillWorker,
        KillAllWorkers,
        TerminateWorker,
        FreezeWorker,
        DropConnections,
        CutOff,
        KillSeed,
        TerminateSeed,
        FreezeSeed,
    }

    /// <summary>Each has a folder of this name within the output.</summary>
    public static string[] Cameras { get; } = ["a", "b", "c"];

    /// <summary>Those that struck while the job was unfinished, by kind.</summary>
    public SortedDictionary<string, int> Faults { get; } = [];

    /// <summary>Makes so many faults, or fewer if the job ends first, and waits for its end.</summary>
    public async Task RunAsync(string output, int faults)
    {
        await File.WriteAllTextAsync(folder["soak.toml"], $"out = '{output}'\n{string.Concat(Cameras.Select(name => $"cameras.{name}.archive = '{archive}'\n"))}");
        relays.AddRange([new(clusterPort), .. Enumerable.Range(0, Workers).Select(_ => new Relay(dataPort))]);
        (var clock, TimeSpan next) = (Stopwatch.StartNew(), TimeSpan.FromSeconds(1.5));
        for (; nodes[0] is not { HasExited: true, ExitCode: 0 }; await Task.Delay(Glance))
        {
            if (nodes[0] is { HasExited: true, ExitCode: 1 or 2 } || clock.Elapsed > next + Patience)
            {
                throw new InvalidOperationException($"The job failed or hangs. The seed said:\n{seedLog}");
            }

            StartWhatHasEnded(output);
            if (faults > 0 && clock.Elapsed > next && !Cameras.All(name => File.Exists(Path.Combine(output, name, "frames.csv"))))
            {
                Fault fault = Enum.GetValues<Fault>()[random.Next(3) == 0 ? random.Next((int)Fault.FreezeSeed + 1) : random.Next((int)Fault.KillSeed)];
                Strike(fault);
                Faults[$"{fault}"] = Faults.GetValueOrDefault($"{fault}") + 1;
                (faults, next) = (faults - 1, clock.Elapsed + TimeSpan.FromSeconds(0.15 + (1.1 * random.NextDouble())));
            }
        }
    }

    public void Dispose()
    {
        foreach (Process node in nodes.OfType<Process>())
        {
            node.Kill();
            node.WaitForExit();
            node.Dispose();
        }

        relays.ForEach(relay => relay.Dispose());
    }

    private static void Signal(Process node, string name)
    {
        if (!node.HasExited)
        {
            using Process kill = Process.Start(new ProcessStartInfo("sh", ["-c", $"kill -s {name} {node.Id}"]) { RedirectStandardError = true })!;
            kill.WaitForExit();
        }
    }

    private void Strike(Fault fault)
    {
        // One stall in six outlasts the time after which a worker is given up.
        TimeSpan time = TimeSpan.FromSeconds(random.Next(6) == 0 ? LostAfterSeconds + 1.5 : 2 * random.NextDouble());
        Process victim = nodes[fault >= Fault.KillSeed ? 0 : 1 + random.Next(Workers)]!;
        switch (fault)
        {
            case Fault.KillWorker or Fault.KillSeed:
                victim.Kill();
                break;
            case Fault.KillAllWorkers:
                Array.ForEach(nodes[1..], worker => worker!.Kill());
                break;
            case Fault.TerminateWorker or Fault.TerminateSeed:
                Signal(victim, "TERM");
                break;
            case Fault.FreezeWorker or Fault.FreezeSeed:
                Signal(victim, "STOP");
                _ = Task.Delay(time).ContinueWith(_ => Signal(victim, "CONT"), TaskScheduler.Default);
                break;
            case Fault.DropConnections:
                relays[random.Next(2) * (1 + random.Next(Workers))].Drop();
                break;
            default:
                relays[random.Next(relays.Count)].Stall(time);
                break;
        }
    }

    private void StartWhatHasEnded(string output)
    {
        for (int n = 0; n < nodes.Length; n++)
        {
            if (nodes[n] is { HasExited: false } || (n == 0 && nodes[0]?.ExitCode is 0 or 1 or 2))
            {
                continue;
            }

            string[] args = n == 0
                ? ["fleet", folder["soak.toml"], "--once", "--listen", $"127.0.0.1:{dataPort}", "--cluster-port", $"{clusterPort}",
                    "--advertise", $"127.0.0.1:{relays[0].Port}", "--threads", "0", "--http", "off", "--lost-after", $"{LostAfterSeconds}"]
                : ["worker", "--join", $"127.0.0.1:{relays[n].Port}", "--name", $"w{n}", "--threads", "1", "--cache-dir", folder["cache"],
                    .. n == 1 ? (string[])["--archive", Path.GetDirectoryName(archive)!, "--out", output] : []];
            Process node = nodes[n] = Process.Start(new ProcessStartInfo(Executable, args) { RedirectStandardError = true, RedirectStandardOutput = true })!;
            node.ErrorDataReceived += n > 0 ? (_, _) => { } : (_, line) => seedLog.AppendLine(line.Data);
            node.BeginErrorReadLine();
            node.BeginOutputReadLine();
        }
    }
}
