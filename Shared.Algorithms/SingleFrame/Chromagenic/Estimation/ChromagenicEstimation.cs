using System.Numerics;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>How a light is estimated from a pair.</summary>
public enum ChromagenicMethod
{
    /// <summary>The mean of all candidate lights, weighted by how likely each makes the pair. It measures best.</summary>
    Likelihood,

    /// <summary>The trained light whose transform best maps all pixels to their twins (Fredembach 2006, section 3.1).</summary>
    Original,

    /// <summary>The same on the brightest pixels alone (section 3.3).</summary>
    Bright,

    /// <summary>The brightest pixels of each picture, chosen separately, so that the two need not be registered (section 3.4.3).</summary>
    Unregistered,
}

/// <summary>The light of a scene.</summary>
/// <param name="Illuminant">The linear RGB of a white surface in the plain picture, summing to 1.</param>
/// <param name="Kelvin">Its correlated colour temperature.</param>
/// <param name="Difference">What was found to differ between the pictures besides the filter.</param>
public sealed record LightEstimate(Vector3 Illuminant, double Kelvin, PairDifference Difference);

/// <summary>Estimates a scene's one light from a picture and its twin through a coloured filter.</summary>
/// <remarks>The filter must be real: multiplying a picture's RGB values carries no information about the light.</remarks>
public static class ChromagenicEstimation
{
    /// <summary>Estimates the light, leaving out clipped and black pixels.</summary>
    /// <exception cref="InputException">The sizes differ, the pictures are grey, or no pixel is usable.</exception>
    public static LightEstimate Estimate(LinearImage plain, LinearImage filtered, ChromagenicModel model, ChromagenicMethod method = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var pair = new ChromagenicPair(plain, filtered);
        PairColour[] colours = method == ChromagenicMethod.Unregistered ? PairColours.BrightestByRank(pair) : PairColours.Distinct(pair);
        return colours.Length > 0 ? Estimate(colours, model, method) : throw new InputException("Every pixel of the pair is clipped or black.");
    }

    internal static LightEstimate Estimate(PairColour[] colours, ChromagenicModel model, ChromagenicMethod method) => method switch
    {
        ChromagenicMethod.Likelihood => LikelihoodChromagenic.Estimate(colours, model),
        ChromagenicMethod.Original or ChromagenicMethod.Unregistered => TransformChromagenic.Estimate(colours, model),
        ChromagenicMethod.Bright => TransformChromagenic.Estimate(PairColours.Brightest(colours), model),
        _ => throw new ArgumentOutOfRangeException(nameof(method)),
    };
}
