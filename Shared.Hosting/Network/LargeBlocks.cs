using System.Buffers;
using Microsoft.AspNetCore.Connections;

namespace Evenlight.Hosting;

/// <summary>Buffers for Kestrel that hold a good part of a picture. With its own, of 4 kB, a frame takes hundreds of system calls.</summary>
internal sealed class LargeBlocks : MemoryPool<byte>, IMemoryPoolFactory<byte>
{
    private const int BlockBytes = 256 << 10;

    /// <summary>Many more than are in use at once with a hundred workers.</summary>
    private readonly ArrayPool<byte> arrays = ArrayPool<byte>.Create(BlockBytes, maxArraysPerBucket: 256);

    public override int MaxBufferSize => BlockBytes;

    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

    public override IMemoryOwner<byte> Rent(int minBufferSize = -1) => new Block(arrays);

    protected override void Dispose(bool disposing)
    {
        // The arrays are the collector's.
    }

    private sealed class Block(ArrayPool<byte> arrays) : IMemoryOwner<byte>
    {
        private byte[]? bytes = arrays.Rent(BlockBytes);

        public Memory<byte> Memory => bytes;

        public void Dispose()
        {
            if (Interlocked.Exchange(ref bytes, null) is { } owned)
            {
                arrays.Return(owned);
            }
        }
    }
}
