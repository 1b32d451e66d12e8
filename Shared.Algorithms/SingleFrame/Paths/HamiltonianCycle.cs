using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Regions;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Random closed paths through every pixel of a grid (Fredembach 2006, section 5.4).</summary>
/// <remarks>
/// The pixels are grouped into cells of two by two, and the cycle is the walk around a random spanning tree of the cells.
/// The tree's edges are shuffled rather than sorted, so the time is linear but for union-find's slowly growing factor.
/// </remarks>
internal static class HamiltonianCycle
{
    private const int Right = 0;
    private const int Down = 1;

    /// <summary>Pixel indices in order of visit. Each is beside the one before, and the last is beside the first.</summary>
    /// <remarks>Where a side is odd, the pixels of the last row or column are visited more than once.</remarks>
    /// <param name="isLastResort">
    /// Given the top left pixels of two adjacent cells, whether to link them only where nothing else connects them. The cycle then
    /// passes each border made of such links through one opening at most.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Create(int width, int height, Random random, Func<int, int, bool>? isLastResort = null)
    {
        int columns = (width + 1) / 2, rows = (height + 1) / 2;
        bool[] links = SpanningTree(columns, rows, width, random, isLastResort);
        int[] cycle = new int[4 * columns * rows];
        for (int step = 0, x = 0, y = 0; step < cycle.Length; step++)
        {
            cycle[step] = (Math.Min(y, height - 1) * width) + Math.Min(x, width - 1);

            // Anticlockwise around the cell, turning off wherever a link of the tree is in the way.
            int cell = (y / 2 * columns) + (x / 2);
            (x, y) = (x & 1, y & 1) switch
            {
                (0, 0) => x > 0 && links[(2 * (cell - 1)) + Right] ? (x - 1, y) : (x, y + 1),
                (0, _) => links[(2 * cell) + Down] ? (x, y + 1) : (x + 1, y),
                (_, 1) => links[(2 * cell) + Right] ? (x + 1, y) : (x, y - 1),
                _ => y > 1 && links[(2 * (cell - columns)) + Down] ? (x, y - 1) : (x - 1, y),
            };
        }

        return cycle;
    }

    /// <summary>For each cell, whether it is linked to the right and whether downwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool[] SpanningTree(int columns, int rows, int width, Random random, Func<int, int, bool>? isLastResort)
    {
        bool[] links = new bool[2 * columns * rows];
        int[] order = [.. Enumerable.Range(0, links.Length)];
        random.Shuffle(order);
        var sets = new DisjointSets(columns * rows);
        List<int> deferred = [];
        foreach (int link in order)
        {
            (int row, int column) = Math.DivRem(link / 2, columns);
            bool down = (link & 1) == Down;
            if (down ? row == rows - 1 : column == columns - 1)
            {
                continue;
            }

            int pixel = 2 * ((row * width) + column);
            if (isLastResort?.Invoke(pixel, pixel + (down ? 2 * width : 2)) == true)
            {
                deferred.Add(link);
            }
            else
            {
                Add(link);
            }
        }

        deferred.ForEach(Add);
        return links;

        void Add(int link) => links[link] = sets.Join(link / 2, (link / 2) + ((link & 1) == Down ? columns : 1));
    }
}
