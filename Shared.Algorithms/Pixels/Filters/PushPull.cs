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
        Weigh(values, known, values);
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
    public static Plane Shrink(Plane values, int step, Workspace workspace)
    {
        using var scratch = new Workspace();
        return Halve(step == 2 ? values : Shrink(values, step / 2, scratch), workspace);
    }

    /// <param name="shares">The means of <paramref name="known"/> in the blocks.</param>
    private static Plane Coarse(Plane values, Plane known, Plane shares, int step, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane weighted = scratch.PlaneLike(values);
        Weigh(values, known, weighted);
        weighted = Shrink(weighted, step, workspace);
        FillWeighted(weighted, shares);
        return weighted;
    }

    [MethodImpl(Kernel)]
    private static void Weigh(Plane values, Plane known, Plane weighted)
    {
        for (int i = 0; i < values.Area; i += Count)
        {
            weighted.Put(i, values.At(i) * known.At(i));
        }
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

    [MethodImpl(Kernel)]
    private static Plane Halve(Plane source, Workspace workspace)
    {
        Plane half = workspace.Plane((source.Width + 1) / 2, (source.Height + 1) / 2);
        for (int y = 0, width = source.Width; y < half.Height; y++)
        {
            int upper = 2 * y * width, lower = Math.Min((2 * y) + 1, source.Height - 1) * width;

            [MethodImpl(Inline)]
            Vector<float> Pairs(int x) => source.At(upper + x) + source.At(lower + x) + source.At(upper + x + 1) + source.At(lower + x + 1);

            for (int x = 0; x < half.Width; x += Count)
            {
                // Narrowing 64-bit lanes keeps every other float.
                Vector<uint> even = Vector.Narrow(Vector.AsVectorUInt64(Pairs(2 * x)), Vector.AsVectorUInt64(Pairs((2 * x) + Count)));
                half.Put((y * half.Width) + x, Vector.AsVectorSingle(even) * 0.25f);
            }

            if (width % 2 == 1)
            {
                half[half.Width - 1, y] = (source.Data[upper + width - 1] + source.Data[lower + width - 1]) / 2;
            }
        }

        return half;
    }
}
