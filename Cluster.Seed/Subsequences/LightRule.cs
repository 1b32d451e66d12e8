using System.Collections.Immutable;

namespace Evenlight.Seed;

/// <summary>Keeps the light of a view's clean frames even from one subsequence to the next.</summary>
internal static class LightRule
{
    /// <summary>Long against a spell of weather, short against a year.</summary>
    private static readonly TimeSpan TimeConstant = TimeSpan.FromDays(60);

    /// <summary>What is taken to lie between subsequences that have no times.</summary>
    private static readonly TimeSpan UndatedStep = TimeSpan.FromDays(7);

    /// <summary>The level that a subsequence's reflectance is to have: the one before, moved towards these frames' median.</summary>
    /// <param name="previous">Absent for a camera's first subsequence.</param>
    public static ImmutableArray<float> Level(IReadOnlyList<ViewFrame> frames, Subsequence? previous)
    {
        TimeSpan elapsed = (frames[^1].Time - previous?.LastTime)?.Duration() ?? UndatedStep;
        float step = (float)(1 - Math.Exp(-elapsed / TimeConstant));
        return [.. Enumerable.Range(0, 3).Select(channel =>
        {
            float median = frames.Select(frame => frame.Traits.Level[channel]).Order().ElementAt(frames.Count / 2);
            return previous is null ? median : float.Lerp(previous.Sample.Level[channel], median, step);
        })];
    }

    /// <summary>The weight of the previous subsequence's light: 1 at the first frame, and 0 from the middle on.</summary>
    public static float Fade(int index, int count) => Math.Max(0, 1 - (2f * index / count));
}
