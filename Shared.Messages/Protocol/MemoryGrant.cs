namespace Evenlight.Messages;

/// <summary>How much of a worker's memory a task takes. The seed hands out tasks by it, and the worker starts them by it.</summary>
internal static class MemoryGrant
{
    /// <summary>What a reconstruction holds of each pixel of each frame of its sample, if it need not spill.</summary>
    private const int SampleBytesPerPixel = 3;

    /// <summary>Leaves room for a small task beside the largest one.</summary>
    private const double LargestShare = 0.87;

    /// <param name="taskMemory">Bytes that the worker's running tasks may hold together.</param>
    public static long For(Work work, long taskMemory)
    {
        long least = work.MemoryBytes();
        long wish = work is ReconstructWork reconstruction
            ? least + ((long)SampleBytesPerPixel * reconstruction.Sample.Length * reconstruction.Canvas.Width * reconstruction.Canvas.Height)
            : least;
        return Math.Max(least, Math.Min(wish, (long)(LargestShare * taskMemory)));
    }
}
