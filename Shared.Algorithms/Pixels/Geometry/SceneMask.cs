using System.Drawing;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// An area of a scene that the user has painted, which can be found in any picture whose place on the canvas is known. It errs on
/// the large side: a pixel belongs to it if any part of the pixel comes within a small margin of the paint. Paint that touches the
/// mask's edge goes on beyond it. It never changes, so any threads may share it.
/// </summary>
internal sealed class SceneMask
{
    /// <summary>Cells along the longer side, at most.</summary>
    private const int MostCells = 2048;

    /// <summary>Of the longer side, and in cells at least: the error of a poor alignment, and the reach of a JPEG file's coarse colour.</summary>
    private const double MarginShare = 0.0025, LeastMargin = 2;

    private readonly int width, height;
    private readonly double margin;
    private readonly Homography[] canvasToCells;

    /// <summary>The painted cells above and to the left of each corner between cells.</summary>
    private readonly int[] sums;

    /// <param name="mask">One channel, not 0 where it is painted.</param>
    /// <param name="unitToCanvas">
    /// From a picture one pixel wide and high, for each way in which the mask may lie. With none, its place is unknown, and it covers everything.
    /// </param>
    public SceneMask(Raster mask, IEnumerable<Homography> unitToCanvas)
    {
        int step = (Math.Max(mask.Width, mask.Height) + MostCells - 1) / MostCells;
        (width, height) = ((mask.Width + step - 1) / step, (mask.Height + step - 1) / step);
        margin = Math.Max(LeastMargin, MarginShare * Math.Max(width, height));
        canvasToCells = [.. unitToCanvas.Select(pose => pose.Inverse().Then(Homography.Scaling((double)mask.Width / step, (double)mask.Height / step)))];
        sums = new int[(width + 1) * (height + 1)];
        for (int y = 0; y < height; y++)
        {
            for (int x = 0, inRow = 0; x < width; x++)
            {
                bool isPainted = false;
                for (int row = y * step; row < Math.Min((y + 1) * step, mask.Height); row++)
                {
                    isPainted |= mask.Row(row)[(x * step)..Math.Min((x + 1) * step, mask.Width)].ContainsAnyExcept((byte)0);
                }

                inRow += isPainted ? 1 : 0;
                sums[((y + 1) * (width + 1)) + x + 1] = sums[(y * (width + 1)) + x + 1] + inRow;
            }
        }
    }

    public long Bytes => 4L * sums.Length;

    /// <summary>Boxes that together are the area's pixels in a picture. They may overlap.</summary>
    public List<Rectangle> In(int pictureWidth, int pictureHeight, Homography pictureToCanvas)
    {
        var whole = new Rectangle(0, 0, pictureWidth, pictureHeight);
        List<Rectangle> boxes = canvasToCells.Length == 0 ? [whole] : [];
        Array.ForEach(canvasToCells, toCells => Gather(whole, pictureToCanvas.Then(toCells), boxes));
        return boxes;
    }

    /// <summary>1 in the area, and 0 elsewhere.</summary>
    public Plane Draw(int pictureWidth, int pictureHeight, Homography pictureToCanvas)
    {
        var plane = new Plane(pictureWidth, pictureHeight);
        Paint(plane.Data, pictureWidth, In(pictureWidth, pictureHeight, pictureToCanvas), [1f]);
        return plane;
    }

    /// <summary>In place: makes the area black.</summary>
    public void Blank(Raster picture, Homography pictureToCanvas) => Blank(picture.Data, picture.Width, picture.Height, picture.Channels, pictureToCanvas);

    public void Blank<T>(T[] samples, int pictureWidth, int pictureHeight, int channels, Homography pictureToCanvas)
        where T : struct => Paint(samples, pictureWidth, In(pictureWidth, pictureHeight, pictureToCanvas), new T[channels]);

    /// <summary>
    /// In place: gives the area the mean colour of the rest. It then follows the light like a plain wall, whereas black would pass for a
    /// change of exposure or an overlay.
    /// </summary>
    public void Cover(Raster picture, Homography pictureToCanvas)
    {
        const int Stride = 53;
        (List<Rectangle> boxes, int channels) = (In(picture.Width, picture.Height, pictureToCanvas), picture.Channels);
        Paint(picture.Data, picture.Width, boxes, new byte[channels]);
        (long[] totals, long count) = (new long[channels], 0);
        for (int at = 0; at < picture.Pixels.Length; at += Stride * channels)
        {
            count += picture.Data.AsSpan(at, channels).ContainsAnyExcept((byte)0) ? 1 : 0;
            for (int c = 0; c < channels; c++)
            {
                totals[c] += picture.Data[at + c];
            }
        }

        Paint(picture.Data, picture.Width, boxes, Array.ConvertAll(totals, total => (byte)(total / Math.Max(count, 1))));
    }

    private static void Paint<T>(T[] samples, int pictureWidth, List<Rectangle> boxes, T[] colour)
    {
        foreach (Rectangle box in boxes)
        {
            Span<T> Row(int y) => samples.AsSpan(((y * pictureWidth) + box.X) * colour.Length, box.Width * colour.Length);

            for (int x = 0; x < box.Width; x++)
            {
                colour.CopyTo(Row(box.Y)[(x * colour.Length)..]);
            }

            for (int y = box.Y + 1; y < box.Bottom; y++)
            {
                Row(box.Y).CopyTo(Row(y));
            }
        }
    }

    /// <summary>Halves a box until each part is clear of the paint, wholly in it, or one pixel.</summary>
    private void Gather(Rectangle box, Homography toCells, List<Rectangle> boxes)
    {
        (double X, double Y) a = toCells.Apply(box.Left - 0.5, box.Top - 0.5), b = toCells.Apply(box.Right - 0.5, box.Top - 0.5);
        (double X, double Y) c = toCells.Apply(box.Left - 0.5, box.Bottom - 0.5), d = toCells.Apply(box.Right - 0.5, box.Bottom - 0.5);
        (int left, int right) = Cells(a.X, b.X, c.X, d.X, width);
        (int top, int bottom) = Cells(a.Y, b.Y, c.Y, d.Y, height);
        int painted = sums[(bottom * (width + 1)) + right] - sums[(bottom * (width + 1)) + left] - sums[(top * (width + 1)) + right] + sums[(top * (width + 1)) + left];
        if (painted == 0)
        {
            return;
        }

        if (painted == (right - left) * (bottom - top) || box.Size == new Size(1, 1))
        {
            boxes.Add(box);
            return;
        }

        Rectangle half = box.Width > box.Height ? box with { Width = box.Width / 2 } : box with { Height = box.Height / 2 };
        Gather(half, toCells, boxes);
        Gather(box.Width > box.Height ? Rectangle.FromLTRB(half.Right, box.Top, box.Right, box.Bottom) : Rectangle.FromLTRB(box.Left, half.Bottom, box.Right, box.Bottom), toCells, boxes);
    }

    /// <summary>The first cell within the margin of four places along one axis, and the one past the last.</summary>
    private (int First, int End) Cells(double a, double b, double c, double d, int count)
    {
        const double Rounding = 1e-6;
        return (
            (int)Math.Clamp(Math.Min(Math.Min(a, b), Math.Min(c, d)) + 0.5 - margin + Rounding, 0, count - 1),
            1 + (int)Math.Clamp(Math.Max(Math.Max(a, b), Math.Max(c, d)) + 0.5 + margin - Rounding, 0, count - 1));
    }
}
