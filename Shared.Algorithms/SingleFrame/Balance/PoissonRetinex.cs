using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Land's Retinex as the Poisson equation of Morel, Petro and Sbert: in each channel, weak log gradients are light and
/// are dropped; the rest are integrated, and the brightest result is white. Soft edges are lost with the shading.
/// </summary>
internal static class PoissonRetinex
{
    /// <summary>Added to linear light before the logarithm, so that noise in the blacks makes no edges.</summary>
    private const float Floor = 0.003f;

    /// <summary>Light changes by at most this many natural log units over the longer side, and an edge is steeper.</summary>
    private const float SteepestLight = 8;

    /// <summary>Log units per pixel above which a step is an edge, however small the picture.</summary>
    private const float SureEdge = 0.05f;

    /// <param name="sample">The pixels among which white is sought.</param>
    public static LinearImage Apply(LinearImage image, int[] sample)
    {
        float threshold = MathF.Min(SteepestLight / Math.Max(image.Width, image.Height), SureEdge);
        float Edge(float step) => MathF.Abs(step) > threshold ? step : 0;
        LogImage log = image.ToLog(Floor);
        foreach (Plane channel in new[] { log.Red, log.Green, log.Blue })
        {
            (Plane dx, Plane dy) = Poisson.Gradient(channel);
            Poisson.Solve(dx.Map(Edge), dy.Map(Edge), channel, Cores.All);
        }

        System.Numerics.Vector3 white = WhitePatch.Estimate(Array.ConvertAll(sample, log.At));
        return LogImage.From(c => log[c].Map(value => value - white[c])).ToLinear(Floor);
    }
}
