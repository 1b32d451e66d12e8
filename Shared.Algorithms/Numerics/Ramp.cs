using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Numerics;

/// <summary>Soft edges for procedural textures.</summary>
internal static class Ramp
{
    /// <summary>0 at <paramref name="from"/>, 1 at <paramref name="to"/>, level at both.</summary>
    [MethodImpl(Lanes.Inline)]
    public static float Smooth(float from, float to, float value)
    {
        float t = Unit((value - from) / (to - from));
        return t * t * (3 - (2 * t));
    }

    /// <summary>The share of a sample, <paramref name="footprint"/> wide, that lies where a signed distance is negative.</summary>
    public static float Inside(float distance, float footprint) => Unit(0.5f - (distance / footprint));

    /// <summary>The share of a sample that a line covers, given the distance to its middle.</summary>
    public static float Line(float distance, float width, float footprint) =>
        Inside(distance - (width / 2), footprint) - Inside(distance + (width / 2), footprint);

    /// <summary>The distance to the nearest multiple of <paramref name="period"/>.</summary>
    public static float ToGrid(float position, float period) => MathF.Abs(position - (period * MathF.Round(position / period)));

    [MethodImpl(Lanes.Inline)]
    private static float Unit(float value) => float.MinNative(float.MaxNative(value, 0), 1);
}
