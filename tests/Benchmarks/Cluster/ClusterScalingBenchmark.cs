using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Evenlight.Benchmarks;

/// <summary>
/// <c>clusterscaling [FRAMES]</c>: one job of 1080p frames, timed in one process and on clusters over loopback with
/// mutual TLS. Each time runs from the start of all processes to the seed's exit. It needs a quiet machine.
/// </summary>
internal static class ClusterScalingBenchmark
{
    public static async Task<int> RunAsync(string[] args)
    {
        int frames = args is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : 3000;
        using var folder = new TempFolder();
        LongArchive.Write(folder["archive"], frames, LongArchive.RenderDay(folder["day"], 1920, 1080));
        using (var keys = new NodeProcess("credentials", "--out", folder["keys"]))
        {
            await keys.FinishAsync();
        }

        var local = await TimeAsync("run --threads 2", folder, ["run", "--threads", "2"], []);
        var one = await ClusterAsync(folder, workers: 1, threads: 1);
        var two = await ClusterAsync(folder, workers: 2, threads: 1);
        var saturated = await ClusterAsync(folder, workers: 2, threads: 2 * Environment.ProcessorCount);
        int losses = one.Losses + two.Losses + saturated.Losses;
        Console.WriteLine($"{frames} frames. Two workers are {one.Seconds / two.Seconds:F2} times as fast as one,");
        Console.WriteLine($"and take {two.Seconds / local.Seconds:F2} times as long as a local run. Workers falsely lost: {losses}.");
        return losses == 0 ? 0 : 1;
    }

    private static Task<(double Seconds, int Losses)> ClusterAsync(TempFolder folder, int workers, int threads)
    {
        string address = $"127.0.0.1:{NodeProcess.FreePort()}";
        string[] seed = ["seed", "--listen", address, "--threads", "0", "--http", "off", "--credentials", folder["keys/seed.pem"]];
        string[] worker =
            ["worker", "--join", address, "--threads", $"{threads}", "--cache-dir", folder["cache"], "--credentials", folder["keys/worker.pem"]];
        return TimeAsync($"seed and {workers} x {threads} threads", folder, seed, [.. Enumerable.Repeat(worker, workers)]);
    }

    private static async Task<(double Seconds, int Losses)> TimeAsync(string name, TempFolder folder, string[] job, string[][] workers)
    {
        var clock = Stopwatch.StartNew();
        using var main = new NodeProcess([.. job, folder["archive"], "--out", folder["out"]]);
        List<NodeProcess> others = [.. workers.Select(worker => new NodeProcess(worker))];
        try
        {
            int losses = Regex.Count(await main.FinishAsync(), "was lost");
            double seconds = clock.Elapsed.TotalSeconds;
            others.ForEach(other => other.Sample());
            Console.WriteLine(
                $"{name,-26} {seconds,7:F1} s; CPU {main.Cpu.TotalSeconds:F1} s, and {others.Sum(other => other.Cpu.TotalSeconds):F1} s in workers");
            Directory.Delete(folder["out"], recursive: true);
            return (seconds, losses);
        }
        finally
        {
            others.ForEach(other => other.Dispose());
        }
    }
}
