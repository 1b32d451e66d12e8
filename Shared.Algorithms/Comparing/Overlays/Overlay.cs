using System.Drawing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Comparing;

/// <summary>Where a camera prints its clock and logo. They lie still on the sensor while the scene shakes behind them.</summary>
/// <param name="Boxes">In the pixels of <paramref name="Opacity"/>.</param>
/// <param name="Opacity">Over the whole source, whatever its size: 1 on plates and logos through which nothing of the scene shows.</param>
internal sealed record Overlay(Rectangle[] Boxes, Plane Opacity)
{
    /// <summary>In pixels of a reduced frame: the longest run of digits that change on a plate, and the radius of a stroke too thin to be one.</summary>
    private const int Digits = 100, Stroke = 2;

    public static Overlay None { get; } = new([], new(1, 1));

    /// <param name="frames">Of one camera, in varied light.</param>
    public static Overlay Of(IReadOnlyList<ReducedFrame> frames)
    {
        var extent = new OverlayExtent([.. frames.GroupBy(frame => (frame.Width, frame.Height)).MaxBy(size => size.Count())!]);
        Rectangle[] boxes = [.. extent.Boxes()];
        return boxes.Length == 0 ? None : new(boxes, Bridged(extent.Plates(boxes).Opened(1)).Closed(Stroke).Opened(Stroke).Eroded(1));
    }

    /// <summary>The canvas pixels that a box covers, in a frame that is placed so. They may lie beyond the canvas.</summary>
    public Rectangle OnCanvas(Rectangle box, Footprint footprint)
    {
        Homography toCanvas = Homography.Scaling((double)footprint.SourceWidth / Opacity.Width, (double)footprint.SourceHeight / Opacity.Height)
            .Then(footprint.SourceToCanvas);
        (double X, double Y)[] corners =
        [
            toCanvas.Apply(box.Left - 0.5, box.Top - 0.5), toCanvas.Apply(box.Right - 0.5, box.Top - 0.5),
            toCanvas.Apply(box.Left - 0.5, box.Bottom - 0.5), toCanvas.Apply(box.Right - 0.5, box.Bottom - 0.5),
        ];
        static int Edge(double place) => (int)Math.Round(place + 0.5);
        return Rectangle.FromLTRB(
            Edge(corners.Min(at => at.X)), Edge(corners.Min(at => at.Y)), Edge(corners.Max(at => at.X)), Edge(corners.Max(at => at.Y)));
    }

    /// <summary>Sets to 0 the cells that a frame's print touches.</summary>
    public void Strike(Footprint footprint, Grid grid, Plane cells)
    {
        foreach (Rectangle box in Boxes)
        {
            Rectangle pixels = Rectangle.Intersect(OnCanvas(box, footprint), new(0, 0, grid.CanvasWidth, grid.CanvasHeight));
            for (int y = pixels.Top / grid.Step; y * grid.Step < pixels.Bottom; y++)
            {
                cells.Row(y)[(pixels.Left / grid.Step)..((pixels.Right + grid.Step - 1) / grid.Step)].Clear();
            }
        }
    }

    /// <summary>Fills, in place, the short gaps within each row of a mask.</summary>
    private static Plane Bridged(Plane mask)
    {
        for (int y = 0; y < mask.Height; y++)
        {
            Span<float> row = mask.Row(y);
            for (int x = 0, last = -1; x < row.Length; x++)
            {
                if (row[x] > 0)
                {
                    row[(last >= 0 && x - last <= Digits ? last : x)..x].Fill(1);
                    last = x;
                }
            }
        }

        return mask;
    }
}
