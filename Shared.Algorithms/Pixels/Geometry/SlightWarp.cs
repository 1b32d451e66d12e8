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

    /// <summary>In pixels: the error within which several vectors share their weights. It is three times that of rounding a place.</summary>
    private const double UnseenError = 0.012;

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
    [MethodImpl(Kernel)]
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

        AlongLine(y, first, ((to.X - from.X) / width) - 1);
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

    /// <summary>The lanes that share their weights: one, two or four vectors.</summary>
    /// <param name="drift">Of the sampling place, from one pixel to the next.</param>
    private static int GroupFor(double drift) => (Math.Abs(drift) * Shorts / 6) switch { < UnseenError / 4 => 4 * Shorts, < UnseenError / 2 => 2 * Shorts, _ => Shorts };

    /// <summary>Samples the row's line in the source at each whole column, as codes less <see cref="Middle"/>.</summary>
    [MethodImpl(Kernel)]
    private unsafe void DownColumns(int start, int stop, double top, double slope, int at)
    {
        (nint stride, int lastRow, nint group) = (3 * source.Width, source.Height - 1, GroupFor(slope));
        long position = (long)((top + (slope * ((group / 6.0) - 0.5)) + (0.5 / One)) * (1 << Fraction)), step = (long)(slope * group / 3 * (1 << Fraction));
        CheckBounds(line, at, (3 * (stop - start)) + Shorts);
        fixed (byte* codes = source.Data)
        fixed (short* first = &line[at])
        fixed (int* weights = Weights)
        {
            short* target = first - (3 * start);
            for (nint i = 3 * start, end = 3 * stop; i < end; position += step)
            {
                int whole = (int)(position >> Fraction);
                byte* a = codes + ((whole - 1) * stride), b = a + stride, c = b + stride, d = c + stride;
                if (whole < 1 || whole > lastRow - 2)
                {
                    a = codes + (Math.Clamp(whole - 1, 0, lastRow) * stride);
                    b = codes + (Math.Clamp(whole, 0, lastRow) * stride);
                    c = codes + (Math.Clamp(whole + 1, 0, lastRow) * stride);
                    d = codes + (Math.Clamp(whole + 2, 0, lastRow) * stride);
                }

                Prefetch(ref *d, i + (2 * stride));
                var cubic = new Cubic(weights, position);
                for (nint last = Math.Min(i + group, end); i < last; i += Shorts)
                {
                    // The sum may wrap round before the middle is taken off, and is right afterwards.
                    cubic.Of(Widened(ref a[i]), Widened(ref b[i]), Widened(ref c[i]), Widened(ref d[i]), (One / 2) - (Middle * One)).Store(target + i);
                }
            }
        }
    }

    /// <param name="first">The source column with which the line begins.</param>
    /// <param name="zoom">By how much more than a pixel the line moves on for each one of the row.</param>
    [MethodImpl(Kernel)]
    private unsafe void AlongLine(int y, int first, double zoom)
    {
        // Pixels over which perspective is taken to be straight; a whole number of groups.
        int run = 8 * Shorts, group = GroupFor(zoom), groups = 3 * run / group;
        double centre = (group / 6.0) - 0.5;
        long next = ShiftAt(centre, y, first);
        fixed (short* codes = line)
        fixed (byte* target = row)
        fixed (int* weights = Weights)
        {
            for (int x = 0; x < width; x += run)
            {
                long shift = next, step = ((next = ShiftAt(x + run + centre, y, first)) - shift) / groups;
                for (nint i = 3 * x, end = 3 * Math.Min(x + run, width); i < end; shift += step)
                {
                    var cubic = new Cubic(weights, shift);
                    short* from = codes + (3 * ((shift >> Fraction) - 1));
                    for (nint last = Math.Min(i + group, end); i < last; i += Shorts)
                    {
                        Vector<short> sampled = cubic.Of(Vector.Load(from + i), Vector.Load(from + i + 3), Vector.Load(from + i + 6), Vector.Load(from + i + 9), One / 2);
                        Packing.Codes(sampled, sampled).Store(target + i);
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel)]
    private long ShiftAt(double x, int y, int first) => double.ConvertToIntegerNative<long>((canvasToSource.Apply(x, y).X - x - first + (0.5 / One)) * (1 << Fraction));

    /// <summary>The four weights for a position, in every lane.</summary>
    private readonly struct Cubic
    {
        private readonly Vector<short> first, second, third, fourth;

        [MethodImpl(Inline)]
        public unsafe Cubic(int* weights, long position)
        {
            int* own = weights + (4 * ((position >> (Fraction - Bits)) & (One - 1)));
            (first, second, third, fourth) = (Each(own[0]), Each(own[1]), Each(own[2]), Each(own[3]));
        }

        [MethodImpl(Inline)]
        public Vector<short> Of(Vector<short> a, Vector<short> b, Vector<short> c, Vector<short> d, short offset) =>
            ((a * first) + (b * second) + new Vector<short>(offset) + ((c * third) + (d * fourth))) >> Bits;

        [MethodImpl(Inline)]
        private static Vector<short> Each(int twice) => Vector.AsVectorInt16(new Vector<int>(twice));
    }
}
