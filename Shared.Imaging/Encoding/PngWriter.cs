using System.Buffers.Binary;
using System.IO.Hashing;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Evenlight.Algorithms;

namespace Evenlight.Imaging;

/// <summary>Writes grey or RGB PNG files (ISO/IEC 15948), choosing speed over the last few percent of size.</summary>
internal static class PngWriter
{
    /// <summary>The code is fitted to one row in this many; odd, so as not to fall in step with an enlarged grid.</summary>
    private const int RowsPerSample = 13;

    /// <param name="samples">Interleaved, in the machine's byte order.</param>
    /// <param name="isSrgb">False for masks and linear light.</param>
    public static byte[] Encode(ReadOnlySpan<byte> samples, int width, int height, int channels, int bitDepth, bool isSrgb = false, Capture capture = default)
    {
        int stride = width * channels * bitDepth / 8;
        byte[] buffer = BufferPool.Rent<byte>(stride + 1);
        Span<byte> row = buffer.AsSpan(0, stride + 1);
        var counts = new int[ZeroRunDeflater.Symbols];
        for (int y = Math.Min(RowsPerSample, height) / 2; y < height; y += RowsPerSample)
        {
            ZeroRunDeflater.Count(Filter(samples, y, bitDepth, row), counts);
        }

        using var packed = new PooledBytes(samples.Length / 4);
        var deflater = new ZeroRunDeflater(counts, packed);
        for (int y = 0; y < height; y++)
        {
            deflater.Write(Filter(samples, y, bitDepth, row));
        }

        deflater.Finish();
        BufferPool.Return(buffer);
        return Wrap(packed.Written, width, height, channels, bitDepth, isSrgb, capture.Time is null ? [] : ExifWriter.Write(capture));
    }

    /// <summary>A row as its difference from the row above, which makes zeros of everything flat.</summary>
    private static Span<byte> Filter(ReadOnlySpan<byte> samples, int y, int bitDepth, Span<byte> row)
    {
        const byte UpFilter = 2;
        row[0] = UpFilter;
        Span<byte> differences = row[1..];
        int stride = differences.Length;
        if (y == 0)
        {
            samples[..stride].CopyTo(differences);
        }
        else
        {
            TensorPrimitives.Subtract(samples.Slice(y * stride, stride), samples.Slice((y - 1) * stride, stride), differences);
        }

        if (bitDepth == 16)
        {
            Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(differences);
            BinaryPrimitives.ReverseEndianness(words, words);
        }

        return row;
    }

    private static byte[] Wrap(ReadOnlySpan<byte> packed, int width, int height, int channels, int bitDepth, bool isSrgb, byte[] exif)
    {
        const int ChunkOverhead = 12;
        Span<byte> header = [0, 0, 0, 0, 0, 0, 0, 0, (byte)bitDepth, (byte)(channels == 1 ? 0 : 2), 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], height);

        int metadata = (isSrgb ? ChunkOverhead + 1 : 0) + (exif.Length > 0 ? ChunkOverhead + exif.Length : 0);
        byte[] file = GC.AllocateUninitializedArray<byte>(ImageFormats.PngSignature.Length + (3 * ChunkOverhead) + header.Length + metadata + packed.Length);
        ImageFormats.PngSignature.CopyTo(file);
        Span<byte> rest = file.AsSpan(ImageFormats.PngSignature.Length);
        rest = WriteChunk(rest, "IHDR"u8, header);
        rest = isSrgb ? WriteChunk(rest, "sRGB"u8, [0]) : rest;
        rest = exif.Length > 0 ? WriteChunk(rest, "eXIf"u8, exif) : rest;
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
