namespace Evenlight.Algorithms;

/// <summary>Adds to a picture the Gaussian noise that it lacks beside another. Noise is never taken away.</summary>
internal static class NoiseTransfer
{
    /// <summary>Noise within this ratio of the target's is left alone: the two measures differ by as much when nothing is missing.</summary>
    private const float Alike = 1.15f;

    /// <summary>Less than this, in encoded values, is the rounding to eight bits.</summary>
    private const float Rounding = 0.5f / 255;

    private const int Levels = 256;

    /// <summary>Changes an encoded channel in place, and returns the root mean square of what was added.</summary>
    public static float Apply(Plane encoded, Plane encodedTarget, NoiseModel model, Random random)
    {
        if (NoiseLevelFunction.Fit(encoded, model) is not { } present || NoiseLevelFunction.Fit(encodedTarget, model) is not { } wanted)
        {
            return 0;
        }

        float[] has = new float[Levels], needs = new float[Levels], shares = new float[Levels];
        int[] counts = new int[Levels];
        foreach (float value in encoded.Pixels)
        {
            counts[LevelOf(value)]++;
        }

        for (int level = 0; level < Levels; level++)
        {
            (has[level], needs[level]) = (present.At(level / (Levels - 1f)), wanted.At(level / (Levels - 1f)));
            shares[level] = (float)counts[level] / encoded.Area;
        }

        float Typical(float[] sigmas) => MathF.Sqrt(sigmas.Zip(shares, (sigma, share) => share * sigma * sigma).Sum());
        float[] missing = [.. needs.Zip(has, (need, have) => MathF.Sqrt(MathF.Max((need * need) - (have * have), 0)))];
        if (Typical(needs) < Alike * Typical(has) || Typical(missing) < Rounding)
        {
            return 0;
        }

        foreach (ref float value in encoded.Pixels)
        {
            value = Math.Clamp(value + (float)MathNet.Numerics.Distributions.Normal.Sample(random, 0, missing[LevelOf(value)]), 0, 1);
        }

        return Typical(missing);
    }

    private static int LevelOf(float value) => (int)((Math.Clamp(value, 0, 1) * (Levels - 1)) + 0.5f);
}
