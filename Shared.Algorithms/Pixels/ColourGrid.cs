namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// The mean colours of an aligned original in 16 by 10 blocks. Relighting changes colours smoothly but for shadows, so with these
/// a clean frame can stand in for a lost original where only the mean colour of a region matters.
/// </summary>
internal static class ColourGrid
{
    private const int Columns = 16, Rows = 10;

    /// <summary>Along each side of a block.</summary>
    private const int Samples = 12;

    public static byte[] Of(CanvasFrame frame) => Rounded(Means(frame.Width, frame.Height, (pixel, c) => frame[c][pixel]));

    public static byte[] Of(Raster picture) => Rounded(Means(picture));

    /// <summary>In place: gives each block of a clean frame the mean colour that its original had.</summary>
    public static void Restore(Raster clean, byte[] original)
    {
        float[] gains = [.. Means(clean).Zip(original, (now, was) => was / Math.Max(now, 1))];
        for (int y = 0; y < clean.Height; y++)
        {
            Span<byte> row = clean.Row(y);
            for (int at = 0, first = y * Rows / clean.Height * Columns; at < row.Length; at++)
            {
                row[at] = (byte)Math.Min((row[at] * gains[(3 * (first + (at / 3 * Columns / clean.Width))) + (at % 3)]) + 0.5f, 255);
            }
        }
    }

    private static byte[] Rounded(float[] means) => Array.ConvertAll(means, mean => (byte)(mean + 0.5f));

    private static float[] Means(Raster picture) => Means(picture.Width, picture.Height, (pixel, c) => picture.Data[(3 * pixel) + c]);

    private static float[] Means(int width, int height, Func<int, int, byte> valueAt)
    {
        var means = new float[3 * Columns * Rows];
        for (int down = 0; down < Rows * Samples; down++)
        {
            for (int across = 0, y = ((2 * down) + 1) * height / (2 * Rows * Samples); across < Columns * Samples; across++)
            {
                int pixel = (y * width) + (((2 * across) + 1) * width / (2 * Columns * Samples)), block = (down / Samples * Columns) + (across / Samples);
                for (int c = 0; c < 3; c++)
                {
                    means[(3 * block) + c] += valueAt(pixel, c) / (float)(Samples * Samples);
                }
            }
        }

        return means;
    }
}
