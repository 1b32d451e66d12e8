using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Interpolates a grid's cells bilinearly to canvas rows, one at a time, so that no full-size plane exists.</summary>
internal sealed class Enlarger
{
    private readonly Grid grid;
    private readonly Plane cells;
    private readonly Columns columns;
    private readonly float[] padded;
    private float[] upper, lower;
    private int upperRow = int.MinValue;

    public Enlarger(Columns columns, Plane cells, Workspace workspace)
    {
        (grid, this.columns, this.cells) = (columns.Grid, columns, cells);
        padded = workspace.Array<float>(grid.Width + 2);
        upper = workspace.Array<float>(grid.CanvasWidth);
        lower = workspace.Array<float>(grid.CanvasWidth);
    }

    public static Plane Enlarge(Grid grid, Plane cells, Workspace workspace)
    {
        Plane canvas = workspace.Plane(grid.CanvasWidth, grid.CanvasHeight);
        Enlarge(grid, cells, canvas);
        return canvas;
    }

    /// <summary>Fills a plane of the canvas's size.</summary>
    [MethodImpl(Kernel)]
    public static void Enlarge(Grid grid, Plane cells, Plane canvas)
    {
        using var workspace = new Workspace();
        var enlarger = new Enlarger(new Columns(grid, workspace), cells, workspace);
        for (int y = 0; y < canvas.Height; y++)
        {
            Row row = enlarger.MoveTo(y);
            for (int x = 0; x < canvas.Width; x += Count)
            {
                canvas.Put((y * canvas.Width) + x, row.At(x));
            }
        }
    }

    /// <summary>Quickest from the top down. The row is good until the next move.</summary>
    [MethodImpl(Kernel)]
    public Row MoveTo(int y)
    {
        (int row, float share) = Locate(y, grid.Step);
        if (row != upperRow)
        {
            (upper, lower) = (lower, upper);
            if (row != upperRow + 1)
            {
                Stretch(row, upper);
            }

            Stretch(row + 1, lower);
            upperRow = row;
        }

        return new(upper, lower, share);
    }

    /// <summary>The cell whose centre is at or before a pixel (-1 before the first), and the share of the next one.</summary>
    [MethodImpl(Inline)]
    private static (int Cell, float Share) Locate(int pixel, int step)
    {
        (int cell, int rest) = Math.DivRem((2 * pixel) + 1 + step, 2 * step);
        return (cell - 1, rest / (2f * step));
    }

    [MethodImpl(Kernel)]
    private void Stretch(int row, float[] target)
    {
        Span<float> source = cells.Row(Math.Clamp(row, 0, cells.Height - 1));
        source.CopyTo(padded.AsSpan(1));
        (padded[0], padded[source.Length + 1]) = (source[0], source[^1]);
        ref float from = ref padded[0], to = ref target[0], shares = ref columns.Shares[0];
        ref int firsts = ref columns.Firsts[0], picks = ref columns.Picks[0];
        for (nuint x = 0, width = (nuint)grid.CanvasWidth; x < width; x += (nuint)Columns.Group)
        {
            nuint first = (nuint)Unsafe.Add(ref firsts, x / (nuint)Columns.Group);
            CheckBounds(padded, (int)first, Columns.Group + 1);
            CheckBounds(target, (int)x, Columns.Group);
            if (Vector256.IsHardwareAccelerated)
            {
                Vector256<int> pick = Vector256.LoadUnsafe(ref picks, x);
                Vector256<float> left = Vector256.ShuffleNative(Vector256.LoadUnsafe(ref from, first), pick);
                Vector256<float> right = Vector256.ShuffleNative(Vector256.LoadUnsafe(ref from, first + 1), pick);
                Vector256.MultiplyAddEstimate(right - left, Vector256.LoadUnsafe(ref shares, x), left).StoreUnsafe(ref to, x);
            }
            else
            {
                Vector128<int> pick = Vector128.LoadUnsafe(ref picks, x);
                Vector128<float> left = Vector128.ShuffleNative(Vector128.LoadUnsafe(ref from, first), pick);
                Vector128<float> right = Vector128.ShuffleNative(Vector128.LoadUnsafe(ref from, first + 1), pick);
                Vector128.MultiplyAddEstimate(right - left, Vector128.LoadUnsafe(ref shares, x), left).StoreUnsafe(ref to, x);
            }
        }
    }

    public readonly struct Row(float[] upper, float[] lower, float share)
    {
        [MethodImpl(Inline)]
        public System.Numerics.Vector<float> At(int x) => Mix(upper.At(x), lower.At(x), All(share));
    }

    /// <summary>Where each canvas column lies among the cells, in groups that one load and shuffle serve.</summary>
    public sealed class Columns
    {
        [MethodImpl(Kernel)]
        public Columns(Grid grid, Workspace workspace)
        {
            int width = grid.CanvasWidth + Group - 1;
            (Grid, Firsts, Picks, Shares) = (grid, workspace.Array<int>(width / Group), workspace.Array<int>(width), workspace.Array<float>(width));
            for (int x = 0; x < width; x++)
            {
                (int cell, Shares[x]) = Locate(x, grid.Step);
                if (x % Group == 0)
                {
                    Firsts[x / Group] = cell + 1;
                }

                Picks[x] = cell + 1 - Firsts[x / Group];
            }
        }

        public static int Group => Vector256.IsHardwareAccelerated ? 8 : 4;

        public Grid Grid { get; }

        public int[] Firsts { get; }

        public int[] Picks { get; }

        public float[] Shares { get; }
    }
}
