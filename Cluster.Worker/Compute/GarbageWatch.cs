namespace Evenlight.Worker;

/// <summary>Collects garbage between tasks when the process nears its memory. The collector knows only a container's limit, not ours.</summary>
internal sealed class GarbageWatch(long memoryBytes)
{
    /// <summary>Of the memory: from where it counts as near, and the least garbage that is worth a collection.</summary>
    private const double Near = 0.85, Worthwhile = 0.03;

    /// <summary>What a program that hosts the job held before it.</summary>
    private readonly long hosts = GC.GetTotalMemory(forceFullCollection: false);
    private long allocated = GC.GetTotalAllocatedBytes();

    public void Check()
    {
        long before = Volatile.Read(ref allocated), now = GC.GetTotalAllocatedBytes();
        if (now - before > Worthwhile * memoryBytes && Interlocked.CompareExchange(ref allocated, now, before) == before
            && Environment.WorkingSet - hosts > Near * memoryBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
