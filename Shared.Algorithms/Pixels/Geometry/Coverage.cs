namespace Evenlight.Algorithms.Pixels;

/// <summary>The part of a canvas that a frame shows. It is convex, so it is one run of columns in each row.</summary>
internal sealed class Coverage
{
    private readonly (int Start, int End)[] rows;

    public Coverage(int width, int height, Footprint footprint)
    {
        (int sourceWidth, int sourceHeight, Homography h) = (footprint.SourceWidth, footprint.SourceHeight, footprint.SourceToCanvas.Inverse());
        rows = new (int, int)[height];
        for (int y = 0; y < height; y++)
        {
            double x0 = (h.H12 * y) + h.H13, y0 = (h.H22 * y) + h.H23, w0 = (h.H32 * y) + h.H33;
            double first = 0, last = width - 1;
            Keep(h.H11 + (0.5 * h.H31), x0 + (0.5 * w0), ref first, ref last);
            Keep(h.H21 + (0.5 * h.H31), y0 + (0.5 * w0), ref first, ref last);
            Keep(((sourceWidth - 0.5) * h.H31) - h.H11, ((sourceWidth - 0.5) * w0) - x0, ref first, ref last);
            Keep(((sourceHeight - 0.5) * h.H31) - h.H21, ((sourceHeight - 0.5) * w0) - y0, ref first, ref last);
            rows[y] = first <= last ? ((int)Math.Ceiling(first), (int)last + 1) : (0, 0);
        }
    }

    /// <summary>The first covered column of a row, and the one past the last.</summary>
    public (int Start, int End) this[int y] => rows[y];

    /// <summary>Sets the cells of a grid to 1 where they are wholly covered, and to 0 elsewhere.</summary>
    public void Draw(Grid grid, Plane cells)
    {
        cells.Pixels.Clear();
        for (int y = 0; y < grid.Height; y++)
        {
            (int Start, int End) top = rows[y * grid.Step], bottom = rows[Math.Min(rows.Length, (y + 1) * grid.Step) - 1];
            int start = (Math.Max(top.Start, bottom.Start) + grid.Step - 1) / grid.Step, end = Math.Min(top.End, bottom.End);
            end = end == grid.CanvasWidth ? grid.Width : end / grid.Step;
            cells.Row(y)[Math.Min(start, end)..end].Fill(1);
        }
    }

    /// <summary>Narrows a range of x to where slope × x + offset is not negative.</summary>
    private static void Keep(double slope, double offset, ref double first, ref double last)
    {
        if (slope > 0)
        {
            first = Math.Max(first, -offset / slope);
        }
        else if (slope < 0)
        {
            last = Math.Min(last, -offset / slope);
        }
        else if (offset < 0)
        {
            last = -1;
        }
    }
}
