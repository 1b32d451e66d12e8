using System.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>The training surfaces under one light, which is scaled so that its white sums to 1.</summary>
internal sealed record LightObservation(Vector3 White, float Kelvin, SurfacePair[] Surfaces)
{
    /// <summary>Both lights at once. This is exact, since responses add; only the temperature is interpolated.</summary>
    public LightObservation Blend(LightObservation other, float share)
    {
        var surfaces = new SurfacePair[Surfaces.Length];
        for (int i = 0; i < surfaces.Length; i++)
        {
            surfaces[i] = (Surfaces[i] * (1 - share)) + (other.Surfaces[i] * share);
        }

        return new(Vector3.Lerp(White, other.White, share), 1 / float.Lerp(1 / Kelvin, 1 / other.Kelvin, share), surfaces);
    }
}
