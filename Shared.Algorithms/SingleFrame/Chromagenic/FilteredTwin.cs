using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Brings the filtered picture of a pair onto the plain one's pixels.</summary>
internal static class FilteredTwin
{
    /// <summary>Mismatches: below the first the pair is within a tenth of a pixel, and above the second its edges do not coincide.</summary>
    private const double Exact = 0.01, Unrelated = 0.4;

    /// <summary>The twin, warped if that helps and black where it has no pixels; null if the two do not show one view.</summary>
    public static LinearImage? Register(LinearImage plain, LinearImage filtered)
    {
        double mismatch = Mismatch(plain.Green, filtered.Green);
        if (mismatch > Exact && PairRegistration.Align(filtered.Green, plain.Green) is { } filteredToPlain)
        {
            var warped = LinearImage.From(c => Warped(filtered[c], filteredToPlain.Inverse()));
            double left = Mismatch(plain.Green, warped.Green);
            (filtered, mismatch) = left < mismatch ? (warped, left) : (filtered, mismatch);
        }

        return mismatch < Unrelated ? filtered : null;
    }

    /// <summary>
    /// The energy of the differences between the two pictures' contrasts, over that of the contrasts: 0 if equal, 1 if
    /// unrelated.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private static double Mismatch(Plane plain, Plane filtered)
    {
        // The contrast of noise: it makes two flat pictures match, and edges outweigh noise.
        const float Noise = 0.03f;
        double differences = 0, contrasts = 0;
        for (int i = 0; i + plain.Width + 1 < plain.Area; i++)
        {
            int next = i + plain.Width + 1;
            if (plain.Data[i] * plain.Data[next] > 0 && filtered.Data[i] * filtered.Data[next] > 0)
            {
                float first = Contrast(plain.Data[i], plain.Data[next]), second = Contrast(filtered.Data[i], filtered.Data[next]);
                float weight = (first * first) + (second * second);
                differences += weight * (first - second) * (first - second);
                contrasts += (weight * weight) + (Noise * Noise * Noise * Noise);
            }
        }

        return contrasts > 0 ? differences / contrasts : 0;
    }

    private static float Contrast(float first, float second) => (first - second) / (first + second);

    [MethodImpl(Lanes.Kernel)]
    private static Plane Warped(Plane filtered, Homography plainToFiltered)
    {
        var warped = new Plane(filtered.Width, filtered.Height);
        Warp.Bicubic(filtered, warped, plainToFiltered);
        for (int y = 0; y < warped.Height; y++)
        {
            for (int x = 0; x < warped.Width; x++)
            {
                (double u, double v) = plainToFiltered.Apply(x, y);
                bool isCovered = u > -0.5 && v > -0.5 && u < warped.Width - 0.5 && v < warped.Height - 0.5;
                warped[x, y] = isCovered ? MathF.Max(warped[x, y], 0) : 0;
            }
        }

        return warped;
    }
}
