using System.Globalization;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Viewing;

/// <summary>Prints a frame's date, white on a dark plate, at the bottom left.</summary>
internal static class DateStamp
{
    /// <summary>Of the picture's height, and the least pixels at which the digits can be read.</summary>
    private const float Share = 1 / 14f;
    private const int LeastHeight = 20;

    /// <summary>In place.</summary>
    /// <param name="withHour">Whether the time of day follows, if there is room.</param>
    public static void Print(Raster picture, DateTime time, bool withHour)
    {
        string date = time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), full = time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        int height = Math.Min(Math.Max((int)(Share * picture.Height), LeastHeight), picture.Height);
        string text = withHour && Lettering.WidthOf(full, height) <= 0.6 * picture.Width ? full : date;
        Sticker plate = TitlePlate.Stroked(text, height, picture.Width);
        int left = Math.Clamp(picture.Width - plate.Width, 0, plate.Height / 2);
        plate.PutOn(picture, left, Math.Max(picture.Height - plate.Height - left, 0));
    }
}
