using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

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

    /// <summary>The same for several planes of one size, which share the work of finding the weights.</summary>
    [MethodImpl(Kernel)]
    public static void Bicubic(ReadOnlySpan<Plane> sources, ReadOnlySpan<Plane> targets, Homography targetToSource)
    {
        Homography h = targetToSource;
        int width = targets[0].Width, height = targets[0].Height, stride = sources[0].Width, lastRow = sources[0].Height - 3;
        int lastColumn = stride - Count - 2;
        Vector<float> lane = Vector<float>.Indices;
        for (int y = 0; y < height; y++)
        {
            Vector<float> startX = All((float)((h.H12 * y) + h.H13)), startY = All((float)((h.H22 * y) + h.H23));
            Vector<float> startW = All((float)((h.H32 * y) + h.H33));
            Vector<float> stepX = All((float)h.H11), stepY = All((float)h.H21), stepW = All((float)h.H31);
            for (int x = 0; x < width; x += Count)
            {
                Vector<float> column = lane + All(x), scale = All(1) / MulAdd(column, stepW, startW);
                Vector<float> sourceX = MulAdd(column, stepX, startX) * scale, sourceY = MulAdd(column, stepY, startY) * scale;
                Vector<float> shifted = sourceX - lane;
                float left = MathF.Floor(shifted[Count / 2]), top = MathF.Floor(sourceY[Count / 2]);
                Vector<float> tx = shifted - All(left), ty = sourceY - All(top);
                bool shareTaps = Vector.LessThanAll(Max(Vector.Abs(tx - All(0.5f)), Vector.Abs(ty - All(0.5f))), All(0.5f + Overhang));
                if (!(shareTaps && left >= 1 && left <= lastColumn && top >= 1 && top <= lastRow))
                {
                    EachLane(sources, targets, (y * width) + x, sourceX, sourceY);
                    continue;
                }

                Cubic across = new(tx), down = new(ty);
                int corner = ((float.ConvertToIntegerNative<int>(top) - 1) * stride) + float.ConvertToIntegerNative<int>(left) - 1;
                for (int c = 0; c < sources.Length; c++)
                {
                    float[] pixels = sources[c].Data;
                    targets[c].Put((y * width) + x, down.Of(
                        across.Of(pixels, corner),
                        across.Of(pixels, corner + stride),
                        across.Of(pixels, corner + (2 * stride)),
                        across.Of(pixels, corner + (3 * stride))));
                }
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
            ref float at = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(pixels), start);
            return Of(Vector.LoadUnsafe(ref at), Vector.LoadUnsafe(ref at, 1), Vector.LoadUnsafe(ref at, 2), Vector.LoadUnsafe(ref at, 3));
        }
    }
}
