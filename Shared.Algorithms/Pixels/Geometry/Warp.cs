using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// Resamples through a homography with the Catmull-Rom cubic. It does not low-pass, so shrink first where the
/// target is much coarser. Maps near a translation take a vector path that is about ten times as fast.
/// </summary>
internal static class Warp
{
    /// <summary>
    /// How far, in pixels, a lane may lie outside the cell whose taps its vector shares. Neighbouring cubics meet
    /// with the same slope, so the error is of second order: under 1.5% of a hard edge's step.
    /// </summary>
    private const float Overhang = 0.12f;

    /// <summary>Fills <paramref name="target"/>; edge pixels are repeated beyond the source.</summary>
    public static void Bicubic(Plane source, Plane target, Homography targetToSource) => Bicubic([source], [target], targetToSource);

    /// <summary>The same for one plane or for three of one size, which share the work of finding the weights.</summary>
    public static void Bicubic(ReadOnlySpan<Plane> sources, ReadOnlySpan<Plane> targets, Homography targetToSource)
    {
        using var workspace = new Workspace();
        float[] lines = workspace.Array<float>(sources.Length * LineStride(sources[0]));
        for (int y = 0; y < targets[0].Height; y++)
        {
            (int first, int end) = DownColumns(sources, targetToSource.Apply(0, y), targetToSource.Apply(targets[0].Width, y), lines);
            AlongLine(sources, targets, targetToSource, y, lines, first, end);
        }
    }

    /// <summary>The arrays as locals, which the loops can keep in registers.</summary>
    [MethodImpl(Inline)]
    private static (float[], float[], float[], bool IsColour) Channels(ReadOnlySpan<Plane> planes) =>
        (planes[0].Data, planes[planes.Length / 2].Data, planes[^1].Data, planes.Length == 3);

    private static int LineStride(Plane source) => source.Width + Count;

    /// <summary>
    /// A row of the target is a straight line in the source. The first pass samples that line at each whole column, and
    /// the second resamples it: eight taps for sixteen (Catmull and Smith 1980). Gives the columns sampled, none if it is steep.
    /// </summary>
    [MethodImpl(Kernel)]
    private static (int First, int End) DownColumns(
        ReadOnlySpan<Plane> sources, (double X, double Y) from, (double X, double Y) to, float[] lines)
    {
        int width = sources[0].Width, lastRow = sources[0].Height - 1, stride = LineStride(sources[0]);
        double slope = (to.Y - from.Y) / (to.X - from.X);
        if (!(to.X > from.X && Math.Abs(slope) * Count / 2 < Overhang))
        {
            return (0, 0);
        }

        int first = (int)Math.Clamp(from.X - 2, 0, width), end = (int)Math.Clamp(to.X + 3 + Count, 0, width);
        Vector<float> rise = (Vector<float>.Indices - All(Count / 2)) * (float)slope;
        (float[] red, float[] green, float[] blue, bool isColour) = Channels(sources);
        double middle = from.Y + (slope * (first + (Count / 2) - from.X));
        for (int x = first; x < end; x += Count, middle += slope * Count)
        {
            double whole = Math.Floor(middle);
            Cubic down = new(rise + All((float)(middle - whole)));
            int row = double.ConvertToIntegerNative<int>(whole), a = (row - 1) * width, b = a + width, c = b + width, d = c + width;
            if (row < 1 || row > lastRow - 2)
            {
                row = (int)Math.Clamp(whole, -2, lastRow + 1);
                (a, b) = (Math.Clamp(row - 1, 0, lastRow) * width, Math.Clamp(row, 0, lastRow) * width);
                (c, d) = (Math.Clamp(row + 1, 0, lastRow) * width, Math.Clamp(row + 2, 0, lastRow) * width);
            }

            (a, b, c, d) = (a + x, b + x, c + x, d + x);
            lines.Put(x, down.Of(red.At(a), red.At(b), red.At(c), red.At(d)));
            if (isColour)
            {
                lines.Put(stride + x, down.Of(green.At(a), green.At(b), green.At(c), green.At(d)));
                lines.Put((2 * stride) + x, down.Of(blue.At(a), blue.At(b), blue.At(c), blue.At(d)));
            }
        }

        return (first, end);
    }

