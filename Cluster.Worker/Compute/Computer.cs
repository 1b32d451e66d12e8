using Evenlight.Algorithms.Pixels;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Computes a task; <see cref="TaskRunner.Run"/>, unless a test stands in.</summary>
internal delegate WorkResult RunTask(Work work, ITaskContext context);

/// <summary>A worker's threads, memory and cache. All jobs share them.</summary>
internal sealed class Computer : IDisposable
{
    private readonly ComputeThreads threads;
    private readonly ValueCache cache;
    private readonly MemoryWatch memory;
    private readonly string scratchFolder;
    private readonly RunTask run;

    public Computer(ComputeLimits limits, string scratchFolder, RunTask run)
    {
        (Limits, this.scratchFolder, this.run) = (limits, scratchFolder, run);
        BufferPool.MostIdleBytes = limits.IdleBufferMemory;
        threads = new(limits.Threads, limits.TaskMemory);
        memory = new(limits.MemoryBytes);
        cache = new(threads, limits.CacheMemory);
    }

    public ComputeLimits Limits { get; }

    /// <summary>Drops what is cached for a job that has ended.</summary>
    public void Forget(JobTag job) => cache.Forget(job.Number);

    public double TakeLoad() => threads.TakeLoad();

    /// <param name="started">Called on the compute thread, once the task's turn has come.</param>
    public Task<WorkResult> RunAsync(ITaskData data, Action started, CancellationToken cancellation)
    {
        long grant = MemoryGrant.For(data.Work, Limits.TaskMemory);
        return threads.RunAsync(data.Work.Stage(), grant, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            started();
            memory.Check(0);
            long budget = grant > 0 ? grant : Limits.TaskMemory / Limits.Threads;
            using var context = new TaskContext(data, threads, cache, budget, MemoryGrant.Threads(data.Work, Limits.TaskMemory), data.ScratchFolder ?? scratchFolder, cancellation);
            return run(data.Work, context);
        });
    }

    public void Dispose()
    {
        threads.Dispose();
        memory.Dispose();
        BufferPool.GiveUp();
    }
}
