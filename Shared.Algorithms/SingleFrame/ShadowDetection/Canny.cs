using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Canny's edge detector (1986).</summary>
internal static class Canny
{
    /// <summary>1 on edges one pixel wide, and 0 elsewhere.</summary>
    /// <param name="sigma">The blur, in pixels.</param>
    /// <param name="leastStep">The height of a sharp step that starts an edge. An edge goes on while it is half as steep.</param>
    public static Plane Edges(Plane plane, float sigma, float leastStep)
    {
        Plane smooth = Blur.Gaussian(plane, sigma);
        Plane slopes = Plane.From(plane.Width, plane.Height, (x, y) => smooth.GradientAt(new(x, y)).Length());
        float high = leastStep / MathF.Sqrt(2 * MathF.PI * (1 + (sigma * sigma)));
        Plane ridges = Plane.From(plane.Width, plane.Height, (x, y) =>
        {
            if (slopes[x, y] < high / 2)
            {
                return 0;
            }

            Vector2 here = new(x, y), across = smooth.GradientAt(here) / slopes[x, y];
            return slopes[x, y] >= slopes.Bilinear(here + across) && slopes[x, y] >= slopes.Bilinear(here - across) ? 1 : 0;
        });

        // Widened, so that diagonal neighbours belong to one chain.
        Segments chains = ridges.Dilated(1).Pieces();
        HashSet<int> strong = [.. Enumerable.Range(0, plane.Area).Where(i => ridges.Data[i] * slopes.Data[i] >= high).Select(i => chains.Labels[i])];
        return Plane.From(plane.Width, plane.Height, (x, y) => ridges[x, y] > 0 && strong.Contains(chains[x, y]) ? 1 : 0);
    }
}
