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
    /// <param name="quality">From 1 to 100, on the scale of the Independent JPEG Group.</param>
    public static PooledBytes Encode(IColourRows picture, int quality, ProductTags tags)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(picture.Width, picture.Height), ushort.MaxValue, nameof(picture));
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

        var output = new PooledBytes((picture.Width * picture.Height / 2) + 1024);
        WriteHeader(output, picture, steps, tags);
        WriteScan(output, picture, scales);
        output.Write([0xFF, JpegMarker.End]);
        return output;
    }

    private static void WriteHeader(PooledBytes output, IColourRows picture, ReadOnlySpan<byte> steps, ProductTags tags)
    {
        (int width, int height) = (picture.Width, picture.Height);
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
    private static void WriteScan(PooledBytes output, IColourRows picture, ReadOnlySpan<float> stepScales)
    {
        const int Blocks = 6;

        // On whole cache lines: a vector that lies across two cannot be read back until it has been stored.
        float* room = stackalloc float[(Blocks * 64 * 3 / 2) + 16], columns = Lanes.Aligned(room);
        var coefficients = (short*)(columns + (Blocks * 64));
        using var workspace = new Workspace();
        var row = new UnitRow(picture, workspace);
        using var coder = new JpegBlockCoder(output, Blocks * row.Units);
        fixed (float* samples = row.Samples, scales = stepScales)
        {
            for (int y = 0; y < picture.Height; y += UnitRow.Side)
            {
                row.Read(y);
                for (int unit = 0; unit < row.Units; unit++)
                {
                    for (int block = 0; block < Blocks; block++)
                    {
                        BlockTransform.Columns(samples + row.Start(unit, block), row.Stride, (Vector256<float>*)(columns + (64 * block)));
                    }

                    BlockTransform.QuantiseRows(columns, 4, scales, coefficients);
                    BlockTransform.QuantiseRows(columns + (4 * 64), 2, scales + 64, coefficients + (4 * 64));
                    for (int block = 0; block < Blocks; block++)
                    {
                        coder.Write(coefficients + (64 * block), component: Math.Max(block - 3, 0));
                    }
                }

                coder.EndRow(isLast: y + UnitRow.Side >= picture.Height);
            }
        }
    }
}
