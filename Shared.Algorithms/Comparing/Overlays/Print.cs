using System.Drawing;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Comparing;

/// <summary>One frame's clock and logo, lifted from its source so that they can stand still on the canvas while the picture is aligned.</summary>
internal sealed class Print : IDisposable
{
    private readonly List<Piece> pieces = [];

    /// <param name="furthest">In canvas pixels. A box that alignment moves further goes with the picture.</param>
    public Print(Raster source, CanvasFrame frame, Overlay overlay, double furthest = double.PositiveInfinity)
    {
        Footprint unmoved = frame.Footprint.Unmoved(frame.Width, frame.Height);
        foreach (Rectangle box in overlay.Boxes)
        {
            Rectangle home = overlay.OnCanvas(box, unmoved), moved = overlay.OnCanvas(box, frame.Footprint);
            int shift = new[] { moved.Left - home.Left, moved.Top - home.Top, moved.Right - home.Right, moved.Bottom - home.Bottom }.Max(Math.Abs);
            if (shift <= furthest && home.Width > 0 && home.Height > 0)
            {
                Homography toPiece = unmoved.SourceToCanvas.Then(Homography.Translation(-home.X, -home.Y));
                Plane opacity = Plane.From(box.Width, box.Height, (x, y) => overlay.Opacity[box.X + x, box.Y + y]);
                pieces.Add(new(
                    home, moved, CanvasFrame.Register(source, toPiece, home.Width, home.Height, Cores.One), Resample.Resize(opacity, home.Width, home.Height)));
            }
        }

        Boxes = [.. pieces.Select(piece => (piece.Home, piece.Moved))];
    }

    /// <summary>On the canvas: where each piece is to stand, and where alignment put it.</summary>
    public (Rectangle Home, Rectangle Moved)[] Boxes { get; }

    /// <summary>Sets to 0 the flags of a canvas row where alignment put the print, and to 1 those where it is to stand.</summary>
    public void Mark(int y, Span<byte> shown)
    {
        foreach ((_, Rectangle moved, _, _) in pieces)
        {
            if (y >= moved.Top && y < moved.Bottom)
            {
                shown[Math.Clamp(moved.Left, 0, shown.Length)..Math.Clamp(moved.Right, 0, shown.Length)].Clear();
            }
        }

        foreach ((Rectangle home, _, _, _) in pieces)
        {
            if (y >= home.Top && y < home.Bottom)
            {
                shown[home.Left..home.Right].Fill(1);
            }
        }
    }

    /// <summary>Puts the print where it is to stand in one channel of a canvas row.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Put(int channel, int y, Span<byte> row)
    {
        foreach ((Rectangle home, _, CanvasFrame pixels, _) in pieces)
        {
            if (y >= home.Top && y < home.Bottom)
            {
                pixels.Row(channel, y - home.Top).CopyTo(row[home.Left..]);
            }
        }
    }

    /// <summary>Draws the parts through which no scene shows over one channel of a relit row.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void DrawOpaque(int channel, int y, float[] codes)
    {
        foreach ((Rectangle home, _, CanvasFrame pixels, Plane opacity) in pieces)
        {
            if (y >= home.Top && y < home.Bottom)
            {
                Span<byte> own = pixels.Row(channel, y - home.Top);
                Span<float> shares = opacity.Row(y - home.Top), row = codes.AsSpan(home.Left, home.Width);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] = float.Lerp(row[x], own[x], shares[x]);
                }
            }
        }
    }

    public void Dispose() => pieces.ForEach(piece => piece.Pixels.Dispose());

    private sealed record Piece(Rectangle Home, Rectangle Moved, CanvasFrame Pixels, Plane Opacity);
}
