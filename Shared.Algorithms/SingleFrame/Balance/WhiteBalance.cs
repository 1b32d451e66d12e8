using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>An image as it would look under white light.</summary>
/// <param name="Image">The balanced image. Values may lie above 1.</param>
/// <param name="Illuminant">
/// The light in linear RGB, of length one. For a method that is not one gain per channel, it is the ratio
/// of the mean colour before to the mean colour after.
/// </param>
public sealed record BalancedImage(LinearImage Image, Vector3 Illuminant);

/// <summary>Estimates the colour of the light in one image, and removes it.</summary>
public static class WhiteBalance
{
    /// <summary>The least share of the strongest channel that a light is taken to have in another; it bounds the gains.</summary>
    private const float WeakestChannel = 0.01f;

    private static readonly BalanceMethod[] Combined = [BalanceMethod.GreyWorld, BalanceMethod.ShadesOfGrey, BalanceMethod.WhitePatch, BalanceMethod.EdgeBased];

    /// <summary>Balances an image. Clipped pixels do not count towards the estimate, and white ones stay white.</summary>
    public static BalancedImage Apply(LinearImage image, BalanceMethod method = BalanceMethod.Combined)
    {
        ArgumentNullException.ThrowIfNull(image);
        int[] sample = Highlights.UnclippedSample(image);
        Vector3[] colours = Array.ConvertAll(sample, image.At);
        if (Estimate(image, colours, method) is { } light)
        {
            Vector3 gains = GainsFor(light);
            return new(image.Repainted(i => Highlights.KeepNeutral(image.At(i), image.At(i) * gains)), light);
        }

        LinearImage balanced = method switch
        {
            BalanceMethod.ModifiedGreyWorld => GreyWorld.Shift(image, colours),
            BalanceMethod.HistogramStretch => HistogramStretch.Apply(image, colours),
            BalanceMethod.Retinex => PoissonRetinex.Apply(image, sample),
            BalanceMethod.Ace => AutomaticColourEqualisation.Apply(image),
            BalanceMethod.LocalDivide => LocalSpaceAverage.Divide(image),
            BalanceMethod.LocalSubtract => LocalSpaceAverage.Subtract(image),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
        Vector3 after = Vector3.Max(sample.Select(balanced.At).Mean(), new(1e-6f));
        return new(balanced, Direction(colours.Mean() / after));
    }

    /// <summary>
    /// The one change of colour that comes nearest to balancing this image, to be applied to others of the same scene.
    /// </summary>
    internal static ColourMap AsMap(LinearImage image, BalanceMethod method) =>
        Estimate(image, Array.ConvertAll(Highlights.UnclippedSample(image), image.At), method) is { } light
            ? new(Matrix4x4.CreateScale(GainsFor(light)), Exponent: 1, Encoded: false)
            : PairedColourFit.Fit(new ImagePair(image, Apply(image, method).Image).Colours());

    /// <summary>Von Kries gains that make the light grey and keep its luminance.</summary>
    private static Vector3 GainsFor(Vector3 light) => new Vector3(light.Luminance()) / light;

    /// <summary>The light, for a method that finds just one.</summary>
    private static Vector3? Estimate(LinearImage image, Vector3[] colours, BalanceMethod method) => method switch
    {
        BalanceMethod.Combined => Direction(Combined.Aggregate(Vector3.Zero, (sum, part) => sum + Estimate(image, colours, part)!.Value)),
        BalanceMethod.GreyWorld => Direction(GreyWorld.Estimate(colours)),
        BalanceMethod.WhitePatch => Direction(WhitePatch.Estimate(colours)),
        BalanceMethod.ShadesOfGrey => Direction(ShadesOfGrey.Estimate(colours)),
        BalanceMethod.EdgeBased => Direction(EdgeBasedBalance.Estimate(image) ?? GreyWorld.Estimate(colours)),
        BalanceMethod.ZoneSystem => Direction(ZoneSystem.Estimate(colours)),
        _ => null,
    };

    private static Vector3 Direction(Vector3 light) =>
        Vector3.Normalize(light.Largest() > 0 ? Vector3.Max(light / light.Largest(), new(WeakestChannel)) : Vector3.One);
}
