using System.Numerics;

namespace Evenlight.Algorithms;

/// <summary>The spectral sensitivities of a camera's three channels.</summary>
/// <param name="Red">The channel most sensitive to long waves.</param>
/// <param name="Green">The middle one.</param>
/// <param name="Blue">The channel most sensitive to short waves.</param>
public sealed record Sensor(Spectrum Red, Spectrum Green, Spectrum Blue)
{
    internal Vector3 Response(Spectrum light) => new((float)Red.Dot(light), (float)Green.Dot(light), (float)Blue.Dot(light));

    /// <summary>The same camera behind a filter, or looking at surfaces under a light.</summary>
    internal Sensor Times(Spectrum factor) => new(Red.Times(factor), Green.Times(factor), Blue.Times(factor));

    /// <summary>The same camera, white-balanced and exposed so that this light gives 1 in each channel.</summary>
    internal Sensor BalancedFor(Spectrum light) =>
        new(Red.Times(1 / Red.Dot(light)), Green.Times(1 / Green.Dot(light)), Blue.Times(1 / Blue.Dot(light)));
}
