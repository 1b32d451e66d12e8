using System.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Rejects dark patches whose borders are not those of shadows. A shadow left in does less harm than a thing bleached.</summary>
internal static class ShadowScreening
{
    /// <summary>The least mean trust along a border, by what else speaks for it. The rest may run along whatever casts the shadow.</summary>
    private const float TrustIfBoth = 0.2f, TrustIfSoft = 0.36f, TrustIfSunny = 0.5f;

    /// <summary>Units. A lens alone spreads an edge over about two.</summary>
    private const float LeastSoftness = 2.8f;

    /// <summary>Warmth per unit of strength that shows sun against sky.</summary>
    private const float LeastWarmth = 0.14f;

    /// <summary>Change of the invariant per unit of strength, beyond which the two lights are not both daylight.</summary>
    private const float MostTint = 0.08f;

    /// <summary>Log brightness. Direct sun at least doubles the light.</summary>
    private const float LeastSun = 0.7f;

    /// <summary>Log ratio of fine contrast. Shade flattens texture, so a dark side much rougher than the lit one is another surface.</summary>
    private const float MostRoughening = 0.5f;

    /// <summary>Trusted points per unit of the picture's mean side. One shadow needs this much border, or half if both soft and blue.</summary>
    private const float ConvincingLength = 0.22f;

    /// <summary>The outlines that pass, or none unless one of them is convincing.</summary>
    public static BorderPoint[][] Screen(BorderPoint[][] outlines, ShadeModel model, Plane picture)
    {
        float unit = ShadowBorder.UnitOf(picture);
        float[] evidence = Array.ConvertAll(outlines, points => Evidence(points, model, unit));
        return evidence.Any(length => length > ConvincingLength * MathF.Sqrt(picture.Area) / unit)
            ? [.. outlines.Where((_, i) => evidence[i] > 0)]
            : [];
    }

    private static float Evidence(BorderPoint[] points, ShadeModel model, float unit)
    {
        float trusted = points.Sum(point => point.Trust);
        Vector3 gain = model.ToAxes(points[0].Gain);
        bool soft = points.Sum(point => point.Trust * point.Softness) > LeastSoftness * unit * trusted;
        bool sunny = gain.Y > LeastWarmth * gain.X && gain.X > LeastSun && MathF.Abs(gain.Z) < MostTint * gain.X;
        bool roughened = points.Sum(point => point.Trust * point.TextureChange) < -MostRoughening * trusted;
        float leastTrust = !soft ? TrustIfSunny : sunny ? TrustIfBoth : TrustIfSoft;
        if (roughened || !ShadeModel.IsPossible(gain) || !(soft || sunny) || trusted < leastTrust * points.Length)
        {
            return 0;
        }

        return soft && sunny ? 2 * trusted : trusted;
    }
}
