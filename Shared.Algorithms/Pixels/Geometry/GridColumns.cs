using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Where each canvas column lies among a grid's cells, in vectors that one load and shuffle serve.</summary>
internal readonly struct GridColumns
{
    private readonly int[] firsts, picks;
    private readonly float[] shares;

    [MethodImpl(Kernel)]
    public GridColumns(Grid grid, Workspace workspace)
    {
        int width = grid.CanvasWidth + Count - 1;
        (Grid, firsts, picks, shares) = (grid, workspace.Array<int>(width / Count), workspace.Array<int>(width), workspace.Array<float>(width));
        for (int x = 0; x < width; x++)
        {
            (int cell, shares[x]) = Locate(x, grid.Step);
            if (x % Count == 0)
            {
                firsts[x / Count] = cell + 1;
            }

            picks[x] = cell + 1 - firsts[x / Count];
        }
    }

    public Grid Grid { get; }

    /// <summary>The cell whose centre is at or before a pixel (-1 before the first), and the share of the next one.</summary>
    [MethodImpl(Inline)]
    public static (int Cell, float Share) Locate(int pixel, int step)
    {
        (int cell, int rest) = Math.DivRem((2 * pixel) + 1 + step, 2 * step);
        return (cell - 1, rest / (2f * step));
    }

    /// <summary>The cells between the two rows that a canvas row lies between, with the first and the last repeated.</summary>
    /// <param name="start">With <paramref name="end"/>, the canvas columns for whose vectors the line is to be good.</param>
    [MethodImpl(Kernel)]
    public void Line(Plane cells, int y, int start, int end, float[] line)
    {
        (int row, float share) = Locate(y, Grid.Step);
        (float[] values, int width) = (cells.Data, cells.Width);
        (int upper, int lower) = (Math.Max(row, 0) * width, Math.Min(row + 1, cells.Height - 1) * width);
        for (int x = Math.Max(firsts[start / Count] - 1, 0), stop = Math.Min(firsts[(end - 1) / Count] + Count, width); x < stop; x += Count)
        {
            Prefetch(ref Unsafe.As<float, byte>(ref values[0]), sizeof(float) * (nint)(lower + width + x));
            line.Put(x + 1, Mix(values.At(upper + x), values.At(lower + x), All(share)));
        }

        (line[0], line[width + 1]) = (line[1], line[width]);
    }

    /// <param name="x">A multiple of <see cref="Count"/>.</param>
    [MethodImpl(Inline)]
    public Place At(int x) => new(firsts[(uint)x / (uint)Count], picks.At(x), shares.At(x));

    /// <summary>A vector of columns.</summary>
    public readonly struct Place(int first, Vector<int> picks, Vector<float> shares)
    {
        /// <summary>Interpolates a row of cells whose first and last are repeated.</summary>
        [MethodImpl(Inline)]
        public Vector<float> In(float[] line) => Mix(Pick(line.At(first), picks), Pick(line.At(first + 1), picks), shares);

        /// <summary>Whether <see cref="In"/> may be above a value anywhere. It is quicker.</summary>
        [MethodImpl(Inline)]
        public bool MayExceed(float[] line, float value) => Vector.GreaterThanAny(line.At(first + 1), All(value)) || line[first] > value;
    }
}
