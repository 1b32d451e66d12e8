using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Registration;

/// <summary>Where a patch of the reference was found in a frame.</summary>
/// <param name="Correlation">From -1 to 1.</param>
internal readonly record struct PatchMatch(Patch Patch, double X, double Y, float Correlation);

/// <summary>A square of a reference's contrast, ready to be looked for in frames.</summary>
internal sealed class Patch
{
    public const int Side = 16;
    public const int Area = Side * Side;

    /// <summary>Pixels that interpolation reads beyond a patch.</summary>
    public const int Apron = 3;

    private const int Taps = 2 * Apron;

    /// <summary>Added to a sum of squares, so that a blank patch correlates with nothing.</summary>
    private const float BlankEnergy = 0.01f * Area;

    /// <summary>Pixels. The linearisation holds no further.</summary>
    private const float LongestStep = 1;

    private const float EdgeEvidence = 0.1f;

    private readonly Plane contrast;
    private readonly int left;
    private readonly int top;
    private readonly float energy;
    private readonly float slopeX;
    private readonly float slopeY;

    /// <param name="trust">From 0 to 1: how steadily frames show this patch.</param>
    [MethodImpl(Kernel)]
    public Patch(Plane contrast, int left, int top, float trust)
    {
        (this.contrast, this.left, this.top, Trust) = (contrast, left, top, trust);
        Vector<float> squares = default, xx = default, xy = default, yy = default, alongX = default, alongY = default;
        for (int y = 0; y < Side; y++)
        {
            for (int x = 0, at = Start + (y * contrast.Width); x < Side; x += Count, at += Count)
            {
                (Vector<float> value, Vector<float> dx, Vector<float> dy) = (contrast.At(at), SlopeAt(at, 1), SlopeAt(at, contrast.Width));
                (squares, alongX, alongY) = (MulAdd(value, value, squares), MulAdd(value, dx, alongX), MulAdd(value, dy, alongY));
                (xx, xy, yy) = (MulAdd(dx, dx, xx), MulAdd(dx, dy, xy), MulAdd(dy, dy, yy));
            }
        }

        energy = Vector.Sum(squares) + BlankEnergy;
        (slopeX, slopeY) = (Vector.Sum(alongX), Vector.Sum(alongY));
        (Xx, Xy, Yy) = (Vector.Sum(xx) / energy, Vector.Sum(xy) / energy, Vector.Sum(yy) / energy);
        float isotropy = 4 * ((Xx * Yy) - (Xy * Xy)) / (((Xx + Yy) * (Xx + Yy)) + 1e-9f);
        Evidence = trust * (EdgeEvidence + ((1 - EdgeEvidence) * isotropy));
    }

    public float Trust { get; }

    /// <summary>What finding it proves: its trust, but less for a straight edge, which any horizon or kerb matches.</summary>
    public float Evidence { get; }

    public double X => left + ((Side - 1) / 2.0);

    public double Y => top + ((Side - 1) / 2.0);

    /// <summary>With <see cref="Xy"/> and <see cref="Yy"/>, the structure tensor: a straight edge fixes only the shift across it.</summary>
    public float Xx { get; }

    public float Xy { get; }

    public float Yy { get; }

    private int Start => (top * contrast.Width) + left;

    /// <summary>The top left corners of the patches that cover a picture. They overlap in a small one, to be enough.</summary>
    public static IEnumerable<(int Left, int Top)> Grid(int width, int height)
    {
        int stride = width * height >= 100 * Area ? Side : Side / 2;
        int spareX = width - Side - (2 * Apron), spareY = height - Side - (2 * Apron);
        for (int y = 0; y <= spareY; y += stride)
        {
            for (int x = 0; x <= spareX; x += stride)
            {
                yield return (Apron + x + (spareX % stride / 2), Apron + y + (spareY % stride / 2));
            }
        }
    }

    /// <summary>1 for a patch that is wholly visible, and 0 for one that is half hidden or more.</summary>
    public static float Clearness(Plane visible, int left, int top) =>
        Math.Max((2 * Dot(visible, (top * visible.Width) + left, visible, (top * visible.Width) + left) / Area) - 1, 0);

    /// <summary>The sum of products of two squares, each given by the index of its first pixel.</summary>
    [MethodImpl(Kernel)]
    public static float Dot(Plane first, int firstStart, Plane second, int secondStart)
    {
        (float[] a, float[] b, int strideA, int strideB) = (first.Data, second.Data, first.Width, second.Width);
        Vector<float> even = default, odd = default;
        for (int y = 0; y < Side; y += 2, firstStart += 2 * strideA, secondStart += 2 * strideB)
        {
            for (int x = 0; x < Side; x += Count)
            {
                even = MulAdd(a.At(firstStart + x), b.At(secondStart + x), even);
                odd = MulAdd(a.At(firstStart + strideA + x), b.At(secondStart + strideB + x), odd);
            }
        }

        return Vector.Sum(even + odd);
    }

