using System.Globalization;
using Evenlight.Hosting;
using Evenlight.Messages;
using Evenlight.Worker;

namespace Evenlight.Benchmarks;

/// <summary>
/// <c>seedtransfer [FRAMES]</c>: a real seed at full stretch. Its worker is real too, with mutual TLS, but computes nothing
/// and hands back as many bytes as a 1080p frame gives. It is warm after a third of the outputs.
/// </summary>
internal static class SeedTransferBenchmark
{
    /// <summary>As <c>seedcost</c> finds them. A frame has two outputs.</summary>
    private const int FrameBytes = 470_000, OutputBytes = 325_000;

    public static async Task<int> RunAsync(string[] args)
    {
        int frames = args is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : 6000;
        using var folder = new TempFolder();
        CannedResults results = await CannedResults.MakeAsync(folder);
        byte[] picture = new byte[FrameBytes];
        Parallel.For(0, frames, frame => LongArchive.Put(folder["archive"], frame, picture));
        (string seedKey, string workerKey) = Authority.Issue();
        File.WriteAllText(folder["seed.pem"], seedKey);
        File.WriteAllText(folder["worker.pem"], workerKey);

        HostPort address = new("127.0.0.1", NodeProcess.FreePort());
        using var seed = new NodeProcess(
            "seed", folder["archive"], "--out", folder["out"], "--listen", $"{address}", "--threads", "0", "--http", "off",
            "--credentials", folder["seed.pem"]);

        (int written, TimeSpan warmUp) = (0, TimeSpan.Zero);
        WorkResult Pretend(Work work, ITaskContext context)
        {
            foreach (string path in work.Outputs())
            {
                context.Write(path, picture.AsSpan(0, OutputBytes));
                if (Interlocked.Increment(ref written) == 2 * frames / 3)
                {
                    warmUp = seed.Cpu;
                }
            }

            return results.For(work);
        }

        using var drain = new CancellationTokenSource();
        WorkerOptions options = new(
            "w", address, null, null, Credentials.Load(folder["worker.pem"]), ComputeLimits.For(8, null), null, folder["cache"], 1L << 30);
        Task worker = new WorkerNode(options, Pretend, _ => { }).RunAsync(drain.Token);
        await seed.FinishAsync();
        await drain.CancelAsync();
        await worker;
        Console.WriteLine($"{frames} frames took the seed {seed.Cpu.TotalSeconds:F1} s of CPU.");

        // Earlier stages run ahead of the outputs, so the warm figure is a little too low, as the whole is too high.
        Console.WriteLine($"A frame takes {seed.Cpu.TotalMilliseconds / frames:F2} ms with start-up,");
        Console.WriteLine($"and {(seed.Cpu - warmUp).TotalMilliseconds / (2.0 * frames / 3):F2} ms once warm.");
        return 0;
    }
}
