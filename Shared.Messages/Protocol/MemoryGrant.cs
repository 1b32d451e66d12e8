namespace Evenlight.Messages;

/// <summary>How much of a worker's memory a task takes. The seed hands out tasks by it, and the worker starts them by it.</summary>
internal static class MemoryGrant
{
    /// <summary>Leaves room for a small task beside the largest one.</summary>
    private const double LargestShare = 0.87;

    /// <param name="taskMemory">Bytes that the worker's running tasks may hold together.</param>
    public static long For(Work work, long taskMemory) =>
        work is ReconstructWork reconstruction && reconstruction.WishedBytes() <= LargestShare * taskMemory ? reconstruction.WishedBytes() : work.MemoryBytes();

    /// <summary>How many threads may work on it at once. In a reconstruction each holds a frame twice and the network's maps, beyond the grant.</summary>
    public static int Threads(Work work, long taskMemory) => work is ReconstructWork { Canvas: var (width, height) }
        ? (int)Math.Clamp((taskMemory - For(work, taskMemory)) / (16L * width * height), 2, int.MaxValue)
        : int.MaxValue;
}
