using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.Pixels;

/// <summary>A picture on a view's canvas: three pooled planes of 8-bit sRGB codes, and the part of them that counts.</summary>
internal sealed class CanvasFrame(int width, int height, Footprint footprint) : IDisposable
{
    /// <summary>A tile and its source, as floats, fit a core's second-level cache.</summary>
    private const int TileWidth = 640, TileHeight = 32;

    private const int CacheLine = 64;

    /// <summary>Pixels of repeated edge around the source that keep a shaken frame's border on the warp's quick path.</summary>
    private const int Apron = 128;

    private readonly byte[][] planes = [.. Enumerable.Range(0, 3).Select(_ => BufferPool.Rent<byte>(width * height))];

    public int Width => width;

    public int Height => height;

    public Footprint Footprint => footprint;

    public Coverage Coverage { get; } = new(width, height, footprint);

    /// <summary>A channel's codes, row after row, followed by <see cref="Plane.Slack"/>.</summary>
    public byte[] this[int channel] => planes[channel];

    /// <summary>Warps a frame onto the canvas. Beyond its coverage, its edges are repeated.</summary>
    public static CanvasFrame Register(Raster source, Homography sourceToCanvas, int width, int height, Cores cores)
    {
        Homography canvasToSource = sourceToCanvas.Inverse();
        var frame = new CanvasFrame(width, height, new(source.Width, source.Height, sourceToCanvas));
        bool isSlight = SlightWarp.Suits(canvasToSource, width, height);
        cores.ForStrips(height, TileHeight, (top, bottom) =>
        {
            if (isSlight)
            {
                frame.FillRows(source, canvasToSource, top, bottom);
                return;
            }

            for (int left = 0; left < width; left += TileWidth)
            {
                frame.FillTile(source, canvasToSource, left, top, Math.Min(TileWidth, width - left), bottom - top);
            }
        });
        return frame;
    }

    /// <summary>A picture that is on the canvas already.</summary>
    public static CanvasFrame From(Raster picture)
    {
        var frame = new CanvasFrame(picture.Width, picture.Height, new(picture.Width, picture.Height, Homography.Identity));
        Interleaving.Split(picture.Data, picture.Width * picture.Height, frame[0], frame[1], frame[2], 0);
        return frame;
    }

    /// <summary>Rounds interleaved 16-bit sRGB.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static CanvasFrame From16Bit(ushort[] rgb, int width, int height)
    {
        var frame = new CanvasFrame(width, height, new(width, height, Homography.Identity));
        for (int c = 0; c < 3; c++)
        {
            Span<byte> codes = frame[c].AsSpan(0, width * height);
            for (int i = 0; i < codes.Length; i++)
            {
                codes[i] = (byte)((rgb[(3 * i) + c] + 128u) / 257);
            }
        }

        return frame;
    }

    public Span<byte> Row(int channel, int y) => planes[channel].AsSpan(y * width, width);

    public Raster ToRaster()
    {
        var raster = new Raster(width, height);
        Interleaving.Join(planes[0], planes[1], planes[2], raster.Pixels);
        return raster;
    }

    public void Dispose()
    {
        for (int c = 0; c < 3; c++)
        {
            if (planes[c].Length > 0)
            {
                BufferPool.Return(planes[c]);
                planes[c] = [];
            }
        }
    }

    /// <summary>The source pixels that the cubic needs between two positions, including one inside the source at least.</summary>
    private static (int First, int Count) Reach(double least, double most, int size)
    {
        int first = (int)Math.Clamp(Math.Floor(least) - 2, -Apron, size - 1);
        int last = (int)Math.Clamp(Math.Ceiling(most) + 4 + Lanes.Count, Math.Max(first, 0), size + Apron);
        return (first, last - first + 1);
    }

    private void FillRows(Raster source, Homography canvasToSource, int top, int bottom)
    {
        using var workspace = new Workspace();
        var warp = new SlightWarp(source, canvasToSource, width, workspace);
        for (int y = top; y < bottom; y++)
        {
            Interleaving.Split(warp.Row(y), width, planes[0], planes[1], planes[2], y * width);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void FillTile(Raster source, Homography canvasToSource, int left, int top, int columns, int rows)
    {
        Homography tileToSource = Homography.Translation(left, top).Then(canvasToSource);
        (double X, double Y) a = tileToSource.Apply(0, 0), b = tileToSource.Apply(columns, 0);
        (double X, double Y) c = tileToSource.Apply(0, rows), d = tileToSource.Apply(columns, rows);
        (int x0, int across) = Reach(Math.Min(Math.Min(a.X, b.X), Math.Min(c.X, d.X)), Math.Max(Math.Max(a.X, b.X), Math.Max(c.X, d.X)), source.Width);
        (int y0, int down) = Reach(Math.Min(Math.Min(a.Y, b.Y), Math.Min(c.Y, d.Y)), Math.Max(Math.Max(a.Y, b.Y), Math.Max(c.Y, d.Y)), source.Height);

        using var workspace = new Workspace();
        ReadOnlySpan<Plane> patch = [workspace.Plane(across, down), workspace.Plane(across, down), workspace.Plane(across, down)];
        int before = Math.Max(-x0, 0), inside = Math.Min(x0 + across, source.Width) - x0 - before;
        for (int y = 0; y < down; y++)
        {
            Interleaving.Split(source, x0 + before, Math.Clamp(y0 + y, 0, source.Height - 1), inside, patch, (y * across) + before);
            for (int channel = 0; channel < 3 && inside < across; channel++)
            {
                Span<float> row = patch[channel].Row(y);
                row[..before].Fill(row[before]);
                row[(before + inside)..].Fill(row[before + inside - 1]);
            }
        }

        ReadOnlySpan<Plane> tile = [workspace.Plane(columns, rows), workspace.Plane(columns, rows), workspace.Plane(columns, rows)];
        Warp.Bicubic(patch, tile, tileToSource.Then(Homography.Translation(-x0, -y0)));
        for (int channel = 0; channel < 3; channel++)
        {
            for (int y = 0; y < rows; y++)
            {
                for (int x = 0; x < columns; x += CacheLine)
                {
                    Lanes.Prefetch(ref planes[channel][0], ((top + y + 3) * (nint)width) + left + x);
                }

                Lanes.Narrow(tile[channel].Data, y * columns, Row(channel, top + y).Slice(left, columns));
            }
        }
    }
}
