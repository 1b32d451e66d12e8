using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Land's assumption that something reflects all of each channel (max-RGB). It fails without a white or bright surfaces.</summary>
internal static class WhitePatch
{
    /// <summary>The quantile that stands for the maximum, so that hot pixels and glints do not decide.</summary>
    private const float Brightest = 0.995f;

    public static Vector3 Estimate(IReadOnlyList<Vector3> colours) => ColourVectors.Quantiles([.. colours], Brightest);
}
