using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Square cells of <paramref name="Step"/> pixels laid over a canvas from its top left corner. Light is estimated on these.</summary>
internal readonly record struct Grid(int CanvasWidth, int CanvasHeight, int Step)
{
    /// <summary>Cells along the longer side: fine enough for a pedestrian, coarse enough to average noise away.</summary>
    private const int UsualCells = 540;

    /// <summary>Pixels. Beyond this a large picture gets more cells, so that small things in it still fill one.</summary>
    private const int LargestStep = 6;

    public int Width => (CanvasWidth + Step - 1) / Step;

    public int Height => (CanvasHeight + Step - 1) / Step;

    /// <summary>The grid with cells twice as wide.</summary>
    public Grid Coarser => this with { Step = 2 * Step };

    public static Grid For(int canvasWidth, int canvasHeight) =>
        new(canvasWidth, canvasHeight, Math.Clamp((Math.Max(canvasWidth, canvasHeight) + (UsualCells / 2)) / UsualCells, 1, LargestStep));

    /// <summary>A coarser grid over the same canvas, as a grid over this one's cells.</summary>
    public Grid Blocks(Grid coarser) => new(Width, Height, coarser.Step / Step);

    public Plane Plane(Workspace workspace) => workspace.Plane(Width, Height);

    /// <summary>The logarithm of linear light in each cell of a frame.</summary>
    public LogImage Logs(CanvasFrame frame, Workspace workspace)
    {
        var logs = new LogImage(Plane(workspace), Plane(workspace), Plane(workspace));
        for (int c = 0; c < 3; c++)
        {
            Average(frame[c], logs[c]);
            PowerCode.ToLog(logs[c]);
        }

        return logs;
    }

    /// <summary>The mean of each cell's bytes; the last row and column are repeated into cells that overhang.</summary>
    [MethodImpl(Kernel)]
    public unsafe void Average(byte[] pixels, Plane cells)
    {
        using var workspace = new Workspace();
        int width = CanvasWidth, step = Step, count = Width;
        ushort[] sums = workspace.Array<ushort>(width + (2 * step) + Algorithms.Plane.Slack);
        float scale = 1f / (step * step);
        for (int y = 0; y < Height; y++)
        {
            for (int x = 0; x < width; x += Vector<byte>.Count)
            {
                Vector<ushort> low = default, high = default;
                for (int k = 0; k < step; k++)
                {
                    Vector<byte> row = pixels.At((Math.Min((y * step) + k, CanvasHeight - 1) * width) + x);
                    Prefetch(ref pixels[0], ((((y + 1) * step) + k) * (nint)width) + x);
                    low += Vector.WidenLower(row);
                    high += Vector.WidenUpper(row);
                }

                sums.Put(x, low);
                sums.Put(x + Vector<ushort>.Count, high);
            }

            sums.AsSpan(width, step).Fill(sums[width - 1]);
            for (int x = 0; x < width; x += Vector<ushort>.Count)
            {
                Vector<ushort> run = sums.At(x);
                for (int k = 1; k < step; k++)
                {
                    run += sums.At(x + k);
                }

                sums.Put(x, run);
            }

            fixed (ushort* runs = sums)
            fixed (float* row = cells.Row(y))
            {
                for (int x = 0; x < count; x++)
                {
                    ((int*)row)[x] = runs[x * step];
                }
            }
        }

        for (int i = 0; i < cells.Area; i += Count)
        {
            cells.Put(i, Vector.ConvertToSingle(Vector.AsVectorInt32(cells.At(i))) * scale);
        }
    }
}
