using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Regions;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>Segmentation by sequential labelling along random Hamiltonian cycles (Fredembach 2006, section 6.1).</summary>
/// <remarks>
/// Successive pixels join when their ratio is near 1 in every channel. Faster than <see cref="MeanShift"/>, but regions leak
/// through soft edges.
/// </remarks>
public static class PathSegmentation
{
    /// <summary>The largest |a - b| / (a + b) within a surface, as the thesis found it.</summary>
    private const float RatioLimit = 0.035f;

    /// <summary>Linear light added to every value, so that noise near black does not count as a ratio.</summary>
    private const float Floor = 0.01f;

    /// <summary>Divides a picture into regions of like colour, none smaller than <paramref name="minimumArea"/> pixels.</summary>
    /// <param name="paths">How many cycles to follow. Each compares about half of the side-by-side pixels.</param>
    public static Segments Segment(LinearImage image, int minimumArea = 20, int paths = 6)
    {
        ArgumentNullException.ThrowIfNull(image);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(minimumArea);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(paths);
        Vector3[] colours = image.ToVectors();
        var sets = new DisjointSets(colours.Length);
        var random = new Random(0);
        for (int path = 0; path < paths; path++)
        {
            JoinAlong(HamiltonianCycle.Create(image.Width, image.Height, random), colours, sets);
        }

        return new Segments(image.Width, image.Height, sets).WithoutSmall(minimumArea, Array.ConvertAll(colours, Vector3.SquareRoot));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void JoinAlong(int[] cycle, Vector3[] colours, DisjointSets sets)
    {
        int previous = cycle[^1];
        foreach (int pixel in cycle)
        {
            Vector3 first = colours[previous], second = colours[pixel];
            if (Vector3.LessThanOrEqualAll(Vector3.Abs(first - second), RatioLimit * (first + second + new Vector3(2 * Floor))))
            {
                sets.Join(previous, pixel);
            }

            previous = pixel;
        }
    }
}
