using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// Fills holes smoothly from what is known around them, through a pyramid (Gortler et al. 1996, "The Lumigraph").
/// It takes linear time whatever the size of the holes, and does not continue edges.
/// </summary>
internal static class PushPull
{
    /// <param name="values">Changed in place: kept where <paramref name="known"/> is 1, replaced where it is 0. All 0 if nothing is known.</param>
    public static void Fill(Plane values, Plane known)
    {
        values.Fill(i => values.At(i) * known.At(i));
        FillWeighted(values, known);
    }

    /// <summary>The mean of the known values in blocks of <paramref name="step"/> pixels, with empty blocks filled.</summary>
    public static Plane Coarse(Plane values, Plane known, int step, Workspace workspace)
    {
        using var scratch = new Workspace();
        return Coarse(values, known, Shrink(known, step, scratch), step, workspace);
    }

    /// <inheritdoc cref="Coarse(Plane, Plane, int, Workspace)"/>
    public static Opponent Coarse(Opponent values, Plane known, int step, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane shares = Shrink(known, step, scratch);
        return Opponent.From(axis => Coarse(values[axis], known, shares, step, workspace));
    }

    /// <summary>The same, enlarged again to the size of <paramref name="values"/>.</summary>
    public static Plane Nearby(Plane values, Plane known, int step, Workspace workspace) =>
        Enlarger.Enlarge(new(values.Width, values.Height, step), Coarse(values, known, step, workspace), workspace);

    /// <summary>The means of blocks whose side is a power of two, 2 at least.</summary>
    /// <param name="times">What each value is first multiplied by, if anything.</param>
    public static Plane Shrink(Plane values, int step, Workspace workspace, Plane? times = null)
    {
        using var scratch = new Workspace();
        return step == 2 ? Halve(values, workspace, times) : Halve(Shrink(values, step / 2, scratch, times), workspace);
    }

    /// <param name="shares">The means of <paramref name="known"/> in the blocks.</param>
    private static Plane Coarse(Plane values, Plane known, Plane shares, int step, Workspace workspace)
    {
        Plane weighted = Shrink(values, step, workspace, known);
        FillWeighted(weighted, shares);
        return weighted;
    }

    [MethodImpl(Kernel)]
    private static void FillWeighted(Plane weighted, Plane weights)
    {
        if (weighted.Area == 1)
        {
            weighted[0, 0] /= MathF.Max(weights[0, 0], 1e-20f);
            return;
        }

        using var workspace = new Workspace();
        Plane coarse = Halve(weighted, workspace), coarseWeights = Halve(weights, workspace);
        Concentrate(coarse, coarseWeights);
        FillWeighted(coarse, coarseWeights);
        var enlarger = new Enlarger(new(new(weighted.Width, weighted.Height, 2), workspace), coarse, workspace);
        float[] line = workspace.Array<float>(weighted.Width);
        for (int y = 0, width = weighted.Width; y < weighted.Height; y++)
        {
            Enlarger.Row around = enlarger.MoveTo(y);
            for (int x = 0, i = y * width; x < width; x += Count, i += Count)
            {
                line.Put(x, MulAdd(All(1) - weights.At(i), around.At(x), weighted.At(i)));
            }

            line.AsSpan(0, width).CopyTo(weighted.Row(y));
        }
    }

    /// <summary>Half of a cell's pixels are enough to know it, so that values reach inwards from a hole's nearest rim.</summary>
    [MethodImpl(Kernel)]
    private static void Concentrate(Plane weighted, Plane weights)
    {
        for (int i = 0; i < weighted.Area; i += Count)
        {
            Vector<float> boost = All(1) / Max(weights.At(i), All(0.5f));
            weighted.Put(i, weighted.At(i) * boost);
            weights.Put(i, weights.At(i) * boost);
        }
    }

    /// <summary>The means of blocks of 2 × 2, each value times its weight if there are weights. An odd edge is repeated.</summary>
    [MethodImpl(Kernel)]
    private static unsafe Plane Halve(Plane source, Workspace workspace, Plane? weights = null)
    {
        (int width, int height) = (source.Width, source.Height);
        Plane half = workspace.Plane((width + 1) / 2, (height + 1) / 2);
        fixed (float* values = source.Data, factors = weights?.Data, means = half.Data)
        {
            for (nint y = 0, count = half.Width; y < half.Height; y++)
            {
                nint upper = 2 * y * width, lower = Math.Min((2 * y) + 1, height - 1) * width;
                float* first = values + upper, second = values + lower, to = means + (y * count);
                if (factors is null)
                {
                    for (nint x = 0; x < count; x += Count)
                    {
                        Vector<float>* a = (Vector<float>*)(first + (2 * x)), b = (Vector<float>*)(second + (2 * x));
                        (SumPairs(a[0] + b[0], a[1] + b[1]) * 0.25f).Store(to + x);
                    }
                }
                else
                {
                    for (nint x = 0; x < count; x += Count)
                    {
                        Vector<float>* a = (Vector<float>*)(first + (2 * x)), b = (Vector<float>*)(second + (2 * x));
                        Vector<float>* p = (Vector<float>*)(factors + upper + (2 * x)), q = (Vector<float>*)(factors + lower + (2 * x));
                        (SumPairs(MulAdd(a[0], p[0], b[0] * q[0]), MulAdd(a[1], p[1], b[1] * q[1])) * 0.25f).Store(to + x);
                    }
                }

                if (width % 2 == 1)
                {
                    (float above, float below) = factors is null ? (1, 1) : (factors[upper + width - 1], factors[lower + width - 1]);
                    to[count - 1] = ((first[width - 1] * above) + (second[width - 1] * below)) / 2;
                }
            }
        }

        return half;
    }
}
