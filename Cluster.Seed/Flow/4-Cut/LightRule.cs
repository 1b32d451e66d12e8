using System.Collections.Immutable;
using System.Numerics;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Keeps the light of a view's clean frames even from one subsequence to the next.</summary>
internal static class LightRule
{
    /// <summary>Long against a spell of weather, short against a year.</summary>
    private static readonly TimeSpan TimeConstant = TimeSpan.FromDays(60);

    /// <summary>What is taken to lie between subsequences that have no times.</summary>
    private static readonly TimeSpan UndatedStep = TimeSpan.FromDays(7);

    /// <summary>In log warmth and tint. Sunsets and dusk stay nearer than this to the colour of the day, and sodium or grow lamps do not.</summary>
    private const float LampDistance = 1.1f;

    /// <summary>The share of the frames that may be still nearer to grey than the one that stands for daylight.</summary>
    private const double Greyest = 0.15;

    /// <summary>
    /// The frames that are not lit by coloured lamps, which would otherwise tint the reflectance and every clean frame with it.
    /// A camera balances daylight best, so that is the light under which the scene is nearest to grey.
    /// </summary>
    public static ViewFrame[] Daylit(ViewFrame[] frames)
    {
        static Vector3 Colour(ViewFrame frame) => Opponent.FromRgb(new(frame.Traits.Level.AsSpan())) with { X = 0 };

        Vector3 daylight = frames.Select(Colour).OrderBy(colour => colour.Length()).ElementAt((int)(Greyest * frames.Length));
        ViewFrame[] daylit = Array.FindAll(frames, frame => Vector3.Distance(Colour(frame), daylight) < LampDistance);
        return daylit.Length >= ReconstructWork.SmallestSample ? daylit : frames;
    }

    /// <summary>The level that a subsequence's reflectance is to have: the one before, moved towards these frames' median.</summary>
    /// <param name="previous">Absent where the camera or the scene is new.</param>
    public static ImmutableArray<float> Level(IReadOnlyList<ViewFrame> frames, Subsequence? previous)
    {
        ImmutableArray<float> own =
            [.. Enumerable.Range(0, 3).Select(channel => Quantile.Median([.. frames.Select(frame => frame.Traits.Level[channel])]))];
        if (previous is null)
        {
            return own;
        }

        // A level is light times surfaces. Holding on to the old one would turn fresh snow the colour of the grass beneath.
        TimeSpan elapsed = (frames[^1].Time - previous.LastTime)?.Duration() ?? UndatedStep;
        float step = Math.Max((float)(1 - Math.Exp(-elapsed / TimeConstant)), SceneChange.Likelihood(own, previous.Sample.Level));
        return [.. previous.Sample.Level.Zip(own, (from, to) => float.Lerp(from, to, step))];
    }

    /// <summary>The weight of the previous subsequence's light: 1 at the first frame, and 0 from the middle on.</summary>
    public static float Fade(int index, int count) => Math.Max(0, 1 - (2f * index / count));
}
