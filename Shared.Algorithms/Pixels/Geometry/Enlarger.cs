using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Interpolates a grid's cells bilinearly to canvas rows, one at a time, so that no full-size plane exists.</summary>
internal sealed class Enlarger
{
    private readonly Grid grid;
    private readonly Plane cells;
    private readonly GridColumns columns;
    private readonly float[] padded, rise;
    private float[] upper, lower;
    private int upperRow = int.MinValue;

    public Enlarger(GridColumns columns, Plane cells, Workspace workspace)
    {
        (grid, this.columns, this.cells) = (columns.Grid, columns, cells);
        padded = workspace.Array<float>(grid.Width + 2);
        upper = workspace.Array<float>(grid.CanvasWidth);
        lower = workspace.Array<float>(grid.CanvasWidth);
        rise = workspace.Array<float>(grid.CanvasWidth);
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
        var enlarger = new Enlarger(new GridColumns(grid, workspace), cells, workspace);
        for (int y = 0; y < canvas.Height; y++)
        {
            (Row row, float[] target) = (enlarger.MoveTo(y), canvas.Data);
            for (int x = 0, width = canvas.Width, start = y * width; x < width; x += Count)
            {
                target.Put(start + x, row.At(x));
            }
        }
    }

    /// <summary>Quickest from the top down. The row is good until the next move.</summary>
    [MethodImpl(Kernel)]
    public Row MoveTo(int y)
    {
        (int row, float share) = GridColumns.Locate(y, grid.Step);
        if (row != upperRow)
        {
            (upper, lower) = (lower, upper);
            if (row != upperRow + 1)
            {
                Stretch(row, upper);
            }

            Stretch(row + 1, lower);
            (float[] from, float[] to, float[] steps) = (upper, lower, rise);
            for (int x = 0, width = grid.CanvasWidth; x < width; x += Count)
            {
                steps.Put(x, to.At(x) - from.At(x));
            }

            upperRow = row;
        }

        return new(upper, rise, share);
    }

    [MethodImpl(Kernel)]
    private void Stretch(int row, float[] target)
    {
        Span<float> source = cells.Row(Math.Clamp(row, 0, cells.Height - 1));
        source.CopyTo(padded.AsSpan(1));
        (padded[0], padded[source.Length + 1]) = (source[0], source[^1]);
        (GridColumns places, float[] line) = (columns, padded);
        for (int x = 0, width = grid.CanvasWidth; x < width; x += Count)
        {
            target.Put(x, places.At(x).In(line));
        }
    }

    public readonly struct Row(float[] upper, float[] rise, float share)
    {
        [MethodImpl(Inline)]
        public System.Numerics.Vector<float> At(int x) => MulAdd(rise.At(x), All(share), upper.At(x));
    }
}
