using Evenlight.Algorithms.Pixels;

namespace Evenlight.Worker;

/// <summary>
/// Keeps the process within its memory. Before a task starts or a pixel buffer is made near the limit, it collects garbage, and gives up
/// idle buffers if that is not enough. The collector knows only a container's limit, not ours.
/// </summary>
internal sealed class MemoryWatch : IDisposable
{
    /// <summary>Of the memory: from where it counts as near, and the least growth that is worth a look.</summary>
    private const double Near = 0.92, Worthwhile = 0.02;

    private readonly Lock gate = new();
    private readonly long memoryBytes;

    /// <summary>What a program that hosts the job held before it.</summary>
    private readonly long hosts = GC.GetTotalMemory(forceFullCollection: false);
    private long allocated = GC.GetTotalAllocatedBytes();

    public MemoryWatch(long memoryBytes)
    {
        this.memoryBytes = memoryBytes;
        BufferPool.Growing += Check;
    }

    /// <param name="coming">Bytes that are about to be taken.</param>
    public void Check(long coming)
    {
        long Excess() => Environment.WorkingSet - hosts + coming - (long)(Near * memoryBytes);

        // Other threads wait here, so that they do not take more meanwhile.
        lock (gate)
        {
            if (GC.GetTotalAllocatedBytes() + coming - allocated < Worthwhile * memoryBytes)
            {
                return;
            }

            allocated = GC.GetTotalAllocatedBytes();
            if (Excess() <= 0)
            {
                return;
            }

            Collect();

            // Where even all of them are too few, as for a task that is larger than the limit, they would only be made anew for every frame.
            if (Excess() is > 0 and long left && BufferPool.IdleBytes > Math.Max(left - ((1 - Near) * memoryBytes), 0))
            {
                BufferPool.GiveUp(left + (long)(Worthwhile * memoryBytes));
                Collect();
            }
        }
    }

    public void Dispose() => BufferPool.Growing -= Check;

    private static void Collect() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
