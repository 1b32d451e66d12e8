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
    public void Average(byte[] pixels, Plane cells)
    {
        using var workspace = new Workspace();
        (int width, int step) = (CanvasWidth, Step);
        float[] line = workspace.Array<float>(width + step);
        for (int y = 0; y < Height; y++)
        {
            int top = y * step * width, bottom = (Math.Min((y + 1) * step, CanvasHeight) - 1) * width;
            var overhang = new Vector<short>((short)Math.Max(((y + 1) * step) - CanvasHeight, 0));
            for (int x = 0; x < width; x += 4 * Count)
            {
                Vector<short> left = pixels.ShortsAt(bottom + x), right = pixels.ShortsAt(bottom + x + (2 * Count));
                left += left * overhang;
                right += right * overhang;
                for (int at = top + x; at < bottom; at += width)
                {
                    left += pixels.ShortsAt(at);
                    right += pixels.ShortsAt(at + (2 * Count));
                }

                line.Put(x, left);
                line.Put(x + (2 * Count), right);
            }

            line.AsSpan(width, step).Fill(line[width - 1]);
            SumRuns(line, step, 1f / (step * step), cells.Row(y));
        }
    }

    /// <summary>Gives each cell the sum of its run of a line, times a scale. It overwrites the line.</summary>
    [MethodImpl(Kernel)]
    public static void SumRuns(float[] line, int step, float scale, Span<float> cells)
    {
        for (; step % 2 == 0; step /= 2)
        {
            Vector<float> factor = All(step == 2 ? scale : 1);
            for (int x = 0, end = cells.Length * step / 2; x < end; x += Count)
            {
                line.Put(x, SumPairs(line.At(2 * x), line.At((2 * x) + Count)) * factor);
            }

            if (step == 2)
            {
                line.AsSpan(0, cells.Length).CopyTo(cells);
                return;
            }
        }

        for (int x = 0, end = cells.Length * step; x < end; x += Count)
        {
            Vector<float> sum = line.At(x);
            for (int k = 1; k < step; k++)
            {
                sum += line.At(x + k);
            }

            line.Put(x, sum * scale);
        }

        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = line[cell * step];
        }
    }
}
