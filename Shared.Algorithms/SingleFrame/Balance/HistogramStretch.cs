using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Stretches each encoded channel so that its darkest and brightest hundredths reach the ends of the range.
/// It changes contrast as well as colour, and does nothing to a picture that already spans the range.
/// </summary>
internal static class HistogramStretch
{
    private const float Tail = 0.01f;

    /// <summary>A channel that spans less than one 8-bit code is flat, and is left alone.</summary>
    private const float NarrowestRange = 1f / 255;

    public static LinearImage Apply(LinearImage image, IReadOnlyList<Vector3> colours)
    {
        Vector3 low = ColourVectors.Quantiles([.. colours], Tail).Encoded(), high = ColourVectors.Quantiles([.. colours], 1 - Tail).Encoded();
        return LinearImage.From(c => Stretch(image[c].Map(Srgb.Encode), low[c], high[c]) ?? image[c].Clone());
    }

    /// <summary>The linear light of encoded values after their range is widened to all of 0 to 1; null if there is no range.</summary>
    public static Plane? Stretch(Plane encoded, float low, float high) =>
        high - low < NarrowestRange ? null : encoded.Map(value => Srgb.Decode(Math.Clamp((value - low) / (high - low), 0, 1)));
}
