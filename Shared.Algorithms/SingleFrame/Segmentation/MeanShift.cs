using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Regions;

namespace Evenlight.Algorithms;

/// <summary>Mean-shift segmentation (Comaniciu and Meer 2002) with flat kernels.</summary>
/// <remarks>The cost per pixel is some hundreds of operations: give it a picture of a few hundred pixels across.</remarks>
public static class MeanShift
{
    /// <summary>Pixels. Half the side of the spatial window.</summary>
    private const int Reach = 4;

    /// <summary>Few pixels still move after this many steps.</summary>
    private const int MostSteps = 5;

    /// <summary>CIE76 units: a few noticeable differences, so that noise and fine texture do not split a surface.</summary>
    private const float LabBandwidth = 6;

    /// <summary>Divides a picture into regions of like colour, none smaller than <paramref name="minimumArea"/> pixels.</summary>
    public static Segments Segment(LinearImage image, int minimumArea = 20)
    {
        ArgumentNullException.ThrowIfNull(image);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(minimumArea);
        Vector3[] colours = Array.ConvertAll(image.ToVectors(), colour => Lab.FromLinear(colour) / LabBandwidth);
        return Group(Filter(colours, image.Width, Cores.One), image.Width, minimumArea);
    }

    /// <summary>Replaces each colour by the mode that it climbs to. Colours are in units of the bandwidth.</summary>
    internal static Vector3[] Filter(Vector3[] colours, int width, Cores cores)
    {
        int height = colours.Length / width;
        var modes = new Vector3[colours.Length];
        cores.For(height, y =>
        {
            for (int x = 0; x < width; x++)
            {
                modes[(y * width) + x] = Climb(colours, width, height, x, y);
            }
        });
        return modes;
    }

    /// <summary>Grows regions of modes that lie within half a bandwidth of the region's first, so that none can creep up a gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static Segments Group(Vector3[] modes, int width, int minimumArea)
    {
        int height = modes.Length / width;
        var sets = new DisjointSets(modes.Length);
        bool[] taken = new bool[modes.Length];
        var frontier = new Stack<int>();
        for (int seed = 0; seed < modes.Length; seed++)
        {
            Take(seed, seed);
            while (frontier.TryPop(out int pixel))
            {
                (int y, int x) = Math.DivRem(pixel, width);
                Take(seed, x > 0 ? pixel - 1 : pixel);
                Take(seed, x < width - 1 ? pixel + 1 : pixel);
                Take(seed, y > 0 ? pixel - width : pixel);
                Take(seed, y < height - 1 ? pixel + width : pixel);
            }
        }

        return new Segments(width, height, sets).WithoutSmall(minimumArea, modes);

        void Take(int seed, int pixel)
        {
            if (!taken[pixel] && Vector3.DistanceSquared(modes[seed], modes[pixel]) < 0.25f)
            {
                taken[pixel] = true;
                sets.Join(seed, pixel);
                frontier.Push(pixel);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector3 Climb(Vector3[] colours, int width, int height, int x, int y)
    {
        Vector3 mode = colours[(y * width) + x];
        for (int step = 0; step < MostSteps; step++)
        {
            Vector3 sum = default;
            int count = 0, sumX = 0, sumY = 0;
            int left = Math.Max(x - Reach, 0), right = Math.Min(x + Reach, width - 1), bottom = Math.Min(y + Reach, height - 1);
            for (int row = Math.Max(y - Reach, 0); row <= bottom; row++)
            {
                for (int column = left; column <= right; column++)
                {
                    // Without a branch, which texture would make unpredictable.
                    Vector3 colour = colours[(row * width) + column];
                    int near = Vector3.DistanceSquared(colour, mode) < 1 ? 1 : 0;
                    sum += colour * near;
                    count += near;
                    sumX += column * near;
                    sumY += row * near;
                }
            }

            if (count == 0)
            {
                break;
            }

            Vector3 previous = mode;
            (mode, x, y) = (sum / count, (sumX + (count / 2)) / count, (sumY + (count / 2)) / count);
            if (Vector3.DistanceSquared(mode, previous) < 0.003f)
            {
                break;
            }
        }

        return mode;
    }
}