    [MethodImpl(Kernel)]
    private static void AlongLine(
        ReadOnlySpan<Plane> sources, ReadOnlySpan<Plane> targets, Homography h, int y, float[] lines, int first, int end)
    {
        int width = targets[0].Width, stride = LineStride(sources[0]);
        float startX = (float)((h.H12 * y) + h.H13), startW = (float)((h.H32 * y) + h.H33), stepX = (float)h.H11, stepW = (float)h.H31;
        (float[] red, float[] green, float[] blue, bool isColour) = Channels(targets);
        float least = first + 1, most = end - Count - 2;
        for (int x = 0; x < width; x += Count)
        {
            Vector<float> lane = Vector<float>.Indices, column = lane + All(x), w = MulAdd(column, All(stepW), All(startW));
            Vector<float> sourceX = MulAdd(column, All(stepX), All(startX)) / w, shifted = sourceX - lane;
            float left = MathF.Floor(shifted[Count / 2]);
            Vector<float> t = shifted - All(left);
            if (!(left >= least && left <= most && Vector.LessThanAll(Vector.Abs(t - All(0.5f)), All(0.5f + Overhang))))
            {
                EachLane(sources, targets, (y * width) + x, sourceX, MulAdd(column, All((float)h.H21), All((float)((h.H22 * y) + h.H23))) / w);
                continue;
            }

            Cubic across = new(t);
            int start = float.ConvertToIntegerNative<int>(left) - 1, index = (y * width) + x;
            red.Put(index, across.Of(lines, start));
            if (isColour)
            {
                green.Put(index, across.Of(lines, start + stride));
                blue.Put(index, across.Of(lines, start + (2 * stride)));
            }
        }
    }

    [MethodImpl(Kernel)]
    private static void EachLane(ReadOnlySpan<Plane> sources, ReadOnlySpan<Plane> targets, int index, Vector<float> x, Vector<float> y)
    {
        int width = sources[0].Width, height = sources[0].Height;
        x = Clamp(x, 0, width - 1);
        y = Clamp(y, 0, height - 1);
        Cubic across = new(x - Vector.Floor(x)), down = new(y - Vector.Floor(y));
        Vector<int> left = Vector.ConvertToInt32(x), top = Vector.ConvertToInt32(y);
        Span<int> places = stackalloc int[16 * Count];
        Span<float> taps = stackalloc float[16 * Count];
        for (int tap = 0; tap < 16; tap++)
        {
            Vector<int> column = Vector.Clamp(left + new Vector<int>((tap & 3) - 1), Vector<int>.Zero, new(width - 1));
            Vector<int> row = Vector.Clamp(top + new Vector<int>((tap >> 2) - 1), Vector<int>.Zero, new(height - 1));
            ((row * width) + column).CopyTo(places[(tap * Count)..]);
        }

        for (int c = 0; c < sources.Length; c++)
        {
            float[] pixels = sources[c].Data;
            for (int i = 0; i < places.Length; i++)
            {
                taps[i] = pixels[places[i]];
            }

            ReadOnlySpan<Vector<float>> t = MemoryMarshal.Cast<float, Vector<float>>(taps);
            targets[c].Put(index, down.Of(
                across.Of(t[0], t[1], t[2], t[3]),
                across.Of(t[4], t[5], t[6], t[7]),
                across.Of(t[8], t[9], t[10], t[11]),
                across.Of(t[12], t[13], t[14], t[15])));
        }
    }

    /// <summary>The weights of four taps, for a position between the second and the third.</summary>
    private readonly struct Cubic
    {
        private readonly Vector<float> first, second, third, fourth;

        [MethodImpl(Inline)]
        public Cubic(Vector<float> t)
        {
            Vector<float> rest = All(1) - t, both = t * rest * -0.5f;
            first = both * rest;
            fourth = both * t;
            second = MulAdd(t * t, MulAdd(t, All(1.5f), All(-2.5f)), All(1));
            third = All(1) - first - second - fourth;
        }

        [MethodImpl(Inline)]
        public Vector<float> Of(Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d) =>
            MulAdd(d, fourth, MulAdd(c, third, MulAdd(b, second, a * first)));

        [MethodImpl(Inline)]
        public Vector<float> Of(float[] pixels, int start)
        {
            CheckBounds(pixels, start, Count + 3);
            ref float at = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(pixels), start);
            return Of(Vector.LoadUnsafe(ref at), Vector.LoadUnsafe(ref at, 1), Vector.LoadUnsafe(ref at, 2), Vector.LoadUnsafe(ref at, 3));
        }
    }
}
