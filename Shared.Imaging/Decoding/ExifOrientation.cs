namespace Evenlight.Imaging;

/// <summary>The eight ways in which EXIF lets a picture be stored turned or mirrored. Any other number means upright.</summary>
internal static class ExifOrientation
{
    public static bool IsUpright(int orientation) => orientation is < 2 or > 8;

    /// <summary>Each undoes itself, but for the two quarter turns.</summary>
    public static int Inverse(int orientation) => orientation switch { 6 => 8, 8 => 6, _ => orientation };

    public static (int Width, int Height) UprightSize(int orientation, int width, int height) =>
        orientation is >= 5 and <= 8 ? (height, width) : (width, height);

    /// <summary>Copies interleaved samples of the stored size into their upright places.</summary>
    public static void Apply<T>(int orientation, ReadOnlySpan<T> stored, Span<T> upright, int width, int height, int channels)
    {
        // The stored pixel that becomes the top left one, and the stored steps for one pixel right and one down.
        int lastColumn = width - 1, lastRow = (height - 1) * width;
        (int first, int right, int down) = orientation switch
        {
            2 => (lastColumn, -1, width),
            3 => (lastRow + lastColumn, -1, -width),
            4 => (lastRow, 1, -width),
            5 => (0, width, 1),
            6 => (lastRow, -width, 1),
            7 => (lastRow + lastColumn, -width, -1),
            8 => (lastColumn, width, -1),
            _ => (0, 1, width),
        };
        (int columns, int rows) = UprightSize(orientation, width, height);
        for (int y = 0, to = 0; y < rows; y++)
        {
            for (int x = 0, from = (first + (y * down)) * channels; x < columns; x++, from += right * channels)
            {
                for (int c = 0; c < channels; c++)
                {
                    upright[to++] = stored[from + c];
                }
            }
        }
    }
}
