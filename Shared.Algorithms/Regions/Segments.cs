using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Regions;

namespace Evenlight.Algorithms;

/// <summary>A picture divided into connected regions.</summary>
public sealed class Segments
{
    internal Segments(int width, int height, DisjointSets pixels)
        : this(width, height, pixels.Number(), pixels.Count)
    {
    }

    private Segments(int width, int height, int[] labels, int count) => (Width, Height, Labels, Count) = (width, height, labels, count);

    /// <summary>Pixels per row.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The number of regions.</summary>
    public int Count { get; }

    /// <summary>Each pixel's region, row after row.</summary>
    internal int[] Labels { get; }

    /// <summary>The region, from 0 to <see cref="Count"/> - 1, of the pixel in column <paramref name="x"/> of row <paramref name="y"/>.</summary>
    public int this[int x, int y] => Labels[(y * Width) + x];

    /// <summary>The regions that result from joining each pair of side-by-side pixels that <paramref name="belongTogether"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static Segments Connect(int width, int height, Func<int, int, bool> belongTogether)
    {
        var sets = new DisjointSets(width * height);
        for (int y = 0, i = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++, i++)
            {
                if (x > 0 && belongTogether(i - 1, i))
                {
                    sets.Join(i - 1, i);
                }

                if (y > 0 && belongTogether(i - width, i))
                {
                    sets.Join(i - width, i);
                }
            }
        }

        return new(width, height, sets);
    }

    /// <summary>Pixels per region.</summary>
    internal int[] Areas()
    {
        int[] areas = new int[Count];
        foreach (int label in Labels)
        {
            areas[label]++;
        }

        return areas;
    }

    /// <summary>The mean of a value per pixel over each region.</summary>
    internal Vector3[] Means(Vector3[] values)
    {
        var sums = new Vector3[Count];
        for (int i = 0; i < Labels.Length; i++)
        {
            sums[Labels[i]] += values[i];
        }

        return [.. sums.Zip(Areas(), (sum, area) => sum / area)];
    }

    /// <summary>Calls <paramref name="visit"/> with each pair of side-by-side pixels that lie in different regions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void ForEachBorder(Action<int, int> visit)
    {
        for (int y = 0, i = 0; y < Height; y++)
        {
            for (int x = 0; x < Width; x++, i++)
            {
                if (x > 0 && Labels[i - 1] != Labels[i])
                {
                    visit(i - 1, i);
                }

                if (y > 0 && Labels[i - Width] != Labels[i])
                {
                    visit(i - Width, i);
                }
            }
        }
    }

    /// <summary>Merges each region under <paramref name="minimumArea"/> pixels into the neighbour nearest in mean colour.</summary>
    internal Segments WithoutSmall(int minimumArea, Vector3[] colours)
    {
        Segments current = this;

        // Smallest first: otherwise specks would chain the regions around them together before those have their true colour.
        for (int limit = Math.Min(4, minimumArea); ; limit = Math.Min(2 * limit, minimumArea))
        {
            Segments merged = current.MergeOnce(limit, colours);
            if (limit == minimumArea && merged.Count == current.Count)
            {
                return merged;
            }

            current = merged;
        }
    }

    private Segments MergeOnce(int minimumArea, Vector3[] colours)
    {
        int[] areas = Areas();
        Vector3[] means = Means(colours);
        (int Region, float Distance)[] nearest = [.. Enumerable.Range(0, Count).Select(region => (region, float.PositiveInfinity))];
        ForEachBorder((first, second) =>
        {
            Offer(Labels[first], Labels[second]);
            Offer(Labels[second], Labels[first]);
        });

        var sets = new DisjointSets(Count);
        for (int region = 0; region < Count; region++)
        {
            sets.Join(region, nearest[region].Region);
        }

        int[] numbers = sets.Number();
        return new(Width, Height, Array.ConvertAll(Labels, label => numbers[label]), sets.Count);

        void Offer(int region, int neighbour)
        {
            float distance = Vector3.DistanceSquared(means[region], means[neighbour]);
            if (areas[region] < minimumArea && distance < nearest[region].Distance)
            {
                nearest[region] = (neighbour, distance);
            }
        }
    }
}
