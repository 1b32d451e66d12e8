using MathNet.Numerics.Distributions;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Adds to a picture the Gaussian noise that it lacks beside another. Noise is never taken away.</summary>
internal static class NoiseTransfer
{
    /// <summary>Noise within this ratio of the target's is left alone: two scenes' measures differ by as much when nothing is missing.</summary>
    private const float Alike = 1.15f;

    /// <summary>Less than this, in encoded values, is the rounding to eight bits.</summary>
    private const float Rounding = 0.5f / 255;

    private const int Levels = 256;

    /// <summary>Changes an encoded channel in place, and returns the root mean square of what was added.</summary>
    /// <param name="paired">Whether the two show one scene in register.</param>
    public static float Apply(Plane encoded, Plane encodedTarget, bool paired, NoiseModel model, Random random)
    {
        float[] shares = new float[Levels];
        foreach ((int level, int count) in encoded.Data.Take(encoded.Area).CountBy(LevelOf))
        {
            shares[level] = (float)count / encoded.Area;
        }

        float Typical(float[] sigmas) => MathF.Sqrt(sigmas.Zip(shares, (sigma, share) => share * sigma * sigma).Sum());
        float[]? missing = null;
        if (paired && encoded.HasSizeOf(encodedTarget))
        {
            missing = Table(NoiseLevelFunction.FitExcess(encodedTarget, encoded, model));
        }
        else if (Table(NoiseLevelFunction.Fit(encoded, model)) is { } present
            && Table(NoiseLevelFunction.Fit(encodedTarget, model)) is { } wanted
            && Typical(wanted) >= Alike * Typical(present))
        {
            missing = [.. wanted.Zip(present, (want, have) => MathF.Sqrt(MathF.Max((want * want) - (have * have), 0)))];
        }

        if (missing is null || Typical(missing) < Rounding)
        {
            return 0;
        }

        foreach (ref float value in encoded.Pixels)
        {
            value = Math.Clamp(value + (float)Normal.Sample(random, 0, missing[LevelOf(value)]), 0, 1);
        }

        return Typical(missing);
    }

    private static float[]? Table(NoiseLevelFunction? noise) =>
        noise is null ? null : [.. Enumerable.Range(0, Levels).Select(level => noise.At(level / (Levels - 1f)))];

    private static int LevelOf(float value) => (int)((Math.Clamp(value, 0, 1) * (Levels - 1)) + 0.5f);
}
