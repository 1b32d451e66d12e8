using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// How a frame's exposure and white balance differ from those of a picture of its scene. With the log difference D = frame − scene,
/// the brightness is the 60th percentile of D on the ground, and the colour is the median of D over the cells at that brightness.
/// </summary>
internal static class Exposure
{
    private const int ProbeCells = 3000;

    /// <summary>The share of the ground that may be darker than the level: shadows only ever darken.</summary>
    private const float LevelShare = 0.6f;

    /// <summary>In log light. A cell this near the level shows the colour of the main light.</summary>
    private const float SameLight = 0.5f;

    /// <summary>In log light. A cell that is greener in either picture may be a plant, whose colour is the season's.</summary>
    private const float LeastGreen = 0.08f;

    /// <summary>The share of the ground that must be neither plant nor shadow for its word on the light's colour to count in full.</summary>
    private const float AmpleWitnesses = 0.125f;

    /// <summary>With no such ground, the share of the change in warmth that is taken for light.</summary>
    private const float UnwitnessedWarmth = 0.3f;

    /// <summary>In log light: as far as daylight and white balance move the tint.</summary>
    private const float LargestTint = 0.08f;

    /// <summary>In log light. A frame that is further from the scene shows little but noise.</summary>
    private const float LargestExcess = 3;

    /// <summary>The log brightness, warmth and tint that the frame has beyond the scene's.</summary>
    /// <param name="ground">1 where the frame shows the ground.</param>
    [MethodImpl(Lanes.Kernel)]
    public static Vector3 Excess(Opponent frame, Opponent scene, Plane ground)
    {
        Vector3[] own = Probe.Of(frame, null, ground, ProbeCells), usual = Probe.Of(scene, null, ground, ProbeCells);
        Vector3[] differences = [.. own.Zip(usual, (first, second) => first - second)];
        float level = Quantile.Of(Array.ConvertAll(differences, cell => cell.X), LevelShare);
        Vector3[] witnesses = [.. differences.Where((cell, i) => MathF.Abs(cell.X - level) < SameLight && !IsGreen(own[i]) && !IsGreen(usual[i]))];
        float sureness = MathF.Min(witnesses.Length / (AmpleWitnesses * Math.Max(own.Length, 1)), 1);
        Vector3 colour = ColourVectors.Median(witnesses);
        return new(
            Math.Clamp(level, -LargestExcess, LargestExcess),
            float.Lerp(UnwitnessedWarmth * ColourVectors.Median(differences).Y, colour.Y, sureness),
            sureness * Math.Clamp(colour.Z, -LargestTint, LargestTint));
    }

    /// <summary>From 0 to 1: how surely cells show a plant. Yellow and orange, which low sun gives to walls, have a high tint too.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector<float> Greenness(Vector<float> warmth, Vector<float> tint) =>
        Lanes.Ramp(tint - (Lanes.Max(warmth, default) * 0.5f), LeastGreen / 2, 1.5f * LeastGreen);

    private static bool IsGreen(Vector3 cell) => Greenness(new(cell.Y), new(cell.Z))[0] > 0.5f;
}
