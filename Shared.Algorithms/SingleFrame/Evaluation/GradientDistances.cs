using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Steinmetz's measures of a shadow removal (2007, section 6.2.2), by zone. Each is null where its zone is empty.</summary>
internal readonly record struct GradientDistances(double? Edge, double? Inside, double? Outside)
{
    /// <summary>The mean distance between the gradients of two pictures of one size, averaged over the channels, in sRGB levels of 255.</summary>
    public static GradientDistances Between(LinearImage truth, LinearImage picture, ShadowZones zones)
    {
        double[] sums = new double[3];
        long[] counts = new long[3];
        for (int channel = 0; channel < 3; channel++)
        {
            Plane difference = truth[channel].Combine(picture[channel], (wanted, found) => 255 * (Srgb.Encode(wanted) - Srgb.Encode(found)));
            for (int y = 0; y < truth.Height; y++)
            {
                for (int x = 0; x < truth.Width; x++)
                {
                    int zone = zones.Edge[x, y] > 0 ? 0 : zones.Inside[x, y] > 0 ? 1 : 2;
                    sums[zone] += double.Hypot(
                        difference[Math.Min(x + 1, truth.Width - 1), y] - difference[x, y],
                        difference[x, Math.Min(y + 1, truth.Height - 1)] - difference[x, y]);
                    counts[zone]++;
                }
            }
        }

        return new(Mean(0), Mean(1), Mean(2));

        double? Mean(int zone) => counts[zone] > 0 ? sums[zone] / counts[zone] : null;
    }

    /// <summary>The change from a reference in percent: -100 is perfect, above 0 is harm. Null where the reference was perfect.</summary>
    public GradientDistances PercentChangeFrom(GradientDistances reference) =>
        new(PercentChange(Edge, reference.Edge), PercentChange(Inside, reference.Inside), PercentChange(Outside, reference.Outside));

    public static double? PercentChange(double? now, double? before) => before > 0 ? 100 * (now - before) / before : null;
}
