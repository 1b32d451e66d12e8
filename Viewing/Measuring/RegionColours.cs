using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Viewing;

/// <summary>The statistics of a region's 8-bit pixel values in one frame. Each vector is red, green and blue, and is not a number if no pixel is shown.</summary>
/// <param name="Percentiles">At <see cref="Ranks"/>.</param>
/// <param name="Correlations">Of each channel with the next.</param>
/// <param name="Neutral">The share of pixels that are grey or bluish.</param>
/// <param name="White">The share of pixels that look like snow: neutral, and either pale or smooth.</param>
/// <param name="Detail">The median step between pixels a little apart, relative to their brightness.</param>
/// <param name="Share">Of the region: what the frame shows.</param>
internal sealed record RegionColours(
    Vector3 Means, Vector3 Deviations, Vector3[] Percentiles, Vector3 Correlations, float Neutral, float White, float Detail, double Share)
{
    public static readonly int[] Ranks = [5, 10, 25, 50, 75, 90, 95];

    /// <summary>In pixel values. Snow under a dull sky is this pale, and at most so much redder than blue. In a wood it is only so bright, but smooth.</summary>
    private const int Pale = 135, Warm = 12, Dim = 60, Smooth = 3;

    /// <summary>Steps are taken over this share of the picture's width, and counted in so many parts of the brightness.</summary>
    private const int StepsAcross = 160, Parts = 1024;

    public float Brightness => Vector3.Sum(Means);

    /// <summary>Each mean over their sum: the chromatic coordinates of Sonnentag et al. 2012.</summary>
    public Vector3 Coordinates => Means / Brightness;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RegionColours Of(Raster picture, Coverage shown, Region region)
    {
        (long[] reds, long[] greens, long[] blues, long[] steps) = (new long[256], new long[256], new long[256], new long[Parts]);
        (long redGreen, long greenBlue, long blueRed, long neutral, long white, int reach) = (0, 0, 0, 0, 0, Math.Max(picture.Width / StepsAcross, 1));
        foreach ((int y, int start, int end) in region.Runs)
        {
            Span<byte> row = picture.Row(y);
            for (int x = Math.Max(start, shown[y].Start), stop = Math.Min(end, shown[y].End); x < stop; x++)
            {
                (int red, int green, int blue, int other) = (row[3 * x], row[(3 * x) + 1], row[(3 * x) + 2], row[(3 * Math.Max(x - reach, 0)) + 1]);
                reds[red]++;
                greens[green]++;
                blues[blue]++;
                steps[Parts * Math.Abs(green - other) / (green + other + 32)]++;
                (redGreen, greenBlue, blueRed) = (redGreen + (red * green), greenBlue + (green * blue), blueRed + (blue * red));
                bool isNeutral = green >= Dim && Math.Max(red, green) <= blue + Warm && 2 * red >= blue;
                neutral += isNeutral ? 1 : 0;
                white += isNeutral && (green >= Pale || Math.Abs(green - other) <= Smooth) ? 1 : 0;
            }
        }

        (long[][] counts, long[] products, double total) = ([reds, greens, blues], [redGreen, greenBlue, blueRed], reds.Sum());
        double[] means = Array.ConvertAll(counts, channel => channel.Select((count, value) => count * value).Sum() / total);
        double[] deviations = [.. counts.Select((channel, c) => Math.Sqrt(channel.Select((count, value) => count * Math.Pow(value - means[c], 2)).Sum() / total))];
        return new(
            ColourVectors.ByChannel(c => (float)means[c]),
            ColourVectors.ByChannel(c => (float)deviations[c]),
            Array.ConvertAll(Ranks, rank => ColourVectors.ByChannel(c => Percentile(counts[c], rank))),
            ColourVectors.ByChannel(c => (float)(((products[c] / total) - (means[c] * means[(c + 1) % 3])) / (deviations[c] * deviations[(c + 1) % 3]))),
            (float)(neutral / total),
            (float)(white / total),
            Percentile(steps, 50) / Parts,
            total / region.Area);
    }

    private static float Percentile(long[] counts, int rank)
    {
        (long total, long below) = (counts.Sum(), 0);
        return total == 0 ? float.NaN : Array.FindIndex(counts, count => (below += count) > (total - 1) * rank / 100.0);
    }
}
