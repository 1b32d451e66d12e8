using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Separable smoothing. Edge pixels are repeated, and the target may be the source.</summary>
internal static class Blur
{
    /// <summary>The Gaussian is cut off at this many standard deviations, which loses 0.3% of its weight.</summary>
    private const float Reach = 3;

    public static Plane Gaussian(Plane source, float sigma)
    {
        var target = new Plane(source.Width, source.Height);
        Gaussian(source, target, sigma);
        return target;
    }

    /// <summary>Blurs by a standard deviation in pixels. The time grows with it: shrink first for a very wide blur.</summary>
    public static void Gaussian(Plane source, Plane target, float sigma)
    {
        var half = new float[(int)MathF.Ceiling(Reach * MathF.Max(sigma, 0)) + 1];
        half[0] = 1;
        for (int i = 1; i < half.Length; i++)
        {
            half[i] = MathF.Exp(-i * i / (2 * sigma * sigma));
        }

        Symmetric(source, target, half);
    }

    /// <summary>The mean over a square of side 2 × <paramref name="radius"/> + 1.</summary>
    public static void Box(Plane source, Plane target, int radius) => Symmetric(source, target, [.. Enumerable.Repeat(1f, radius + 1)]);

    public static Plane Box(Plane source, int radius, Workspace workspace)
    {
        Plane target = workspace.PlaneLike(source);
        Box(source, target, radius);
        return target;
    }

    /// <summary>A wide blur in little time: the means of blocks, blurred by <paramref name="sigma"/> blocks and enlarged again.</summary>
    /// <param name="step">A block's side: a power of two, 2 at least.</param>
    /// <param name="times">What each value is first multiplied by, if anything.</param>
    public static Plane Broad(Plane source, int step, float sigma, Workspace workspace, Plane? times = null)
    {
        using var scratch = new Workspace();
        Plane blocks = PushPull.Shrink(source, step, scratch, times);
        Gaussian(blocks, blocks, sigma);
        return Enlarger.Enlarge(new(source.Width, source.Height, step), blocks, workspace);
    }

    /// <param name="half">The kernel from its centre outwards, in any scale.</param>
    private static void Symmetric(Plane source, Plane target, float[] half)
    {
        float sum = (2 * half.Sum()) - half[0];
        Separable.Apply(source, target, half.Length - 1, new Weighted(Array.ConvertAll(half, weight => weight / sum)));
    }

    private readonly struct Weighted(float[] half) : Separable.ITaps
    {
        [MethodImpl(Inline)]
        public Vector<float> Weight(int distance) => All(half[distance]);

        [MethodImpl(Inline)]
        public Vector<float> Centre(Vector<float> value, Vector<float> weight) => value * weight;

        [MethodImpl(Inline)]
        public Vector<float> Add(Vector<float> soFar, Vector<float> before, Vector<float> after, Vector<float> weight) => MulAdd(before + after, weight, soFar);
    }
}
