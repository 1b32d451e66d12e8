using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// The two passes of <see cref="Warp"/> for a camera that has hardly turned or zoomed, as most have. They run on the interleaved bytes
/// in 16-bit lanes, and the few pixels of a vector share their weights, which is four times as fast. An unmoved frame comes out exact.
/// </summary>
internal sealed class SlightWarp(Raster source, Homography canvasToSource, int width, Workspace workspace)
{
    /// <summary>In pixels: how far from its true place a pixel may be sampled, for sharing its neighbours' weights.</summary>
    private const double LargestError = 0.05;

    /// <summary>The weights sum to this, and a pixel has as many places within it. Codes about their middle times weights then fit 16 bits.</summary>
    private const int Bits = 7, One = 1 << Bits, Middle = 128;

    /// <summary>Binary digits after the point of a position that is stepped along a row.</summary>
    private const int Fraction = 24;

    /// <summary>For each place, the four weights of the Catmull-Rom cubic, each twice over, since 32 bits are the quickest to broadcast.</summary>
    private static readonly int[] Weights = [.. Enumerable.Range(0, One).SelectMany(WeightsAt).Select(weight => (weight << 16) | (weight & 0xFFFF))];

    private readonly short[] line = workspace.Array<short>(3 * ((2 * width) + (8 * Shorts)));
    private readonly byte[] row = workspace.Array<byte>(3 * (width + (2 * Shorts)));

    private static int Shorts => Vector<short>.Count;

    /// <summary>Whether the map is near enough to a shift all over the canvas.</summary>
    public static bool Suits(Homography canvasToSource, int width, int height)
    {
        bool IsSlightAt(int x, int y)
        {
            ((double x0, double y0), (double x1, double y1)) = (canvasToSource.Apply(x, y), canvasToSource.Apply(x + 1, y));
            return Math.Max(Math.Abs(x1 - x0 - 1), Math.Abs(y1 - y0)) * Shorts / 6 < LargestError && Math.Abs(x0 - x) < width && Math.Abs(y0 - y) < height;
        }

        return IsSlightAt(0, 0) && IsSlightAt(width, 0) && IsSlightAt(0, height) && IsSlightAt(width, height);
    }

    /// <summary>A row of the canvas as interleaved codes, good until the next call. Edge pixels are repeated beyond the source.</summary>
    public byte[] Row(int y)
    {
        ((double X, double Y) from, (double X, double Y) to) = (canvasToSource.Apply(0, y), canvasToSource.Apply(width, y));
        int first = (int)Math.Floor(from.X) - 3, end = (int)to.X + (3 * Shorts);
        (int start, int stop) = (Math.Clamp(first, 0, source.Width - 1), Math.Clamp(end, 1, source.Width));
        (int before, double slope) = (Math.Clamp(start - first, 0, end - first), (to.Y - from.Y) / (to.X - from.X));
        DownColumns(start, stop, from.Y + (slope * (start - from.X)), slope, 3 * before);
        for (int i = (3 * before) - 1; i >= 0; i--)
        {
            line[i] = line[i + 3];
        }

        for (int i = 3 * (before + stop - start); i < 3 * (end - first); i++)
        {
            line[i] = line[i - 3];
        }

        AlongLine(y, first);
        return row;
    }

    private static int[] WeightsAt(int place)
    {
        double t = (double)place / One, both = -0.5 * t * (1 - t);
        (int first, int fourth) = ((int)Math.Round(One * both * (1 - t)), (int)Math.Round(One * both * t));

        // The inner two are solved for, so that after rounding an even ramp is still sampled at the right place.
        int third = place + first - (2 * fourth);
        return [first, One - first - third - fourth, third, fourth];
    }

    [MethodImpl(Inline)]
    private static Vector<short> Weighed(ref int weights, Vector<short> a, Vector<short> b, Vector<short> c, Vector<short> d, short offset)
    {
        [MethodImpl(Inline)]
        static Vector<short> Each(int twice) => Vector.AsVectorInt16(new Vector<int>(twice));

        return ((a * Each(weights)) + (b * Each(Unsafe.Add(ref weights, 1))) + new Vector<short>(offset)
            + ((c * Each(Unsafe.Add(ref weights, 2))) + (d * Each(Unsafe.Add(ref weights, 3))))) >> Bits;
    }

    /// <summary>Samples the row's line in the source at each whole column, as codes less <see cref="Middle"/>.</summary>
    [MethodImpl(Kernel)]
    private void DownColumns(int start, int stop, double top, double slope, int at)
    {
        (byte[] codes, short[] target, int[] weights, int stride, int lastRow) = (source.Data, line, Weights, 3 * source.Width, source.Height - 1);
        long position = (long)((top + (slope * ((Shorts / 6.0) - 0.5)) + (0.5 / One)) * (1 << Fraction)), step = (long)(slope * Shorts / 3 * (1 << Fraction));
        for (int i = 3 * start; i < 3 * stop; i += Shorts, at += Shorts, position += step)
        {
            int whole = (int)(position >> Fraction), a = (whole - 1) * stride, b = a + stride, c = b + stride, d = c + stride;
            if (whole < 1 || whole > lastRow - 2)
            {
                (a, b) = (Math.Clamp(whole - 1, 0, lastRow) * stride, Math.Clamp(whole, 0, lastRow) * stride);
                (c, d) = (Math.Clamp(whole + 1, 0, lastRow) * stride, Math.Clamp(whole + 2, 0, lastRow) * stride);
            }

            // The sum may wrap round before the middle is taken off, and is right afterwards.
            Prefetch(ref codes[0], d + i + (2 * stride));
            target.Put(at, Weighed(
                ref weights[4 * ((int)(position >> (Fraction - Bits)) & (One - 1))],
                codes.ShortsAt(a + i), codes.ShortsAt(b + i), codes.ShortsAt(c + i), codes.ShortsAt(d + i), (One / 2) - (Middle * One)));
        }
    }

    /// <param name="first">The source column with which the line begins.</param>
    [MethodImpl(Kernel)]
    private void AlongLine(int y, int first)
    {
        // Pixels over which perspective is taken to be straight; a whole number of vector pairs.
        int run = 4 * Shorts;
        (short[] codes, byte[] target, int[] weights, double centre) = (line, row, Weights, (Shorts / 6.0) - 0.5);
        long ShiftAt(int x) => (long)((canvasToSource.Apply(x + centre, y).X - (x + centre) - first + (0.5 / One)) * (1 << Fraction));

        long next = ShiftAt(0);
        for (int x = 0; x < width; x += run)
        {
            long shift = next, step = ((next = ShiftAt(x + run)) - shift) / (3 * run / Shorts);
            for (int i = 3 * x, stop = 3 * Math.Min(x + run, width); i < stop; i += 2 * Shorts, shift += 2 * step)
            {
                Vector<sbyte> pair = Vector.NarrowWithSaturation(Sample(codes, weights, i, shift), Sample(codes, weights, i + Shorts, shift + step));
                target.Put(i, Vector.AsVectorByte(pair) ^ new Vector<byte>(Middle));
            }
        }

        [MethodImpl(Inline)]
        static Vector<short> Sample(short[] codes, int[] weights, int i, long shift)
        {
            int at = i + (3 * ((int)(shift >> Fraction) - 1));
            return Weighed(
                ref weights[4 * ((int)(shift >> (Fraction - Bits)) & (One - 1))], codes.At(at), codes.At(at + 3), codes.At(at + 6), codes.At(at + 9), One / 2);
        }
    }
}
