using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>
/// Decodes a <see cref="PlainJpeg"/> whose blocks are all there. A job decodes every frame twice, and libvips takes about twice as long.
/// Whatever this declines goes to <see cref="JpegReader"/>, which alone says what is wrong with a file.
/// </summary>
internal static unsafe class JpegDecoder
{
    /// <summary>The stored picture in RGB, with each side divided by <paramref name="shrink"/> and rounded down; or null.</summary>
    public static Raster? Decode(ReadOnlySpan<byte> file, JpegHeader header, int shrink)
    {
        if (PlainJpeg.Read(file, header) is not { } jpeg)
        {
            return null;
        }

        using var workspace = new Workspace();
        if (CodedIntervals.Of(JpegRepair.CodedData(file, header.DataStart), workspace) is not { } data)
        {
            return null;
        }

        var raster = new Raster(header.Width / shrink, header.Height / shrink);
        JpegBand[] bands = [.. jpeg.Components.Select(component => new JpegBand(component, jpeg.Components[0], header, shrink, workspace))];
        if (ReadScan(data, jpeg.RestartInterval, header, bands, raster, workspace))
        {
            return raster;
        }

        raster.Dispose();
        return null;
    }

    [MethodImpl(Lanes.Kernel)]
    private static bool ReadScan(CodedIntervals data, int restartInterval, JpegHeader header, JpegBand[] bands, Raster raster, Workspace workspace)
    {
        JpegComponent luma = bands[0].Component;
        (int columns, int rows) = (JpegBand.Parts(header.Width, 8 * luma.Across), JpegBand.Parts(header.Height, 8 * luma.Down));
        byte[][] colours = [workspace.Array<byte>(raster.Width), workspace.Array<byte>(raster.Width), workspace.Array<byte>(raster.Width)];
        fixed (byte* start = data.Bytes)
        {
            var reader = new JpegBlockReader(start);
            reader.MoveTo(0);
            for (int row = 0, y = 0, interval = 0, unitsRead = 0; row < rows; row++)
            {
                for (int column = 0; column < columns; column++, unitsRead++)
                {
                    if (unitsRead == restartInterval && restartInterval > 0)
                    {
                        if (!data.IsPadding(reader.Used, interval) || interval + 1 == data.Ends.Count)
                        {
                            return false;
                        }

                        reader.MoveTo(data.Ends[interval++]);
                        Array.ForEach(bands, band => band.Level = 0);
                        unitsRead = 0;
                    }

                    if (!ReadUnit(ref reader, bands, row, column) || reader.Used > data.Ends[interval])
                    {
                        return false;
                    }
                }

                // The last row of pixels may need chroma from the next row of units.
                for (int end = row == rows - 1 ? raster.Height : ((row + 1) * luma.Down * bands[0].Side) - 1; y < end; y++)
                {
                    ToRgb(bands, y, raster.Width, colours);
                    Interleaving.Join(colours[0], colours[1], colours[2], raster.Row(y));
                }
            }
        }

        return true;
    }

    [MethodImpl(Lanes.Inline)]
    private static bool ReadUnit(ref JpegBlockReader reader, JpegBand[] bands, int row, int column)
    {
        bool isValid = true;
        foreach (JpegBand band in bands)
        {
            (JpegComponent component, int side) = (band.Component, band.Side);
            fixed (short* corner = &band.Samples[band.StartOf(row * component.Down * side) + (column * component.Across * side)])
            {
                for (int down = 0; down < component.Down; down++)
                {
                    for (int across = 0; across < component.Across; across++)
                    {
                        isValid &= reader.Read(band, corner + (((down * band.Stride) + across) * side));
                    }
                }
            }
        }

        return isValid;
    }

    /// <summary>The formulas of ITU-T T.871, with the fractions in 256ths so that they fit 16 bits.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static void ToRgb(JpegBand[] bands, int y, int width, byte[][] colours)
    {
        bool isGrey = bands.Length == 1;
        (short[] luma, int lumaAt) = bands[0].Row(y);
        (short[] blue, int blueAt) = isGrey ? (luma, lumaAt) : bands[1].Row(y);
        (short[] red, int redAt) = isGrey ? (luma, lumaAt) : bands[2].Row(y);
        (byte[] reds, byte[] greens, byte[] blues) = (colours[0], colours[1], colours[2]);
        Vector<short> middle = new(128), hasColour = new((short)(isGrey ? 0 : -1));
        for (int x = 0, next = Vector<short>.Count; x < width; x += Vector<byte>.Count, next += Vector<byte>.Count)
        {
            Vector<short> y0 = luma.At(lumaAt + x) - middle, y1 = luma.At(lumaAt + next) - middle;
            Vector<short> b0 = (blue.At(blueAt + x) - middle) & hasColour, b1 = (blue.At(blueAt + next) - middle) & hasColour;
            Vector<short> r0 = (red.At(redAt + x) - middle) & hasColour, r1 = (red.At(redAt + next) - middle) & hasColour;
            reds.Put(x, Packing.Codes(y0 + r0 + Whole(r0 * 103), y1 + r1 + Whole(r1 * 103)));
            greens.Put(x, Packing.Codes(y0 - r0 + Whole((r0 * 73) - (b0 * 88)), y1 - r1 + Whole((r1 * 73) - (b1 * 88))));
            blues.Put(x, Packing.Codes(y0 + b0 + Whole(b0 * 198), y1 + b1 + Whole(b1 * 198)));
        }

        [MethodImpl(Lanes.Inline)]
        static Vector<short> Whole(Vector<short> fraction) => (fraction + new Vector<short>(128)) >> 8;
    }
}
