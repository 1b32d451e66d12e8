using System.Security;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using NetVips;

namespace Evenlight.Imaging;

/// <summary>Sets a user's text in white on a dark plate, in the system's sans-serif font. On a machine without fonts it is drawn in strokes.</summary>
internal static class TitlePlate
{
    /// <summary>Of the plate, out of 255.</summary>
    private const int Opacity = 150;

    /// <summary>In pixels: text that does not fit its box is set smaller, down to this.</summary>
    private const int Smallest = 6;

    /// <param name="line">The height of the letters, in pixels. Long text is wrapped.</param>
    public static Sticker Of(string text, int line, int mostWidth, int mostHeight)
    {
        Vips.Start();
        if (!HasFont())
        {
            return Stroked(text, 3 * line / 2, mostWidth);
        }

        // Pango reads markup, and stops at a control character.
        string plain = SecurityElement.Escape(string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter)));
        for (; ; line = line * 7 / 8)
        {
            int pad = line / 3;
            using Image? ink = Set(plain, line, Math.Max(mostWidth - (2 * pad), line));
            if (ink is null)
            {
                return new(0, 0, []);
            }

            if (ink.Height + (2 * pad) <= mostHeight || line <= Smallest)
            {
                using Image plate = ink.Embed(pad, pad, ink.Width + (2 * pad), ink.Height + (2 * pad));
                return new(plate.Width, plate.Height, [.. plate.WriteToMemory<byte>().SelectMany(white =>
                    new[] { white, white, white, (byte)(Opacity + (white * (byte.MaxValue - Opacity) / byte.MaxValue)) })]);
            }
        }
    }

    /// <summary>One line of capitals and digits.</summary>
    public static Sticker Stroked(string text, int height, int mostWidth)
    {
        string capitals = text.ToUpperInvariant();
        while (height > 1 && Lettering.WidthOf(capitals, height) > mostWidth)
        {
            height--;
        }

        var plate = new LinearImage(Math.Max(Lettering.WidthOf(capitals, height), 1), height);
        Lettering.Label(plate, capitals, 0, 0, height);
        using Raster picture = Raster.From(plate);
        return Sticker.Opaque(picture);
    }

    /// <summary>Without one, every letter is the same box.</summary>
    private static bool HasFont()
    {
        using Image? narrow = Set("il", 20, 0), wide = Set("WM", 20, 0);
        return wide?.Width > 1.5 * narrow?.Width;
    }

    /// <summary>Null if the text leaves no ink.</summary>
    private static Image? Set(string markup, int line, int width)
    {
        try
        {
            return Image.Text(markup, $"sans bold {line}", width, dpi: 72, wrap: Enums.TextWrap.WordChar);
        }
        catch (VipsException)
        {
            return null;
        }
    }
}
