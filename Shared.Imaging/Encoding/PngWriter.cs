using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Evenlight.Algorithms;

namespace Evenlight.Imaging;

/// <summary>Writes grey or RGB PNG files (ISO/IEC 15948), choosing speed over the last few percent of size.</summary>
internal static class PngWriter
{
    /// <param name="samples">Interleaved, in the machine's byte order.</param>
    public static byte[] Encode(ReadOnlySpan<byte> samples, int width, int height, int channels, int bitDepth)
    {
        const byte UpFilter = 2;
        int stride = width * channels * bitDepth / 8;
        using var packed = new MemoryStream();
        byte[] rows = BufferPool.Rent<byte>((stride + 1) * height);
        for (int y = 0; y < height; y++)
        {
            rows[y * (stride + 1)] = UpFilter;
            Span<byte> row = rows.AsSpan((y * (stride + 1)) + 1, stride);
            if (y == 0)
            {
                samples[..stride].CopyTo(row);
            }
            else
            {
                TensorPrimitives.Subtract(samples.Slice(y * stride, stride), samples.Slice((y - 1) * stride, stride), row);
            }

            if (bitDepth == 16)
            {
                Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(row);
                BinaryPrimitives.ReverseEndianness(words, words);
            }
        }

        using (var deflater = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            deflater.Write(rows, 0, (stride + 1) * height);
        }

        BufferPool.Return(rows);
        return Wrap(packed.GetBuffer().AsSpan(0, (int)packed.Length), width, height, channels, bitDepth);
    }

    private static byte[] Wrap(ReadOnlySpan<byte> packed, int width, int height, int channels, int bitDepth)
    {
        const int ChunkOverhead = 12;
        Span<byte> header = [0, 0, 0, 0, 0, 0, 0, 0, (byte)bitDepth, (byte)(channels == 1 ? 0 : 2), 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], height);

        byte[] file = GC.AllocateUninitializedArray<byte>(ImageFormats.PngSignature.Length + (3 * ChunkOverhead) + header.Length + packed.Length);
        ImageFormats.PngSignature.CopyTo(file);
        Span<byte> rest = file.AsSpan(ImageFormats.PngSignature.Length);
        rest = WriteChunk(rest, "IHDR"u8, header);
        rest = WriteChunk(rest, "IDAT"u8, packed);
        WriteChunk(rest, "IEND"u8, []);
        return file;
    }

    private static Span<byte> WriteChunk(Span<byte> target, scoped ReadOnlySpan<byte> name, scoped ReadOnlySpan<byte> body)
    {
        BinaryPrimitives.WriteInt32BigEndian(target, body.Length);
        name.CopyTo(target[4..]);
        body.CopyTo(target[8..]);
        BinaryPrimitives.WriteUInt32BigEndian(target[(8 + body.Length)..], Crc32.HashToUInt32(target.Slice(4, 4 + body.Length)));
        return target[(12 + body.Length)..];
    }
}
