using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms;

/// <summary>
/// Reuses pixel buffers. Unlike the shared array pool, which rounds up to powers of two and keeps buffers per thread, it wastes at most
/// an eighth of a buffer. It gives idle ones up before it makes a new one, so its memory stays near the most that was ever in use at once.
/// </summary>
internal static class BufferPool
{
    /// <summary>Bytes of a buffer that is worth a full collection, lest it come on top of what was given up. Full HD has none so large.</summary>
    private const long Huge = 16L << 20;

    private static readonly Lock Gate = new();

    /// <summary>The longest idle first.</summary>
    private static readonly List<Array> Idle = [];
    private static long idleBytes;

    /// <summary>The most memory that idle buffers may hold when a new one is made.</summary>
    public static long MostIdleBytes { get; set; } = 256L << 20;

    /// <summary>A buffer with arbitrary contents, at least <see cref="Plane.Slack"/> elements longer than asked.</summary>
    public static T[] Rent<T>(int length)
        where T : unmanaged
    {
        int padded = length + Plane.Slack;
        int step = Math.Max(1 << BitOperations.Log2((uint)padded) >> 3, 1024);
        int size = (padded + step - 1) / step * step;
        lock (Gate)
        {
            for (int i = Idle.Count - 1; i >= 0; i--)
            {
                if (Idle[i].Length == size && Idle[i].GetType() == typeof(T[]))
                {
                    return (T[])Take(i);
                }
            }
        }

        long bytes = (long)size * Unsafe.SizeOf<T>();
        if (Trim(MostIdleBytes - (bytes < Huge ? 0 : 2 * bytes)) >= Huge || bytes >= Huge)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return GC.AllocateUninitializedArray<T>(size);
    }

    public static void Return(Array buffer)
    {
        lock (Gate)
        {
            Idle.Add(buffer);
            idleBytes += Buffer.ByteLength(buffer);
        }
    }

    /// <summary>Gives up the longest idle buffers until at most so many bytes are idle. Returns the size of the largest that went.</summary>
    public static long Trim(long bytes)
    {
        long largest = 0;
        lock (Gate)
        {
            while (idleBytes > Math.Max(bytes, 0))
            {
                largest = Math.Max(largest, Buffer.ByteLength(Take(0)));
            }
        }

        return largest;
    }

    private static Array Take(int index)
    {
        Array buffer = Idle[index];
        Idle.RemoveAt(index);
        idleBytes -= Buffer.ByteLength(buffer);
        return buffer;
    }
}
