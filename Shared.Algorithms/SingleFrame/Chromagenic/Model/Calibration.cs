using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>What the camera changed between the two pictures of a pair, besides the filter.</summary>
public enum PairDifference
{
    /// <summary>Nothing: the pair is as the model expects, and the result is at its most accurate.</summary>
    None,

    /// <summary>The exposure.</summary>
    Exposure,

    /// <summary>Each channel's gain: the white balance moved, or the model is that of another filter.</summary>
    Balance,
}

/// <summary>How one pair departs from the ideal ones that a model was trained on.</summary>
/// <param name="Noise">The standard deviation of a sample's log ratios.</param>
/// <param name="Offset">Log gains of the filtered picture.</param>
internal readonly record struct Calibration(float Noise, Vector3 Offset)
{
    /// <summary>About the rounding of 16 bits.</summary>
    public const float LeastNoise = 1e-4f;

    /// <summary>The noises that are tried, up to that of a small patch of a poor JPEG.</summary>
    public static IReadOnlyList<float> Noises { get; } = [LeastNoise, 4e-4f, 1.2e-3f, 3e-3f, 8e-3f, 2e-2f];

    /// <summary>The part of a measured offset that a difference can account for.</summary>
    public static Vector3 Allowed(Vector3 offset, PairDifference difference) => difference switch
    {
        PairDifference.None => Vector3.Zero,
        PairDifference.Exposure => new(offset.Mean()),
        _ => offset,
    };

    /// <summary>Nats that a difference must explain before it is believed: somewhat more than it explains by chance.</summary>
    public static float Penalty(PairDifference difference, PairSamples samples) => (int)difference * (4 + (0.7f * samples.TotalWeight));
}
