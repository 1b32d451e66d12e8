using System.Numerics;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Grey world on the pixels to either side of thinned chrominance edges, after section 2.6.4 of the 2014 CTU Prague
/// thesis on automatic white balance. A surface counts by its outline and not its area, so foliage outvotes a wall.
/// </summary>
internal static class EdgeBasedBalance
{
    /// <summary>The size at which edges are sought: in more pixels, they are mostly colour noise.</summary>
    private const int WorkingPixels = 200_000;

    /// <summary>The share of all pixels whose chrominance gradient is too weak to be an edge.</summary>
    private const float WeakShare = 0.8f;

    /// <summary>Pixels from an edge to its reference pixels, which must lie outside the mixed ones.</summary>
    private const int Reach = 2;

    /// <summary>Null for a picture without unclipped colour edges.</summary>
    public static Vector3? Estimate(LinearImage original)
    {
        LinearImage image = original.Within(WorkingPixels);
        int width = image.Width, height = image.Height;
        Plane clipped = Reduction.Share(original, colour => colour.Largest() >= Highlights.Clipped, image);
        Vector2[] chroma = [.. Enumerable.Range(0, width * height).Select(i => ZoneSystem.Chroma(image.At(i).Encoded()))];
        var strength = new Plane(width, height);
        int[] normals = new int[width * height];
        int[] inner = [.. Enumerable.Range(0, width * height)
            .Where(i => Math.Min(i % width, i / width) >= Reach && i % width < width - Reach && i / width < height - Reach)];
        foreach (int i in inner)
        {
            float across = Prewitt(chroma, i, 1, width), down = Prewitt(chroma, i, width, 1);
            (strength.Data[i], normals[i]) = (across + down, across >= down ? 1 : width);
        }

        float weak = Quantile.Of(strength.Pixels.ToArray(), WeakShare);
        List<Vector3> references = [];
        foreach (int i in inner)
        {
            int before = i - (Reach * normals[i]), after = i + (Reach * normals[i]);
            bool isRidge = strength.Data[i] > strength.Data[i - normals[i]] && strength.Data[i] >= strength.Data[i + normals[i]];
            if (isRidge && strength.Data[i] > weak && clipped.Data[before] + clipped.Data[after] == 0)
            {
                references.Add(image.At(before) + image.At(after));
            }
        }

        return references.Count > 0 ? GreyWorld.Estimate(references) : null;
    }

    private static float Prewitt(Vector2[] chroma, int pixel, int step, int side)
    {
        Vector2 Three(int middle) => chroma[middle - side] + chroma[middle] + chroma[middle + side];
        return Vector2.Sum(Vector2.Abs(Three(pixel + step) - Three(pixel - step)));
    }
}
