using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using NetVips;

namespace Evenlight.Imaging;

/// <summary>A small picture that is partly transparent, to be put on a film's frames.</summary>
/// <param name="Rgba">Red, green and blue, each already multiplied by the opacity that follows them.</param>
internal sealed record Sticker(int Width, int Height, byte[] Rgba)
{
    /// <summary>A picture file, reduced to fit a box if it is larger.</summary>
    /// <exception cref="InputException">It cannot be read. The message names it.</exception>
    public static Sticker Read(string path, int mostWidth, int mostHeight)
    {
        byte[] file = WholeFile.ReadInput(path);
        try
        {
            FrameHeader header = FrameCodec.Inspect(file);
            double scale = Math.Min(1, Math.Min((double)mostWidth / header.Width, (double)mostHeight / header.Height));
            (int width, int height) = (Math.Max((int)Math.Round(scale * header.Width), 1), Math.Max((int)Math.Round(scale * header.Height), 1));
            if (header.Format is ImageFormat.Png or ImageFormat.WebP or ImageFormat.Gif or ImageFormat.Tiff && Transparent(file, header.Format, width, height) is { } sticker)
            {
                return sticker;
            }

            using Raster picture = Preview.Decode(file, width, height);
            return Opaque(picture);
        }
        catch (Exception fault) when (fault is UnreadableImageException or VipsException)
        {
            throw new InputException($"Cannot read {path}: {(fault is VipsException ? "its pixels are damaged" : fault.Message)}.", fault);
        }
    }

    public static Sticker Opaque(Raster picture) => new(
        picture.Width, picture.Height, [.. Enumerable.Range(0, 4 * picture.Width * picture.Height).Select(i => i % 4 == 3 ? byte.MaxValue : picture.Data[(i / 4 * 3) + (i % 4)])]);

    /// <summary>In place. What does not fit is cut off.</summary>
    public void PutOn(Raster picture, int left, int top)
    {
        for (int y = Math.Max(-top, 0); y < Math.Min(Height, picture.Height - top); y++)
        {
            Span<byte> row = picture.Row(top + y);
            for (int x = Math.Max(-left, 0); x < Math.Min(Width, picture.Width - left); x++)
            {
                ReadOnlySpan<byte> own = Rgba.AsSpan(4 * ((y * Width) + x), 4);
                for (int c = 0; c < 3; c++)
                {
                    ref byte value = ref row[(3 * (left + x)) + c];
                    value = (byte)Math.Min(own[c] + (((value * (byte.MaxValue - own[3])) + 127) / byte.MaxValue), byte.MaxValue);
                }
            }
        }
    }

    private static Sticker? Transparent(byte[] file, ImageFormat format, int width, int height)
    {
        using Image stored = Vips.Load(format, file, Enums.FailOn.Truncated);
        if (!stored.HasAlpha())
        {
            return null;
        }

        using Image colour = stored.Colourspace(Enums.Interpretation.Srgb), weighted = colour.Premultiply();
        using Image small = weighted.Resize((double)width / stored.Width, vscale: (double)height / stored.Height), bytes = small.Cast(Enums.BandFormat.Uchar);
        return bytes.Bands == 4 ? new(bytes.Width, bytes.Height, bytes.WriteToMemory<byte>()) : null;
    }
}
