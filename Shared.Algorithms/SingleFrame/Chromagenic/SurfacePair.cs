using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>One surface's linear RGB without the filter and through it.</summary>
internal readonly record struct SurfacePair(Vector3 Plain, Vector3 Filtered)
{
    /// <summary>How many numbers describe a pair whatever its brightness: two of colour, then three of the filter's effect.</summary>
    public const int Features = 5;

    public static SurfacePair operator +(SurfacePair first, SurfacePair second) =>
        new(first.Plain + second.Plain, first.Filtered + second.Filtered);

    public static SurfacePair operator *(SurfacePair pair, float gain) => new(pair.Plain * gain, pair.Filtered * gain);

    /// <summary>Writes ln(R/G), ln(B/G), and ln(filtered/plain) of each channel.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Describe(Span<float> features)
    {
        // Far below any noise, and only there to keep the logarithm finite.
        Vector3 floor = new(1e-9f), plain = Vector3.Max(Plain, floor);
        Vector3 colour = Vector3.Log(plain / plain.Y);
        (features[0], features[1]) = (colour.X, colour.Z);
        Vector3.Log(Vector3.Max(Filtered, floor) / plain).CopyTo(features[2..]);
    }
}
