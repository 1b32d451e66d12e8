using System.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// The chromagenic algorithm as published (Fredembach 2006, equations 3.9 and 3.10): the light whose transform maps
/// plain to filtered colours with the least squared error. It can only name a light that the model was trained on.
/// </summary>
internal static class TransformChromagenic
{
    /// <summary>If no light predicts the filtered picture's brightness to within this share, its exposure was another.</summary>
    private const float ExposureTolerance = 0.02f;

    public static LightEstimate Estimate(PairColour[] colours, ChromagenicModel model)
    {
        bool isSameExposure = model.Lights.Any(light => Math.Abs(Exposure(colours, light) - 1) < ExposureTolerance);
        CandidateLight best = model.Lights.MinBy(light =>
        {
            float exposure = isSameExposure ? 1 : Exposure(colours, light);
            return colours.Sum(
                colour => colour.Pixels * Vector3.DistanceSquared(exposure * light.Filter(colour.Mean.Plain), colour.Mean.Filtered));
        })!;
        return new(best.White, best.Kelvin, isSameExposure ? PairDifference.None : PairDifference.Exposure);
    }

    private static float Exposure(PairColour[] colours, CandidateLight light) =>
        colours.Sum(colour => colour.Pixels * Vector3.Dot(light.Filter(colour.Mean.Plain), colour.Mean.Filtered))
        / colours.Sum(colour => colour.Pixels * light.Filter(colour.Mean.Plain).LengthSquared());
}
