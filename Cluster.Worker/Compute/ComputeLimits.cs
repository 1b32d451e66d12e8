namespace Evenlight.Worker;

/// <summary>The threads and the memory that a process may use, and how that memory is shared out.</summary>
/// <param name="MemoryBytes">For the whole process.</param>
internal sealed record ComputeLimits(int Threads, long MemoryBytes)
{
    /// <summary>Below this the runtime leaves next to nothing for pixels.</summary>
    public const long LeastMemory = 200L << 20;

    /// <summary>The runtime, its compiled code, the codecs and the ledger.</summary>
    private const long Overhead = 150L << 20;

    /// <summary>With two threads, enough to reconstruct from 1080p frames without spilling.</summary>
    private const long DefaultPerThread = 350L << 20;

    /// <summary>Of the machine's or the container's memory; the rest is for the file cache and other programs.</summary>
    private const double DefaultShareOfMachine = 0.75;

    /// <summary>Bytes that the running tasks may hold together.</summary>
    public long TaskMemory => (MemoryBytes - Overhead) * 3 / 4;

    /// <summary>Bytes for decoded references and backdrops.</summary>
    public long CacheMemory => (MemoryBytes - Overhead) / 4;

    /// <summary>Idle buffers are those of tasks between two frames, so they count within <see cref="TaskMemory"/>.</summary>
    public long IdleBufferMemory => TaskMemory / 4;

    public static ComputeLimits For(int? threads, long? memoryBytes)
    {
        int count = threads ?? Environment.ProcessorCount;
        long machine = (long)(DefaultShareOfMachine * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        return new(count, Math.Max(LeastMemory, memoryBytes ?? Math.Min(DefaultPerThread * Math.Max(count, 2), machine)));
    }
}
