using System.Numerics;

namespace Evenlight.Algorithms;

/// <summary>
/// Reuses pixel buffers. Unlike the shared array pool, which rounds up to powers of two and keeps
/// buffers per thread, it wastes at most an eighth of a buffer and its idle memory has a bound.
/// </summary>
internal static class BufferPool
{
    private static readonly Lock Gate = new();

    /// <summary>The longest idle first.</summary>
    private static readonly List<Array> Idle = [];
    private static long idleBytes;

    /// <summary>The most memory that idle buffers may hold.</summary>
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

        return GC.AllocateUninitializedArray<T>(size);
    }

    public static void Return(Array buffer)
    {
        lock (Gate)
        {
            Idle.Add(buffer);
            idleBytes += Buffer.ByteLength(buffer);
            while (idleBytes > MostIdleBytes)
            {
                Take(0);
            }
        }
    }

    private static Array Take(int index)
    {
        Array buffer = Idle[index];
        Idle.RemoveAt(index);
        idleBytes -= Buffer.ByteLength(buffer);
        return buffer;
    }
}
