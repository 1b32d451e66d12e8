using System.Drawing;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>Reduced pictures of any frame, in a form that every browser shows.</summary>
internal static class Preview
{
    /// <summary>No artefacts to be seen on a screen, at half the size of the products' quality.</summary>
    private const int Quality = 85;

    /// <summary>An upright JPEG that is never larger than the frame.</summary>
    /// <exception cref="UnreadableImageException">The frame cannot be decoded.</exception>
    /// <param name="decode">Decodes the file with a given reduction; <see cref="FrameCodec.Decode"/> by default.</param>
    public static byte[] Jpeg(ReadOnlyMemory<byte> file, int longestSide, Func<int, Raster>? decode = null)
    {
        FrameHeader header = FrameCodec.Inspect(file);
        double scale = Math.Min(1, (double)longestSide / Math.Max(header.Width, header.Height));
        using Raster raster = Decode(
            file, Math.Max(1, (int)Math.Round(scale * header.Width)), Math.Max(1, (int)Math.Round(scale * header.Height)), decode: decode);
        return FrameCodec.EncodeJpeg(raster, Quality);
    }

    /// <summary>The frame at exactly the given size, decoded no larger than that needs.</summary>
    /// <param name="part">What is to be shown of it, in shares of its sides. All of it by default.</param>
    public static Raster Decode(ReadOnlyMemory<byte> file, int width, int height, RectangleF? part = null, Func<int, Raster>? decode = null)
    {
        FrameHeader header = FrameCodec.Inspect(file);
        RectangleF box = part ?? new(0, 0, 1, 1);
        int shrink = Math.Min(FrameCodec.ShrinkFor((int)(box.Width * header.Width), width), FrameCodec.ShrinkFor((int)(box.Height * header.Height), height));
        return Fit(decode?.Invoke(shrink) ?? FrameCodec.Decode(file, shrink), width, height, box);
    }

    /// <summary>Takes a picture over, and gives a part of it at exactly the given size.</summary>
    public static Raster Fit(Raster whole, int width, int height, RectangleF part)
    {
        Raster decoded = Cut(whole, part);
        if (decoded.Width == width && decoded.Height == height)
        {
            return decoded;
        }

        using (decoded)
        {
            return RasterScaling.Resize(decoded, width, height);
        }
    }

    private static Raster Cut(Raster whole, RectangleF part)
    {
        Rectangle box = Rectangle.Round(new(part.X * whole.Width, part.Y * whole.Height, part.Width * whole.Width, part.Height * whole.Height));
        box = Rectangle.Intersect(box, new(0, 0, whole.Width, whole.Height));
        if (box.Width * box.Height == 0 || box.Size == new Size(whole.Width, whole.Height))
        {
            return whole;
        }

        using (whole)
        {
            var cut = new Raster(box.Width, box.Height);
            for (int y = 0; y < box.Height; y++)
            {
                whole.Row(box.Y + y).Slice(3 * box.X, 3 * box.Width).CopyTo(cut.Row(y));
            }

            return cut;
        }
    }
}
