using System.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Matches luminance by its histogram, and chrominance by a Monge-Kantorovich map in each of three bands of luminance
/// (Seibold, 3.2.3 and 3.2.4, after Bonneel et al.). A colour here is (luminance, chrominance, chrominance) in any
/// space whose luminance spans about 0 to 1. It follows tone curves, and so also copies the target's share of shadow.
/// </summary>
internal sealed class LuminanceHistogramTransfer
{
    /// <summary>Shadows, middle tones and highlights, with equally many pixels.</summary>
    private const int Bands = 3;

    /// <summary>Quantiles that are paired, and knots of the curve through them.</summary>
    private const int Knots = 256;

    /// <summary>The width of the Gaussian that smooths the curve, as a share of the source's range; steps would show as contours.</summary>
    private const float Smoothing = 0.05f;

    /// <summary>A range of luminance below this is one level.</summary>
    private const float NarrowestRange = 1e-3f;

    private readonly float darkest, range;
    private readonly float[] curve;
    private readonly (float Middle, Matrix4x4 Map)[] bands;

    public LuminanceHistogramTransfer(IEnumerable<Vector3> source, IEnumerable<Vector3> target, ColourOutliers outliers)
    {
        Vector3[] from = [.. source.OrderBy(colour => colour.X)], to = [.. target.OrderBy(colour => colour.X)];
        (darkest, range) = (from[0].X, MathF.Max(from[^1].X - from[0].X, NarrowestRange));
        Vector2[] quantiles = [.. Enumerable.Range(0, Knots).Select(k => new Vector2(Quantile(from, k), Quantile(to, k)))];
        curve = [.. Enumerable.Range(0, Knots).Select(k => LocalLine(quantiles, darkest + (range * k / (Knots - 1)), Smoothing * range))];
        for (int k = 1; k < Knots; k++)
        {
            curve[k] = MathF.Max(curve[k], curve[k - 1]);
        }

        bands = [.. Enumerable.Range(0, Bands).Select(band => (
            from[((2 * band) + 1) * from.Length / (2 * Bands)].X,
            outliers.Fit(Chrominance(from, band), Chrominance(to, band), GaussianTransfer.ByMongeKantorovich)))];
    }

    public Vector3 Apply(Vector3 colour)
    {
        // Beyond the luminances that were sampled, the curve goes on with a slope of one.
        float within = Math.Clamp(colour.X, darkest, darkest + range), position = (within - darkest) / range * (Knots - 1);
        int knot = Math.Min((int)position, Knots - 2);
        float luminance = float.Lerp(curve[knot], curve[knot + 1], position - knot) + colour.X - within;

        int band = 0;
        while (band < Bands - 2 && colour.X > bands[band + 1].Middle)
        {
            band++;
        }

        float share = Math.Clamp((colour.X - bands[band].Middle) / MathF.Max(bands[band + 1].Middle - bands[band].Middle, NarrowestRange), 0, 1);
        Vector3 chrominance = colour with { X = 0 };
        Vector3 mixed = Vector3.Lerp(Vector3.Transform(chrominance, bands[band].Map), Vector3.Transform(chrominance, bands[band + 1].Map), share);
        return mixed with { X = luminance };
    }

    private static float Quantile(Vector3[] sorted, int knot) => sorted[(int)((knot + 0.5) / Knots * sorted.Length)].X;

    private static Vector3[] Chrominance(Vector3[] sorted, int band)
    {
        int first = band * sorted.Length / Bands, end = Math.Max((band + 1) * sorted.Length / Bands, first + 1);
        return Array.ConvertAll(sorted[first..end], colour => colour with { X = 0 });
    }

    /// <summary>A weighted line through the nearby points, which unlike a weighted mean does not flatten the curve's ends.</summary>
    private static float LocalLine(Vector2[] points, float at, float width)
    {
        double total = 0, x = 0, y = 0, xx = 0, xy = 0;
        foreach (Vector2 point in points)
        {
            double offset = point.X - at, weight = Math.Exp(-offset * offset / (2 * width * width));
            total += weight;
            (x, y) = (x + (weight * offset), y + (weight * point.Y));
            (xx, xy) = (xx + (weight * offset * offset), xy + (weight * offset * point.Y));
        }

        // Points all at one level leave the slope open, and it is then one.
        (x, y) = (x / total, y / total);
        double doubt = 0.01 * width * width, slope = ((xy / total) - (x * y) + doubt) / ((xx / total) - (x * x) + doubt);
        return (float)(y - (slope * x));
    }
}