    /// <summary>The best whole-pixel place near the expected centre, refined by a parabola. None if it would leave the frame.</summary>
    [MethodImpl(Kernel)]
    public PatchMatch? Search(Plane frame, double x, double y, int radius)
    {
        if (!Fits(frame, x, y, radius))
        {
            return null;
        }

        int column = (int)Math.Round(x - X) + left, row = (int)Math.Round(y - Y) + top, side = (2 * radius) + 1, best = 0;
        Span<float> scores = stackalloc float[side * side];
        for (int dy = -radius, i = 0; dy <= radius; dy++)
        {
            for (int dx = -radius; dx <= radius; dx++, i++)
            {
                scores[i] = Dot(contrast, Start, frame, ((row + dy) * frame.Width) + column + dx);
                best = scores[i] > scores[best] ? i : best;
            }
        }

        (int bestY, int bestX) = Math.DivRem(best, side);
        (column, row) = (column + bestX - radius, row + bestY - radius);
        int found = (row * frame.Width) + column;
        return new PatchMatch(
            this,
            X + column - left + (bestX > 0 && bestX < side - 1 ? Vertex(scores[best - 1], scores[best], scores[best + 1]) : 0),
            Y + row - top + (bestY > 0 && bestY < side - 1 ? Vertex(scores[best - side], scores[best], scores[best + side]) : 0),
            scores[best] / MathF.Sqrt(energy * (Dot(frame, found, frame, found) + BlankEnergy)));
    }

    /// <summary>
    /// One Lucas-Kanade step from the expected centre, with a free gain. The correlation is that at the expected centre.
    /// </summary>
    /// <param name="scratch">At least (<see cref="Side"/> + 2 × <see cref="Apron"/>) × <see cref="Side"/> values.</param>
    [MethodImpl(Kernel)]
    public PatchMatch? Refine(Plane frame, double x, double y, float[] scratch)
    {
        if (!Fits(frame, x, y, Apron))
        {
            return null;
        }

        double shiftX = x - X, shiftY = y - Y;
        Quintic across = new((float)(shiftX - Math.Floor(shiftX))), down = new((float)(shiftY - Math.Floor(shiftY)));
        int corner = ((top + (int)Math.Floor(shiftY) + 1 - Apron) * frame.Width) + left + (int)Math.Floor(shiftX) + 1 - Apron;
        for (int row = 0; row < Side + Taps - 1; row++)
        {
            for (int column = 0; column < Side; column += Count)
            {
                scratch.Put((row * Side) + column, across.Of(frame.Data, corner + (row * frame.Width) + column, 1));
            }
        }

        Vector<float> products = default, squares = default, alongX = default, alongY = default;
        for (int row = 0; row < Side; row++)
        {
            for (int column = 0, at = Start + (row * contrast.Width); column < Side; column += Count, at += Count)
            {
                Vector<float> value = down.Of(scratch, (row * Side) + column, Side);
                (products, squares) = (MulAdd(value, contrast.At(at), products), MulAdd(value, value, squares));
                (alongX, alongY) = (MulAdd(value, SlopeAt(at, 1), alongX), MulAdd(value, SlopeAt(at, contrast.Width), alongY));
            }
        }

        float product = Vector.Sum(products), correlation = product / MathF.Sqrt(energy * (Vector.Sum(squares) + BlankEnergy));
        if (correlation <= 0.01f)
        {
            return new PatchMatch(this, x, y, correlation);
        }

        // The damping keeps a patch from sliding along a straight edge.
        float pullX = (slopeX / energy) - (Vector.Sum(alongX) / product), pullY = (slopeY / energy) - (Vector.Sum(alongY) / product);
        float damping = (0.02f * (Xx + Yy)) + 1e-6f, xx = Xx + damping, yy = Yy + damping, determinant = (xx * yy) - (Xy * Xy);
        float stepX = ((yy * pullX) - (Xy * pullY)) / determinant, stepY = ((xx * pullY) - (Xy * pullX)) / determinant;
        return new PatchMatch(this, x + Math.Clamp(stepX, -LongestStep, LongestStep), y + Math.Clamp(stepY, -LongestStep, LongestStep), correlation);
    }

    private static float Vertex(float before, float peak, float after) => 0.5f * (after - before) / ((2 * peak) - before - after + 1e-6f);

    /// <summary>The loads are unchecked, so this must also refuse a centre that is not a number.</summary>
    private static bool Fits(Plane frame, double x, double y, int reach)
    {
        double room = ((Side - 1) / 2.0) + reach;
        return x >= room - 0.4 && y >= room - 0.4 && x <= frame.Width - 1 - room + 0.4 && y <= frame.Height - 1 - room + 0.4;
    }

    /// <summary>The five-point derivative: the three-point one is a fifth too small at this band, and steps would overshoot.</summary>
    [MethodImpl(Inline)]
    private Vector<float> SlopeAt(int at, int step) =>
        ((contrast.At(at + step) - contrast.At(at - step)) * (2f / 3))
        - ((contrast.At(at + (2 * step)) - contrast.At(at - (2 * step))) * (1f / 12));

    /// <summary>Lagrange interpolation over six taps. A cubic's phase error would show as a bias towards whole pixels.</summary>
    private readonly struct Quintic
    {
        private readonly Vector<float> w0, w1, w2, w3, w4, w5;

        [MethodImpl(Inline)]
        public Quintic(float t)
        {
            float a = t + 2, b = t + 1, d = t - 1, e = t - 2, f = t - 3;
            (w0, w1, w2) = (All(b * t * d * e * f / -120), All(a * t * d * e * f / 24), All(a * b * d * e * f / -12));
            (w3, w4, w5) = (All(a * b * t * e * f / 12), All(a * b * t * d * f / -24), All(a * b * t * d * e / 120));
        }

        [MethodImpl(Inline)]
        public Vector<float> Of(float[] values, int at, int step) =>
            MulAdd(values.At(at), w0, MulAdd(values.At(at + step), w1, values.At(at + (2 * step)) * w2))
            + MulAdd(values.At(at + (3 * step)), w3, MulAdd(values.At(at + (4 * step)), w4, values.At(at + (5 * step)) * w5));
    }
}
