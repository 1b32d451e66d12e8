using System.Globalization;

namespace Evenlight.Benchmarks;

/// <summary>
/// <c>seedcost [FRAMES]</c>: what one more 1080p frame costs a seed that does not compute, with mutual TLS. It is the
/// difference between that job and one a third as long, so start-up does not count. In a short job the JIT still does.
/// </summary>
internal static class SeedCostBenchmark
{
    public static async Task<int> RunAsync(string[] args)
    {
        int frames = args is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : 3000;
        using var folder = new TempFolder();
        string[] day = LongArchive.RenderDay(folder["day"], 1920, 1080);
        using (var keys = new NodeProcess("credentials", "--out", folder["keys"]))
        {
            await keys.FinishAsync();
        }

        Cost small = await MeasureAsync(folder, frames / 3, day), large = await MeasureAsync(folder, frames, day);
        double Each(Func<Cost, double> part) => (part(large) - part(small)) / (frames - (frames / 3));
        Console.WriteLine($"A frame of {Each(cost => cost.Archive) / 1e3:F0} kB costs the seed {Each(cost => cost.Seed):F2} ms of CPU,");
        Console.WriteLine($"{Each(cost => cost.Sent) / 1e3:F0} kB sent and {Each(cost => cost.Received) / 1e3:F0} kB received;");
        Console.WriteLine(
            $"it costs a worker {Each(cost => cost.Worker):F1} ms, which is {Each(cost => cost.Worker) / Each(cost => cost.Seed):F0} times as much.");
        return 0;
    }

    private static async Task<Cost> MeasureAsync(TempFolder folder, int frames, string[] day)
    {
        string archive = folder[$"archive-{frames}"];
        LongArchive.Write(archive, frames, day);
        using var tap = new Wiretap(NodeProcess.FreePort());
        using var seed = new NodeProcess(
            "seed", archive, "--out", folder[$"out-{frames}"], "--listen", $"127.0.0.1:{tap.Target}", "--threads", "0",
            "--credentials", folder["keys/seed.pem"], "--http", "off");
        using var worker = new NodeProcess(
            "worker", "--join", $"127.0.0.1:{tap.Port}", "--cache-dir", folder["cache"], "--credentials", folder["keys/worker.pem"]);
        await seed.FinishAsync();
        worker.Sample();
        long bytes = new DirectoryInfo(archive).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        var cost = new Cost(bytes, seed.Cpu.TotalMilliseconds, worker.Cpu.TotalMilliseconds, tap.BytesDown, tap.BytesUp);
        Console.WriteLine($"{frames} frames: {cost}");
        return cost;
    }

    /// <summary>Bytes, and milliseconds of CPU.</summary>
    private sealed record Cost(long Archive, double Seed, double Worker, long Sent, long Received);
}
