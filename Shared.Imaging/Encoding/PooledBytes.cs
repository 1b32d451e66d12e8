using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>A growing run of bytes in pooled memory.</summary>
internal sealed class PooledBytes(int capacity) : IDisposable
{
    private byte[] buffer = BufferPool.Rent<byte>(capacity);
    private int length;

    public Span<byte> Written => buffer.AsSpan(0, length);

    /// <summary>Room for at least <paramref name="count"/> more bytes, which count once <see cref="Advance"/> is called.</summary>
    public Span<byte> Reserve(int count)
    {
        if (buffer.Length - length < count)
        {
            byte[] larger = BufferPool.Rent<byte>(checked(length + Math.Max(count, length)));
            Written.CopyTo(larger);
            BufferPool.Return(buffer);
            buffer = larger;
        }

        return buffer.AsSpan(length);
    }

    public void Advance(int count) => length += count;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Reserve(bytes.Length));
        length += bytes.Length;
    }

    public byte[] ToArray() => Written.ToArray();

    public void Dispose() => BufferPool.Return(buffer);
}
