using System.Buffers;

namespace Evenlight.Imaging;

/// <summary>
/// The content of a file, good until it is disposed. A plain file's lies in an array from the shared pool, since a new one for each frame
/// would keep the collector busy. Not to dispose it costs only that array.
/// </summary>
internal sealed class FileBytes(Memory<byte> bytes, byte[]? pooled = null) : IMemoryOwner<byte>
{
    private byte[]? pooled = pooled;

    public Memory<byte> Memory => bytes;

    public void Dispose()
    {
        if (Interlocked.Exchange(ref pooled, null) is { } array)
        {
            ArrayPool<byte>.Shared.Return(array);
        }
    }
}
