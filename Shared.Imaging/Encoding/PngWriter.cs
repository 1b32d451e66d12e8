using System.Buffers.Binary;
using System.IO.Hashing;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>Writes grey or RGB PNG files (ISO/IEC 15948), choosing speed over the last few percent of size.</summary>
internal static class PngWriter
{
    /// <summary>The code is fitted to one row in this many; odd, so as not to fall in step with an enlarged grid.</summary>
    private const int RowsPerSample = 13;

    /// <param name="samples">Interleaved, in the machine's byte order.</param>
    /// <param name="isSrgb">False for masks and linear light.</param>
    public static byte[] Encode(ReadOnlySpan<byte> samples, int width, int height, int channels, int bitDepth, bool isSrgb = false, ProductTags tags = default)
    {
        using PooledBytes file = EncodePooled(samples, width, height, channels, bitDepth, isSrgb, tags);
        return file.ToArray();
    }

    /// <summary>The same without a copy, for a file that may be as large as its picture.</summary>
    public static PooledBytes EncodePooled(ReadOnlySpan<byte> samples, int width, int height, int channels, int bitDepth, bool isSrgb, ProductTags tags)
    {
        int stride = width * channels * bitDepth / 8;
        byte[] buffer = BufferPool.Rent<byte>(stride + 1);
        Span<byte> row = buffer.AsSpan(0, stride + 1);
        var counts = new int[ZeroRunDeflater.Symbols];
        for (int y = Math.Min(RowsPerSample, height) / 2; y < height; y += RowsPerSample)
        {
            ZeroRunDeflater.Count(Filter(samples, y, bitDepth, row), counts);
        }

        // Room that is never written to takes no memory, but growing would need the file twice.
        var file = new PooledBytes(bitDepth == 16 ? samples.Length : samples.Length / 4);
        WriteHeader(file, width, height, channels, bitDepth, isSrgb, tags);
        int data = BeginChunk(file, "IDAT"u8);
        var deflater = new ZeroRunDeflater(counts, file);
        for (int y = 0; y < height; y++)
        {
            deflater.Write(Filter(samples, y, bitDepth, row));
        }

        deflater.Finish();
        BufferPool.Return(buffer);
        EndChunk(file, data);
        WriteChunk(file, "IEND"u8, []);
        return file;
    }

    /// <summary>Whether a file is a PNG whose sRGB chunk follows its header at once, as in those written here.</summary>
    public static bool DeclaresSrgb(ReadOnlySpan<byte> file)
    {
        const int SecondChunksName = 37;
        return file.StartsWith(ImageFormats.PngSignature) && file.Length > SecondChunksName && file[SecondChunksName..].StartsWith("sRGB"u8);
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

    private static void WriteHeader(PooledBytes file, int width, int height, int channels, int bitDepth, bool isSrgb, ProductTags tags)
    {
        Span<byte> header = [0, 0, 0, 0, 0, 0, 0, 0, (byte)bitDepth, (byte)(channels == 1 ? 0 : 2), 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], height);
        file.Write(ImageFormats.PngSignature);
        WriteChunk(file, "IHDR"u8, header);
        if (isSrgb)
        {
            WriteChunk(file, "sRGB"u8, [0]);
        }

        if (tags.Time is not null)
        {
            WriteChunk(file, "eXIf"u8, ExifWriter.Write(tags));
        }

        if (tags.Xmp is { } xmp)
        {
            WriteChunk(file, "iTXt"u8, [.. "XML:com.adobe.xmp\0\0\0\0\0"u8, .. xmp]);
        }
    }

    private static void WriteChunk(PooledBytes file, ReadOnlySpan<byte> name, ReadOnlySpan<byte> body)
    {
        int start = BeginChunk(file, name);
        file.Write(body);
        EndChunk(file, start);
    }

    /// <summary>Leaves room for the chunk's length, and returns where that is.</summary>
    private static int BeginChunk(PooledBytes file, ReadOnlySpan<byte> name)
    {
        file.Write([0, 0, 0, 0, .. name]);
        return file.Written.Length - 8;
    }

    private static void EndChunk(PooledBytes file, int start)
    {
        BinaryPrimitives.WriteInt32BigEndian(file.Written[start..], file.Written.Length - start - 8);
        uint checksum = Crc32.HashToUInt32(file.Written[(start + 4)..]);
        BinaryPrimitives.WriteUInt32BigEndian(file.Reserve(4), checksum);
        file.Advance(4);
    }
}
