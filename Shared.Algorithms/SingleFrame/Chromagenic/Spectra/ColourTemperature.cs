using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Correlated colour temperature: that of the nearest black body in the CIE 1960 (u, v) diagram,
/// from 1,000 to 50,000 K. It says little about a light far from the Planckian locus, such as a green one.
/// </summary>
internal static class ColourTemperature
{
    /// <summary>Steps of equal reciprocal temperature look equal; between steps of this size the locus is all but straight.</summary>
    private const int MiredStep = 5, LeastMired = 20, MostMired = 1000;

    private static readonly Vector2[] Locus =
    [
        .. Enumerable.Range(0, ((MostMired - LeastMired) / MiredStep) + 1)
            .Select(step => Chromaticity(CieObserver.Xyz.Response(Spectrum.Planckian(1e6 / (LeastMired + (step * MiredStep)))))),
    ];

    public static double OfSpectrum(Spectrum light) => OfXyz(CieObserver.Xyz.Response(light));

    public static double OfLinearSrgb(Vector3 rgb) => OfXyz(new(
        Vector3.Dot(rgb, new(0.4124564f, 0.3575761f, 0.1804375f)),
        Srgb.Luminance(rgb.X, rgb.Y, rgb.Z),
        Vector3.Dot(rgb, new(0.0193339f, 0.1191920f, 0.9503041f))));

    public static double OfXyz(Vector3 xyz)
    {
        Vector2 colour = Chromaticity(xyz);
        (float Distance, float Step) NearestOn(int segment)
        {
            Vector2 start = Locus[segment], along = Locus[segment + 1] - start;
            float share = Math.Clamp(Vector2.Dot(colour - start, along) / along.LengthSquared(), 0, 1);
            return (Vector2.Distance(colour, start + (share * along)), segment + share);
        }

        return 1e6 / (LeastMired + (MiredStep * Enumerable.Range(0, Locus.Length - 1).Min(NearestOn).Step));
    }

    private static Vector2 Chromaticity(Vector3 xyz) => new Vector2(4 * xyz.X, 6 * xyz.Y) / (xyz.X + (15 * xyz.Y) + (3 * xyz.Z));
}
