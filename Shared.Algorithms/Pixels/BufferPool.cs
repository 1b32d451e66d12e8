using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// Reuses pixel buffers. Unlike the shared array pool, which rounds up to powers of two and keeps buffers per thread, it wastes at most
/// an eighth of a buffer. It gives idle ones up before it makes a new one, so its memory stays near the most that was ever in use at once.
/// </summary>
internal static class BufferPool
{
    private static readonly IdleBuffers Idle = new();

    /// <summary>Bytes that wait for the collector.</summary>
    private static long givenUp;

    /// <summary>Raised with the bytes of new memory that are about to be taken.</summary>
    public static event Action<long>? Growing;

    /// <summary>The memory of idle buffers beyond which a new one takes the place of others.</summary>
    public static long MostIdleBytes { get; set; } = 256L << 20;

    public static long IdleBytes => Idle.Bytes;

    /// <summary>A buffer with arbitrary contents, at least <see cref="Plane.Slack"/> elements longer than asked.</summary>
    public static T[] Rent<T>(int length)
        where T : unmanaged
    {
        int padded = length + Plane.Slack;
        int step = Math.Max(1 << BitOperations.Log2((uint)padded) >> 3, 1024);
        int size = (padded + step - 1) / step * step;
        if (Idle.Take<T>(size) is { } buffer)
        {
            return buffer;
        }

        MakeRoom((long)size * Unsafe.SizeOf<T>());
        return GC.AllocateUninitializedArray<T>(size);
    }

    /// <summary>Before so much new memory is taken, from here or elsewhere.</summary>
    public static void MakeRoom(long bytes)
    {
        long garbage = Interlocked.Add(ref givenUp, Idle.MakeRoom(bytes, MostIdleBytes));
        bool isHuge = bytes >= IdleBuffers.Huge;
        if (isHuge || garbage >= IdleBuffers.Huge)
        {
            // Lest it come on top of what was given up. Smaller buffers can take the place of others as it is.
            Volatile.Write(ref givenUp, 0);
            GC.Collect(GC.MaxGeneration, isHuge ? GCCollectionMode.Aggressive : GCCollectionMode.Forced, blocking: true, compacting: isHuge);
        }

        Growing?.Invoke(bytes);
    }

    public static void Return(Array buffer) => Idle.Add(buffer);

    /// <inheritdoc cref="IdleBuffers.GiveUp"/>
    public static void GiveUp(long bytes = long.MaxValue) => Idle.GiveUp(bytes);
}
