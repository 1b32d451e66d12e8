using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Finlayson and Trezzi's Minkowski mean, with their power of six: grey world would be 1, and white patch infinite.</summary>
internal static class ShadesOfGrey
{
    private const int Power = 6;

    public static Vector3 Estimate(IReadOnlyList<Vector3> colours) =>
        ColourVectors.ByChannel(c => (float)Math.Pow(colours.Average(colour => Math.Pow(colour[c], Power)), 1.0 / Power));
}
