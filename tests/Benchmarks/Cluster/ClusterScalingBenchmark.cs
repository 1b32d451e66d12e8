using System.Diagnostics;
using System.Globalization;

namespace Evenlight.Benchmarks;

/// <summary>
/// <c>clusterscaling [FRAMES]</c>: one job of 1080p frames, timed in one process and on clusters over loopback with mutual TLS,
/// with and without mounts. Each time runs from the start of all processes to the seed's exit. It needs a quiet machine.
/// </summary>
internal static class ClusterScalingBenchmark
{
    /// <summary>Of the frames: those that are done when the seed counts as warm.</summary>
    private const double WarmUp = 0.25;

    public static async Task<int> RunAsync(string[] args)
    {
        int frames = args is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : 2000;
        using var folder = new TempFolder();
        LongArchive.Write(folder["archive"], frames, LongArchive.RenderDay(folder["day"], 1920, 1080));
        using (var keys = new NodeProcess("credentials", "--out", folder["keys"]))
        {
            await keys.FinishAsync();
        }

        long Bytes(string path) => new DirectoryInfo(path).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        Console.WriteLine("| Processes | Time | Seed's CPU a frame | Once warm | Workers' CPU a frame |\n|---|--:|--:|--:|--:|");
        foreach (string[] mounts in (string[][])[[], ["--archive", folder["archive"], "--out", folder["out"]]])
        {
            double one = await TimeAsync(folder, frames, 1, mounts), two = await TimeAsync(folder, frames, 2, mounts);
            Console.WriteLine($"Two workers are {one / two:F2} times as fast as one.");
        }

        Console.WriteLine($"A frame has {Bytes(folder["archive"]) / frames / 1000} kB, and its results {Bytes(folder["out"]) / frames / 1000} kB.");
        return 0;
    }

    private static async Task<double> TimeAsync(TempFolder folder, int frames, int workers, string[] mounts)
    {
        if (Directory.Exists(folder["out"]))
        {
            Directory.Delete(folder["out"], recursive: true);
        }

        (string address, var clock) = ($"127.0.0.1:{Relay.FreePort()}", Stopwatch.StartNew());
        using var seed = new NodeProcess(
            "seed", folder["archive"], "--out", folder["out"], "--listen", address, "--threads", "0", "--http", "off", "--credentials", folder["keys/seed.pem"]);
        List<NodeProcess> others = [.. Enumerable.Range(0, workers).Select(_ => new NodeProcess(
            ["worker", "--join", address, "--threads", "1", "--cache-dir", folder["cache"], "--credentials", folder["keys/worker.pem"], .. mounts]))];
        try
        {
            Task<string> finished = seed.FinishAsync();
            int Done() => Directory.Exists(folder["out/clean"]) ? Directory.GetFiles(folder["out/clean"], "*", SearchOption.AllDirectories).Length : 0;
            while (!finished.IsCompleted && Done() < WarmUp * frames)
            {
                await Task.Delay(500);
            }

            (TimeSpan cold, int doneCold) = (seed.Cpu, Done());
            string said = await finished;
            double seconds = clock.Elapsed.TotalSeconds;
            others.ForEach(other => other.Sample());
            Console.WriteLine(
                $"| {workers} x 1 thread, {(mounts.Length > 0 ? "mounts" : "HTTP")} | {seconds:F1} s | {seed.Cpu.TotalMilliseconds / frames:F2} ms | "
                + $"{(seed.Cpu - cold).TotalMilliseconds / (frames - doneCold):F2} ms | {others.Sum(other => other.Cpu.TotalMilliseconds) / frames:F1} ms |");
            return said.Contains("was lost", StringComparison.Ordinal) ? throw new InvalidOperationException($"A worker was wrongly given up: {said}") : seconds;
        }
        finally
        {
            others.ForEach(other => other.Dispose());
        }
    }
}
