using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// After section 2.6.5 of the 2014 CTU Prague thesis on automatic white balance, as far as its formulas are legible.
/// The range is cut into Adams's eleven zones. Pixels whose chrominance is near the mean are taken for greys under the
/// cast, "near" widening with each zone that the mean lies from the neutral zone V; the brighter of them give the light.
/// Like grey world, it takes a dominant colour for a cast.
/// </summary>
internal static class ZoneSystem
{
    private const float Zone = 1f / 11;

    /// <summary>The darkest share of the candidates, left out because their colour is mostly noise and flare.</summary>
    private const double DarkShare = 0.1;

    /// <summary>Cb and Cr of ITU-R BT.601, about zero.</summary>
    public static Vector2 Chroma(Vector3 encoded)
    {
        float luma = Vector3.Dot(encoded, new(0.299f, 0.587f, 0.114f));
        return new((encoded.Z - luma) / 1.772f, (encoded.X - luma) / 1.402f);
    }

    public static Vector3 Estimate(IReadOnlyList<Vector3> colours)
    {
        Vector2[] chroma = [.. colours.Select(colour => Chroma(colour.Encoded()))];
        Vector2 mean = new(chroma.Average(value => value.X), chroma.Average(value => value.Y));
        Vector2[] distances = Array.ConvertAll(chroma, value => Vector2.Abs(value - mean));
        var spread = Vector2.SquareRoot(new(distances.Average(d => d.X * d.X), distances.Average(d => d.Y * d.Y)));
        Vector2 zonesOut = Vector2.Max(Vector2.Abs(mean) - new Vector2(Zone / 2), Vector2.Zero) / Zone;
        Vector2 near = spread * (Vector2.One + zonesOut);

        Vector3[] greys = [.. colours.Where((_, i) => distances[i].X <= near.X && distances[i].Y <= near.Y).OrderBy(ColourVectors.Luminance)];
        return greys.Length == 0 ? colours.Mean() : greys.Skip((int)(DarkShare * greys.Length)).Mean();
    }
}
