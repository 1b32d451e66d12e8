using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms;

/// <summary>
/// Where the camera prints on its frames: blocks near the top or bottom that hold full-contrast ink in almost every
/// frame, whatever the light. Print in the middle of the picture, or in faint grey, is not found.
/// </summary>
/// <param name="Blocks">1 where there is print, over the whole source whatever its size.</param>
internal sealed record Overlay(Plane Blocks)
{
    private const int Across = 120, Down = 72;

    /// <summary>Blocks from the top and from the bottom: a seventh of the height.</summary>
    private const int Band = 10;

    /// <summary>In codes. Ink is nearly white or nearly black, and stands out from its block by the last.</summary>
    private const int WhiteInk = 215, BlackInk = 12, Contrast = 100;

    /// <summary>Of the frames. Sunlit paint is as bright as ink, but not in every weather.</summary>
    private const float LeastShare = 0.85f;

    /// <summary>In blocks along a line of text, to take in the digits that change and the gaps between words.</summary>
    private const int Gap = 2;

    /// <summary>In blocks. Anything shorter is a white stone or a lamp.</summary>
    private const int ShortestLine = 4;

    /// <summary>The blocks of one frame that could be print.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static Plane Ink(Raster frame)
    {
        var ink = new Plane(Across, Down);
        for (int row = 0; row < Down && frame.Width >= 2 * Across; row = row == Band - 1 ? Down - Band : row + 1)
        {
            for (int column = 0; column < Across; column++)
            {
                int least = 255, most = 0, left = column * frame.Width / Across, right = (column + 1) * frame.Width / Across;
                for (int y = row * frame.Height / Down; y < (row + 1) * frame.Height / Down; y += 2)
                {
                    ReadOnlySpan<byte> pixels = frame.Row(y)[(3 * left)..(3 * right)];
                    for (int green = 1; green < pixels.Length; green += 3)
                    {
                        (least, most) = (Math.Min(least, pixels[green]), Math.Max(most, pixels[green]));
                    }
                }

                ink[column, row] = most - least >= Contrast && (most >= WhiteInk || least <= BlackInk) ? 1 : 0;
            }
        }

        return ink;
    }

    public static Overlay Of(IReadOnlyList<Plane> inks)
    {
        Plane steady = Plane.From(Across, Down, (x, y) => inks.Count(ink => ink[x, y] > 0) >= LeastShare * inks.Count ? 1 : 0);
        Plane lines = Plane.From(Across, Down, (x, y) => steady[x, y] > 0 && Beside(steady, x, y, 2 * Gap) >= ShortestLine ? 1 : 0);
        return new(Plane.From(Across, Down, (x, y) => Beside(lines, x, y, Gap) > 0 ? 1 : 0));

        static int Beside(Plane blocks, int x, int y, int reach) => blocks.Row(y)[Math.Max(x - reach, 0)..Math.Min(x + reach + 1, Across)].Count(1f);
    }

    /// <summary>Sets to 1 the cells that the print of a frame falls on, with a margin of half a block.</summary>
    public void Draw(Placing placing, Grid grid, Plane cells)
    {
        Homography blocksToCells = Homography.Scaling((double)placing.SourceWidth / Across, (double)placing.SourceHeight / Down)
            .Then(placing.SourceToCanvas).Then(Homography.Scaling(1.0 / grid.Step, 1.0 / grid.Step));
        for (int i = 0; i < Blocks.Area; i++)
        {
            if (Blocks.Data[i] > 0)
            {
                (double left, double top) = blocksToCells.Apply((i % Across) - 1, (i / Across) - 1);
                (double right, double bottom) = blocksToCells.Apply((i % Across) + 1, (i / Across) + 1);
                int start = (int)Math.Clamp(left, 0, cells.Width), end = (int)Math.Clamp(right + 1, start, cells.Width);
                for (int y = (int)Math.Max(top, 0); y < Math.Min(bottom, cells.Height); y++)
                {
                    cells.Row(y)[start..end].Fill(1);
                }
            }
        }
    }
}
