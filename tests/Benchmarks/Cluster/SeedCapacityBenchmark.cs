using System.Diagnostics;
using System.Globalization;
using Akka.Actor;
using Akka.Hosting;
using Evenlight.Algorithms.Pixels;
using Evenlight.Hosting;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Benchmarks;

/// <summary>
/// <c>seedcapacity [FRAMES [WORKERS [THREADS]]]</c>: the real flow, ledger, scheduler and results actor, driven by
/// simulated workers. It shows how many cores the seed keeps busy when moving pixels costs it nothing.
/// </summary>
internal static class SeedCapacityBenchmark
{
    public static async Task<int> RunAsync(string[] args)
    {
        int Argument(int index, int usual) => index < args.Length ? int.Parse(args[index], CultureInfo.InvariantCulture) : usual;
        (int frames, int workers, int threads) = (Argument(0, 50_000), Argument(1, 200), Argument(2, 2));
        using var folder = new TempFolder();
        CannedResults results = await CannedResults.MakeAsync(folder);
        Parallel.For(0, frames, frame => LongArchive.Put(folder["archive"], frame, [0xFF, 0xD8, 0xFF]));

        using OutputFolder output = OutputFolder.Claim(folder["out"], [folder["archive"]]);
        var dispatch = new Dispatch(ownThreads: 0, () => { });
        await using ActorHost host = await ActorHost.StartAsync(akka =>
        {
            akka.AddSeed(dispatch, _ => { });
            akka.WithActors((system, _) => Enumerable.Range(0, workers).ToList()
                .ForEach(n => system.ActorOf(Props.Create<SimulatedWorker>($"w{n}", threads, dispatch.Tickets, results))));
        });
        using var job = new JobFlow(output, new(folder["archive"]), Console.Error.WriteLine, Report.Write);
        await using var tasks = new TaskPool(dispatch, new(output.Root, folder["archive"]));
        var pool = new Meter(tasks);

        (TimeSpan cpuBefore, var clock) = (Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        JobSummary summary = await job.RunAsync(pool, default);
        (TimeSpan cpu, TimeSpan wall) = (Environment.CpuUsage.TotalTime - cpuBefore, clock.Elapsed);

        Console.WriteLine($"{workers} workers of {threads} threads; {job.Progress().Ok} of {frames} frames ok in {wall.TotalSeconds:F1} s.");
        Console.WriteLine($"{frames / wall.TotalSeconds:F0} frames and {pool.Tasks / wall.TotalSeconds:F0} tasks a second.");
        Console.WriteLine($"{cpu.TotalMilliseconds / frames:F3} ms of CPU a frame, against {pool.Milliseconds / frames:F0} ms of simulated work.");
        Console.WriteLine($"{pool.Milliseconds / wall.TotalMilliseconds:F0} cores were busy on average, scan and report included.");
        return summary.Succeeded && job.Progress().Ok == frames ? 0 : 1;
    }

    /// <summary>Adds up the work that the flow asks for. The flow has one thread.</summary>
    private sealed class Meter(IJobPool pool) : IJobPool
    {
        public int Slots => pool.Slots;

        public Archives Archives => pool.Archives;

        public long Tasks { get; private set; }

        public double Milliseconds { get; private set; }

        public void Tell(ResultsActor.Errand errand) => pool.Tell(errand);

        public Task AskAsync(ResultsActor.Errand errand) => pool.AskAsync(errand);

        public Task<TaskOutcome> RunAsync(Work work, CancellationToken cancellation) => RunAsync(work, null, cancellation);

        public Task<TaskOutcome> RunAsync(Work work, Entry? entry, CancellationToken cancellation)
        {
            Tasks++;
            Milliseconds += work.Subjects().Count() * SimulatedWorker.MillisecondsPerFrame(work.Stage());
            return pool.RunAsync(work, entry, cancellation);
        }
    }
}
