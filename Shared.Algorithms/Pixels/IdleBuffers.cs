namespace Evenlight.Algorithms.Pixels;

/// <summary>The buffers that wait in the <see cref="BufferPool"/>. For any number of threads.</summary>
internal sealed class IdleBuffers
{
    /// <summary>Bytes of a buffer that is worth a full collection. Full HD has none so large.</summary>
    public const long Huge = 16L << 20;

    private readonly Lock gate = new();

    /// <summary>The longest idle first.</summary>
    private readonly List<Array> idle = [];
    private long idleBytes;

    public long Bytes => Volatile.Read(ref idleBytes);

    /// <summary>The one that was added last, and so is likeliest to be in the processor's cache.</summary>
    public T[]? Take<T>(int length)
    {
        lock (gate)
        {
            for (int i = idle.Count - 1; i >= 0; i--)
            {
                if (idle[i].Length == length && idle[i].GetType() == typeof(T[]))
                {
                    return (T[])Remove(i);
                }
            }
        }

        return null;
    }

    public void Add(Array buffer)
    {
        lock (gate)
        {
            idle.Add(buffer);
            idleBytes += Buffer.ByteLength(buffer);
        }
    }

    /// <summary>
    /// Gives up as much as a new buffer takes, the longest idle first, if too much is idle. To give up more, or a huge buffer for a small
    /// one, is to lose what the next frame needs, which then pushes out the rest in its turn.
    /// </summary>
    /// <returns>The bytes that were given up.</returns>
    public long MakeRoom(long bytes, long mostIdleBytes)
    {
        lock (gate)
        {
            long before = idleBytes, most = Math.Max(mostIdleBytes - (bytes < Huge ? 0 : 2 * bytes), idleBytes - bytes);
            while (idleBytes > most && idle.FindIndex(buffer => bytes >= Huge || Buffer.ByteLength(buffer) < Huge) is >= 0 and int index)
            {
                Remove(index);
            }

            return before - idleBytes;
        }
    }

    /// <summary>At least so many bytes if there are as many, the longest idle first.</summary>
    public void GiveUp(long bytes)
    {
        lock (gate)
        {
            while (bytes > 0 && idle.Count > 0)
            {
                bytes -= Buffer.ByteLength(Remove(0));
            }
        }
    }

    private Array Remove(int index)
    {
        Array buffer = idle[index];
        idle.RemoveAt(index);
        idleBytes -= Buffer.ByteLength(buffer);
        return buffer;
    }
}
