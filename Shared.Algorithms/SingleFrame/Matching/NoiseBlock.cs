namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// What a square of an encoded channel shows of noise. In place of Seibold's variance of the pixels it takes the response
/// to a second difference along both axes, to which shading and upright or level edges add nothing. So it sees noise
/// from pixel to pixel, and reads low where demosaicing or compression has smeared that.
/// </summary>
/// <param name="Level">The mean.</param>
/// <param name="Variance">Of the white noise that would give that response.</param>
/// <param name="Roughness">The same from means of four pixels: choosing by it barely favours blocks whose noise happens to be low.</param>
internal readonly record struct NoiseBlock(double Level, double Variance, double Roughness, bool IsUnclipped)
{
    private const int Side = 8, Area = Side * Side;

    /// <summary>The squares of the difference's weights sum to 36, and the median block reads 6% under the mean.</summary>
    private const double Gain = 36 * 0.94;

    /// <summary>White noise is as rough as it varies; texture is rougher by more than this factor.</summary>
    private const double TextureRatio = 2;

    /// <summary>The roughness of a gentle slope, three codes squared, which a flat block may have beside its noise.</summary>
    private const double Slope = 9.0 / (255 * 255);

    public bool IsFlat => Roughness <= (TextureRatio * Variance) + Slope;

    /// <summary>Row by row, leaving a border of one pixel.</summary>
    public static NoiseBlock[] Of(Plane plane)
    {
        int columns = (plane.Width - 2) / Side, rows = (plane.Height - 2) / Side;
        return [.. Enumerable.Range(0, columns * rows).Select(i => At(plane, 1 + (i % columns * Side), 1 + (i / columns * Side)))];
    }

    private static NoiseBlock At(Plane plane, int left, int top)
    {
        double sum = 0, energy = 0, coarse = 0;
        int clipped = 0;
        for (int i = 0; i < Area; i++)
        {
            int x = left + (i % Side), y = top + (i / Side);
            double response = Bend(plane, x, y - 1) - (2 * Bend(plane, x, y)) + Bend(plane, x, y + 1);
            (sum, energy) = (sum + plane[x, y], energy + (response * response));
            clipped += plane[x, y] is <= 0 or >= 1 ? 1 : 0;
            if (x % 2 == 1 && y % 2 == 1)
            {
                double four = (double)plane[x, y] + plane[x + 1, y] + plane[x, y + 1] + plane[x + 1, y + 1];
                coarse += four * four / 4;
            }
        }

        return new(sum / Area, energy / Area / Gain, (coarse - (sum * sum / Area)) / ((Area / 4) - 1), clipped < Side);
    }

    private static float Bend(Plane plane, int x, int y) => plane[x - 1, y] - (2 * plane[x, y]) + plane[x + 1, y];
}
