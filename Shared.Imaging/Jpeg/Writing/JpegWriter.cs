using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>
/// Baseline JPEG (ITU-T T.81, T.871) with 4:2:0 chroma and the usual tables, on the calling thread. Every frame of a job
/// passes through here, and libvips, which hands each picture to threads of its own, takes several times as long.
/// </summary>
internal static unsafe class JpegWriter
{
    /// <summary>The side of a minimum coded unit: four blocks of luminance, and one each of blue and red difference.</summary>
    private const int Unit = 16;

    private const int CacheLine = 64;

    /// <param name="quality">From 1 to 100, on the scale of the Independent JPEG Group.</param>
    public static PooledBytes Encode(Raster raster, int quality, ProductTags tags)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(raster.Width, raster.Height), ushort.MaxValue, nameof(raster));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(quality);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(quality, 100);

        int percent = quality < 50 ? 5000 / quality : 200 - (2 * quality);
        Span<byte> steps = stackalloc byte[128];
        Span<float> scales = stackalloc float[128];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = (byte)Math.Clamp(((JpegTables.Quantisation[i] * percent) + 50) / 100, 1, 255);
            scales[(i & 64) + JpegTables.ZigZag[i % 64]] = 1f / steps[i];
        }

        var output = new PooledBytes((raster.Width * raster.Height / 2) + 1024);
        WriteHeader(output, raster, steps, tags);
        WriteScan(output, raster, scales);
        output.Write([0xFF, JpegMarker.End]);
        return output;
    }

    private static void WriteHeader(PooledBytes output, Raster raster, ReadOnlySpan<byte> steps, ProductTags tags)
    {
        (int width, int height) = (raster.Width, raster.Height);
        output.Write([0xFF, JpegMarker.Start]);
        JpegSegments.Write(output, JpegMarker.Jfif, [.. "JFIF\0"u8, 1, 1, 1, 0, 72, 0, 72, 0, 0]);
        JpegSegments.Write(output, JpegMarker.Exif, [.. JpegHeader.ExifMark, .. ExifWriter.Write(tags, (width, height))]);
        if (tags.Xmp is { } xmp)
        {
            JpegSegments.Write(output, JpegMarker.Exif, [.. "http://ns.adobe.com/xap/1.0/\0"u8, .. xmp]);
        }

        JpegSegments.Write(output, JpegMarker.QuantisationTables, [0, .. steps[..64], 1, .. steps[64..]]);
        JpegSegments.Write(
            output,
            JpegMarker.Baseline,
            [8, (byte)(height >> 8), (byte)height, (byte)(width >> 8), (byte)width, 3, 1, 0x22, 0, 2, 0x11, 1, 3, 0x11, 1]);
        JpegSegments.Write(output, JpegMarker.HuffmanTables, JpegTables.Huffman);
        JpegSegments.Write(output, JpegMarker.Scan, [3, 1, 0x00, 2, 0x11, 3, 0x11, 0, 63, 0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteScan(PooledBytes output, Raster raster, ReadOnlySpan<float> stepScales)
    {
        byte* edge = stackalloc byte[(Unit * Unit * 3) + Vector128<byte>.Count];

        // On whole cache lines: a vector that lies across two cannot be read back until it has been stored.
        byte* room = stackalloc byte[(6 * 64 * (sizeof(float) + sizeof(short))) + CacheLine];
        var blocks = (Vector256<float>*)(((nint)room + CacheLine) & -CacheLine);
        var coefficients = (short*)(blocks + (6 * 8));
        using var coder = new JpegBlockCoder(output, blocksPerRow: 6 * ((raster.Width + Unit - 1) / Unit));
        fixed (byte* pixels = raster.Data)
        fixed (float* scales = stepScales)
        {
            for (int y = 0; y < raster.Height; y += Unit)
            {
                for (int x = 0; x < raster.Width; x += Unit)
                {
                    if (raster.Channels == 3 && x + Unit <= raster.Width && y + Unit <= raster.Height)
                    {
                        ToYCbCr(pixels + (3 * ((y * raster.Width) + x)), 3 * raster.Width, blocks);
                    }
                    else
                    {
                        CopyRepeatingEdges(raster, x, y, edge);
                        ToYCbCr(edge, 3 * Unit, blocks);
                    }

                    for (int block = 0; block < 6; block++)
                    {
                        BlockTransform.Quantise(blocks + (8 * block), scales + (block < 4 ? 0 : 64), coefficients + (64 * block));
                    }

                    for (int block = 0; block < 6; block++)
                    {
                        coder.Write(coefficients + (64 * block), component: Math.Max(block - 3, 0));
                    }
                }

                coder.EndRow(isLast: y + Unit >= raster.Height);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyRepeatingEdges(Raster raster, int left, int top, byte* unit)
    {
        int channels = raster.Channels;
        for (int y = 0; y < Unit; y++)
        {
            Span<byte> row = raster.Row(Math.Min(top + y, raster.Height - 1));
            for (int x = 0; x < Unit; x++, unit += 3)
            {
                int at = channels * Math.Min(left + x, raster.Width - 1);
                (unit[0], unit[1], unit[2]) = (row[at], row[at + (channels / 2)], row[at + channels - 1]);
            }
        }
    }

    /// <summary>Fills the unit's six blocks, eight rows each, with samples centred on zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToYCbCr(byte* rgb, int stride, Vector256<float>* blocks)
    {
        for (int y = 0; y < Unit; y += 2, rgb += 2 * stride)
        {
            Vector256<int> a = EightPixels(rgb), b = EightPixels(rgb + 24), c = EightPixels(rgb + stride), d = EightPixels(rgb + stride + 24);
            Vector256<float>* row = blocks + (y < 8 ? y : y + 8);
            (row[0], row[8], row[1], row[9]) = (Luma(a), Luma(b), Luma(c), Luma(d));

            // Red and blue are summed side by side, in the two halves of a lane.
            Vector256<int> redBlue = SumOfFours(a, b, c, d, Vector256.Create(0x00FF00FF));
            var red = Vector256.ConvertToSingle(redBlue & Vector256.Create(0xFFFF));
            var green = Vector256.ConvertToSingle(SumOfFours(a, b, c, d, Vector256.Create(0xFF00)) >> 8);
            var blue = Vector256.ConvertToSingle(redBlue >> 16);
            Vector256<float> luma = Weigh(red, green, blue, Vector256<float>.Zero);
            blocks[32 + (y / 2)] = (blue - luma) * (0.25f / 1.772f);
            blocks[40 + (y / 2)] = (red - luma) * (0.25f / 1.402f);
        }
    }

    /// <summary>One pixel to a lane, with red in the lowest byte. Reads four bytes too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> EightPixels(byte* rgb)
    {
        var spread = Vector128.Create((byte)0, 1, 2, 0xFF, 3, 4, 5, 0xFF, 6, 7, 8, 0xFF, 9, 10, 11, 0xFF);
        return Vector256.Create(Vector128.Shuffle(Vector128.Load(rgb), spread), Vector128.Shuffle(Vector128.Load(rgb + 12), spread)).AsInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Luma(Vector256<int> pixels) => Weigh(
        Vector256.ConvertToSingle(pixels & Vector256.Create(0xFF)),
        Vector256.ConvertToSingle((pixels >> 8) & Vector256.Create(0xFF)),
        Vector256.ConvertToSingle(pixels >> 16),
        Vector256.Create(-128f));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Weigh(Vector256<float> red, Vector256<float> green, Vector256<float> blue, Vector256<float> offset) =>
        BlockTransform.AddScaled(BlockTransform.AddScaled(BlockTransform.AddScaled(offset, red, 0.299f), green, 0.587f), blue, 0.114f);

    /// <summary>Sums the masked bits over each two by two pixels of an upper row (a, b) and a lower one (c, d).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> SumOfFours(Vector256<int> a, Vector256<int> b, Vector256<int> c, Vector256<int> d, Vector256<int> mask)
    {
        Vector256<ulong> left = ((a & mask) + (c & mask)).AsUInt64(), right = ((b & mask) + (d & mask)).AsUInt64();
        return Vector256.Narrow(left + (left >> 32), right + (right >> 32)).AsInt32();
    }
}
