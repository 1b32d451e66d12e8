using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Where the true shadows are, for scoring a removal (Steinmetz 2007, section 7.4.1). Both planes hold 0 and 1.</summary>
/// <param name="Edge">The band around the shadows' outlines.</param>
/// <param name="Inside">Shadow that is not in that band.</param>
internal sealed record ShadowZones(Plane Edge, Plane Inside)
{
    /// <summary>Pixels from the middle of Steinmetz's 7 by 7 structuring element to its side.</summary>
    private const int Radius = 3;

    /// <summary>Pixels. Her blur before edge detection, wide enough to give one edge per penumbra.</summary>
    private const float Sigma = 3.7f;

    /// <summary>Log brightness: about a fifth of the light. A ratio, where she takes a difference, so that exposure does not matter.</summary>
    private const float LeastShadow = 0.25f;

    /// <summary>From two shots of one surface, best a plain one, without and with the shadow.</summary>
    public static ShadowZones FromShots(LinearImage lit, LinearImage shadowed)
    {
        Plane loss = lit.Green.Combine(shadowed.Green, (before, after) =>
            MathF.Log((MathF.Max(before, 0) + LogChromaticity.Floor) / (MathF.Max(after, 0) + LogChromaticity.Floor)));
        Plane edge = Canny.Edges(loss, Sigma, 2 * LeastShadow).Dilated(Radius).Closed(Radius);
        return new(edge, Blur.Gaussian(loss, 1).Above(LeastShadow).Or(edge).Closed(Radius).Without(edge));
    }

    /// <summary>From a mask in which shadow is above 0.5.</summary>
    public static ShadowZones FromMask(Plane mask)
    {
        Plane shadow = mask.Above(0.5f), inside = shadow.Eroded(Radius);
        return new(shadow.Dilated(Radius).Without(inside), inside);
    }

    /// <summary>The zones of two frames together, for scoring one picture made from a sequence.</summary>
    public ShadowZones Union(ShadowZones other) => new(Edge.Or(other.Edge), Inside.Or(other.Inside).Without(Edge.Or(other.Edge)));
}
