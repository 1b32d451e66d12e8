using System.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>The posterior mean of a model's lights, given the colours of a pair.</summary>
/// <remarks>
/// One transform per light predicts the filtered colour with an error that is large in some directions and for some
/// colours, and tiny in others. Weighing each error by its own spread uses the directions that tell lights apart.
/// </remarks>
internal static class LikelihoodChromagenic
{
    /// <summary>Rarer colours are mostly mixtures at edges.</summary>
    private const int MostColours = 128;

    /// <summary>Surfaces of one scene share pigments, so each counts as half an independent one, and all as no more than this.</summary>
    private const float MostIndependent = 16;

    /// <summary>Enough lights to tell the pair's noise and exposure.</summary>
    private const int CalibrationLights = 128;

    /// <summary>Pixels from which a colour counts in full.</summary>
    private const float WellSeen = 50;

    public static LightEstimate Estimate(PairColour[] colours, ChromagenicModel model)
    {
        colours = [.. colours.Take(MostColours)];
        float full = MathF.Min(WellSeen, colours.Max(colour => colour.Pixels));
        var samples = new PairSamples(
            [.. colours.Select(colour => colour.Mean)], [.. colours.Select(colour => MathF.Min(1, colour.Pixels / full))]);
        (PairDifference difference, float noise) = Calibrate(samples, model.Shortlist(CalibrationLights));

        CandidateLight[] lights = [.. model.Lights, .. model.Blends];
        Vector3 Offset(CandidateLight light) =>
            difference == PairDifference.None ? Vector3.Zero : Calibration.Allowed(light.Offset(samples), difference);

        float[] costs = [.. lights.Select(light => Cost(samples, light, new(noise, Offset(light))))];
        float least = costs.Min(), independence = MathF.Min(0.5f, MostIndependent / samples.TotalWeight);
        (Vector3 white, float reciprocalKelvin) = (Vector3.Zero, 0);
        for (int i = 0; i < lights.Length; i++)
        {
            // Beforehand, a trained light and a blend are equally likely.
            float weight = MathF.Exp((least - costs[i]) * independence) / (i < model.Lights.Length ? model.Lights.Length : model.Blends.Length);
            (white, reciprocalKelvin) = (white + (weight * lights[i].White), reciprocalKelvin + (weight / lights[i].Kelvin));
        }

        return new(white / Vector3.Sum(white), Vector3.Sum(white) / reciprocalKelvin, difference);
    }

    private static (PairDifference Difference, float Noise) Calibrate(PairSamples samples, CandidateLight[] lights)
    {
        Vector3[] offsets = [.. lights.Select(light => light.Offset(samples))];
        return Enum.GetValues<PairDifference>()
            .SelectMany(difference => Calibration.Noises.Select(noise => (difference, noise)))
            .MinBy(guess => Calibration.Penalty(guess.difference, samples)
                + lights.Select((light, i) => Cost(samples, light, new(guess.noise, Calibration.Allowed(offsets[i], guess.difference)))).Min());
    }

    private static float Cost(PairSamples samples, CandidateLight light, Calibration calibration) =>
        samples.Sum(light.Costs(samples, calibration));
}
