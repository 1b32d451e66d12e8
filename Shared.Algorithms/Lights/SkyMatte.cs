using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>The sky's share of each pixel. The skyline is drawn at full resolution, since sky and ground get very different gains.</summary>
internal sealed class SkyMatte
{
    /// <summary>In coarse cells: how far below the detected sky the true skyline may lie.</summary>
    private const int Fringe = 4;

    /// <summary>In codes, from the nearby sky's colour: up to the first a pixel is sky, and from the second on it is not.</summary>
    private const float Alike = 10, Unlike = 45;

    /// <summary>In cells. What stands this near the skyline is far away, and takes its colour from the haze.</summary>
    private const float HazeReach = 6;

    /// <param name="coarse">The detected sky, on the grid coarser than <paramref name="grid"/>.</param>
    [MethodImpl(Kernel)]
    public SkyMatte(Grid grid, CanvasFrame reflectance, Plane coarse)
    {
        Cells = new(grid.Width, grid.Height);
        Near = new(grid.Width, grid.Height);
        int lastCell = coarse.Pixels.LastIndexOf(1f), width = grid.CanvasWidth;
        Rows = lastCell < 0 ? 0 : Math.Min(grid.CanvasHeight, ((lastCell / coarse.Width) + Fringe + 2) * grid.Coarser.Step);
        Pixels = new byte[Rows == 0 ? 0 : (width * grid.CanvasHeight) + Plane.Slack];
        if (Rows == 0)
        {
            return;
        }

        using var workspace = new Workspace();
        var columns = new Enlarger.Columns(grid.Coarser, workspace);
        Plane fringe = workspace.PlaneLike(coarse);
        Morphology.Dilate(coarse, fringe, Fringe - 1);
        Blur.Box(fringe, fringe, 1);
        Enlarger sure = new(columns, coarse, workspace), possible = new(columns, fringe, workspace);
        var colours = new Enlarger[3];
        for (int c = 0; c < 3; c++)
        {
            Plane colour = workspace.PlaneLike(coarse);
            grid.Coarser.Average(reflectance[c], colour);
            PushPull.Fill(colour, coarse);
            colours[c] = new(columns, colour, workspace);
        }

        float[] codes = workspace.Array<float>(width), line = workspace.Array<float>(width);
        for (int y = 0; y < Rows; y++)
        {
            line.AsSpan().Clear();
            for (int c = 0; c < 3; c++)
            {
                Widen(reflectance[c], y * width, width, codes);
                Enlarger.Row colour = colours[c].MoveTo(y);
                for (int x = 0; x < width; x += Count)
                {
                    line.Put(x, Max(line.At(x), Vector.Abs(codes.At(x) - colour.At(x))));
                }
            }

            (Enlarger.Row inside, Enlarger.Row near) = (sure.MoveTo(y), possible.MoveTo(y));
            for (int x = 0; x < width; x += Count)
            {
                line.Put(x, Max(Ramp(inside.At(x), 0.5f, 1), near.At(x) * Ramp(line.At(x), Unlike, Alike)) * 255);
            }

            Narrow(line, 0, Pixels.AsSpan(y * width, width));
        }

        grid.Average(Pixels, Cells);
        Blur.Gaussian(Cells, Near, HazeReach);
        for (int i = 0; i < Cells.Area; i += Count)
        {
            Cells.Put(i, Cells.At(i) * (1f / 255));
            Near.Put(i, Ramp(Near.At(i), 0, 128));
        }
    }

    /// <summary>How many rows from the top have any sky.</summary>
    public int Rows { get; }

    /// <summary>From 0 to 255, row after row; empty if there is no sky.</summary>
    public byte[] Pixels { get; }

    /// <summary>From 0 to 1, on the grid.</summary>
    public Plane Cells { get; }

    /// <summary>1 in the sky and at the skyline, falling to 0 some cells below it.</summary>
    public Plane Near { get; }
}
