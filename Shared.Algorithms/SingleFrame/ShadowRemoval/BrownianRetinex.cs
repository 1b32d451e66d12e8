using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Shadow removal by Retinex along Brownian paths (Finlayson, Hordley and Drew 2002; Steinmetz 2007, section 5.2).</summary>
/// <remarks>
/// One bundle of paths is followed from every pixel. A path carries its value unchanged across shadow edges, and each pixel takes
/// the mean of all paths through it. It reaches no deeper into a shadow than its paths are long.
/// </remarks>
/// <param name="Paths">Paths in the bundle.</param>
/// <param name="Depth">How often a path's segments are halved and bent; 0 gives straight paths.</param>
internal sealed record BrownianRetinex(int Paths = 20, int Depth = 3)
{
    /// <summary>Pixels: how far a path may end from its start, and how far a midpoint may be moved. Steinmetz's values for 256 by 192.</summary>
    private const float Reach = 128, Bend = 20;

    /// <summary>What to add to the picture; zero where no path came.</summary>
    /// <param name="edges">Above 0 where the light changes.</param>
    /// <param name="starts">Above 0 where paths start. Null starts them everywhere, which darkens the light as it lifts the shade.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LogImage Lift(LogImage picture, Plane edges, Plane? starts = null)
    {
        Vector3[] colours = picture.ToVectors();
        var sums = new Vector4[colours.Length];
        var random = new Random(0);
        for (int count = 0; count < Paths; count++)
        {
            List<(int X, int Y)> steps = [];
            Trace(Vector2.Zero, WithinDisc(Reach, random), Depth, random, steps);
            (int X, int Y)[] path = [.. steps];
            for (int start = 0; start < colours.Length; start++)
            {
                if (starts is null || starts.Data[start] > 0)
                {
                    Follow(path, start, colours, edges, sums);
                }
            }
        }

        return PixelVectors.Build(edges, i => sums[i].AsVector3() / MathF.Max(sums[i].W, 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Follow((int X, int Y)[] path, int start, Vector3[] colours, Plane edges, Vector4[] sums)
    {
        (int width, int height, float[] isEdge) = (edges.Width, edges.Height, edges.Data);
        (int top, int left) = Math.DivRem(start, width);
        Vector3 lift = default;
        int previous = start;
        foreach ((int dx, int dy) in path)
        {
            if ((uint)(left + dx) >= width || (uint)(top + dy) >= height)
            {
                return;
            }

            int pixel = start + (dy * width) + dx;
            if (isEdge[pixel] + isEdge[previous] > 0)
            {
                lift += colours[previous] - colours[pixel];
            }

            // Brighter than white means that the path has left a shadow through a gap in its edge: it starts afresh.
            lift = Vector3.ConditionalSelect(Vector3.GreaterThan(colours[pixel] + lift, Vector3.Zero), Vector3.Zero, lift);
            sums[pixel] += new Vector4(lift, 1);
            previous = pixel;
        }
    }

    private static Vector2 WithinDisc(float radius, Random random)
    {
        (float sin, float cos) = MathF.SinCos(MathF.Tau * random.NextSingle());
        return radius * MathF.Sqrt(random.NextSingle()) * new Vector2(cos, sin);
    }

    private static void Trace(Vector2 from, Vector2 to, int depth, Random random, List<(int X, int Y)> path)
    {
        if (depth > 0)
        {
            Vector2 middle = ((from + to) / 2) + WithinDisc(Bend, random);
            Trace(from, middle, depth - 1, random, path);
            Trace(middle, to, depth - 1, random, path);
            return;
        }

        int steps = (int)MathF.Ceiling(MathF.Max(MathF.Abs(to.X - from.X), MathF.Abs(to.Y - from.Y)));
        for (int step = 1; step <= steps; step++)
        {
            var point = Vector2.Round(Vector2.Lerp(from, to, (float)step / steps));
            path.Add(((int)point.X, (int)point.Y));
        }
    }
}
