using System.Collections.Immutable;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Seed;

/// <summary>
/// Tells a change of the scene's surfaces, such as snow on grass, from a change of light. Exposure moves all channels alike
/// and daylight trades red for blue, so neither alters the tint: log green less the mean of log red and log blue.
/// It misses a change between neutral colours, such as snow on asphalt. A storm is told by the sharpness that it takes from whole days.
/// </summary>
internal static class SceneChange
{
    /// <summary>In log units. Weather and automatic white balance move the median tint of a dozen frames by less.</summary>
    private const float Weather = 0.05f;

    /// <summary>In log units. Leaves coming out in a street make 0.09, and snow on a park 0.27.</summary>
    private const float Certain = 0.12f;

    /// <summary>The share of frames that must lie on their own side of a step.</summary>
    private const float Steady = 0.9f;

    /// <summary>Of a clear day's sharpness. Cloud and passing showers leave over 0.9 of it, and a day of rain on the lens about 0.8.</summary>
    private const float Stormy = 0.85f;

    /// <summary>How surely two levels show different surfaces, from 0 to 1.</summary>
    public static float Likelihood(ImmutableArray<float> level, ImmutableArray<float> other) =>
        Math.Clamp((Math.Abs(Tint(level) - Tint(other)) - Weather) / (Certain - Weather), 0, 1);

    /// <summary>Whether the surfaces change at once between two stretches, and stay changed for long enough to stand alone.</summary>
    public static bool Between(ReadOnlySpan<ViewFrame> before, ReadOnlySpan<ViewFrame> after) =>
        !before.IsEmpty && (TintSteps(before, after) || StormBeginsOrEnds(before, after));

    /// <summary>Its surf, spray and raindrops are no light. One reflectance for both would paint each side with the other's colours.</summary>
    private static bool StormBeginsOrEnds(ReadOnlySpan<ViewFrame> before, ReadOnlySpan<ViewFrame> after)
    {
        if (before[^1].Time?.Date == after[0].Time?.Date)
        {
            return false;
        }

        int early = 1, late = 1;
        while (early < before.Length && (before[^(early + 1)].Time?.Date == before[^early].Time?.Date || !CutRule.CanStandAlone(before[^early..])))
        {
            early++;
        }

        while (late < after.Length && (after[late].Time?.Date == after[late - 1].Time?.Date || !CutRule.CanStandAlone(after[..late])))
        {
            late++;
        }

        static bool IsSofter(ViewFrame[] soft, ViewFrame[] sharp)
        {
            static float Sharpness(ViewFrame[] frames, float share) => Quantile.Of(Array.ConvertAll(frames, frame => frame.Sharpness), share);

            return Sharpness(soft, 0.5f) < Stormy * Sharpness(sharp, 0.5f) && Sharpness(soft, Steady) < Sharpness(sharp, 1 - Steady);
        }

        (ViewFrame[] old, ViewFrame[] next) = ([.. before[^early..]], [.. after[..late]]);
        return IsSofter(old, next) || IsSofter(next, old);
    }

    private static bool TintSteps(ReadOnlySpan<ViewFrame> before, ReadOnlySpan<ViewFrame> after)
    {
        if (Likelihood(before[^1].Traits.Level, after[0].Traits.Level) == 0)
        {
            return false;
        }

        int early = 1, late = 1;
        while (early < before.Length && !CutRule.CanShowScene(before[^early..]))
        {
            early++;
        }

        while (late < after.Length && !CutRule.CanShowScene(after[..late]))
        {
            late++;
        }

        float[] old = Tints(before[^early..]), next = Tints(after[..late]);
        float from = Quantile.Median([.. old]), to = Quantile.Median([.. next]);
        bool IsOld(float tint) => Math.Abs(tint - from) < Math.Abs(tint - to);
        return Math.Abs(to - from) >= Certain && IsOld(old[^1]) && !IsOld(next[0])
            && old.Count(IsOld) >= Steady * early && next.Count(IsOld) <= (1 - Steady) * late;
    }

    private static float[] Tints(ReadOnlySpan<ViewFrame> frames) => Array.ConvertAll(frames.ToArray(), frame => Tint(frame.Traits.Level));

    private static float Tint(ImmutableArray<float> level) => level[1] - ((level[0] + level[2]) / 2);
}
