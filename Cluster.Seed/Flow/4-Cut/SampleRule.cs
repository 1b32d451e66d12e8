using System.Collections.Immutable;
using System.Numerics;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Chooses the frames that a subsequence's reflectance is computed from.</summary>
internal static class SampleRule
{
    /// <summary>Frames that make a good median. With fewer bright ones, the dim ones are worth having.</summary>
    public const int Ample = 15;

    /// <summary>The least shadowed frames anchor the reflectance's low frequencies; the rest keep the median varied.</summary>
    private const double ClearShare = 1.0 / 3;

    /// <summary>In ln(linear) below the median: half as bright, as at dawn and dusk, when lamps are on and noise is high.</summary>
    private const float DimMargin = 0.7f;

    /// <summary>In degrees. Below it lamps are lit, and shadows have no edge.</summary>
    private const float LowestSun = 3;

    /// <summary>In radians of the sun's direction: what other weather and other passers-by are worth.</summary>
    private const float AnotherDay = 0.1f;

    /// <summary>Its multiples fill the unit interval evenly, however many are taken.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    /// <param name="readable">Its frames whose originals are there.</param>
    public static ImmutableArray<long> OfSubsequence(ViewFrame[] readable) => readable.Length == 0 ? [] : [.. Choose(LightRule.Daylit(readable)).Select(frame => frame.Id)];

    /// <summary>At most <see cref="ReconstructWork.LargestSample"/> of the frames, in their order.</summary>
    public static List<ViewFrame> Choose(IReadOnlyList<ViewFrame> frames)
    {
        // A frame with no agreement at all has a borrowed pose, and would blur the median.
        List<ViewFrame> aligned = [.. frames.Where(frame => frame.Agreement > 0)];
        List<ViewFrame> candidates = WithoutDim(aligned.Count >= ReconstructWork.SmallestSample ? aligned : frames);
        if (candidates.Count <= ReconstructWork.LargestSample)
        {
            return candidates;
        }

        const int ClearCount = (int)(ClearShare * ReconstructWork.LargestSample);
        List<ViewFrame> clear = [.. candidates.OrderByDescending(frame => frame.Agreement).Take(ClearCount)];
        List<ViewFrame> rest = [.. candidates.Except(clear)];
        const int SpreadCount = ReconstructWork.LargestSample - ClearCount;
        IEnumerable<ViewFrame> spread = candidates.TrueForAll(frame => frame.Sun is not null) ? OverSuns(rest, SpreadCount) : OverHours(rest, SpreadCount);
        return [.. clear.Concat(spread).OrderBy(frame => frame.Position)];
    }

    private static List<ViewFrame> WithoutDim(IReadOnlyList<ViewFrame> frames)
    {
        static float Brightness(ViewFrame frame) => frame.Traits.Level.Average();

        float floor = frames.Select(Brightness).Order().ElementAt(frames.Count / 2) - DimMargin;
        List<ViewFrame> bright = [.. frames.Where(frame => Brightness(frame) >= floor)];
        return bright.Count >= Ample ? bright : [.. frames];
    }

    /// <summary>
    /// Starting from the highest sun, always the frame whose sun is furthest from those taken, so that no shadow falls twice in one place.
    /// Another day counts as a little further, and a sun that casts no shadows comes last.
    /// </summary>
    private static List<ViewFrame> OverSuns(List<ViewFrame> frames, int count)
    {
        static float Apart(ViewFrame first, ViewFrame second) =>
            Vector3.Distance(first.Sun!.Value.Direction, second.Sun!.Value.Direction) + (first.Time?.Date == second.Time?.Date ? 0 : AnotherDay);

        List<ViewFrame> taken = [];
        float[] nearest = [.. frames.Select(frame => frame.Sun!.Value.Elevation is > LowestSun and var up ? 10 + up : 0)];
        while (taken.Count < count)
        {
            int furthest = Array.IndexOf(nearest, nearest.Max());
            taken.Add(frames[furthest]);
            nearest[furthest] = -1;
            for (int i = 0; i < nearest.Length; i++)
            {
                nearest[i] = Math.Min(nearest[i], Apart(frames[i], taken[^1]));
            }
        }

        return taken;
    }

    /// <summary>One frame from each of equal slices by time of day, and from a different part of the dates in each.</summary>
    private static IEnumerable<ViewFrame> OverHours(List<ViewFrame> frames, int count)
    {
        ViewFrame[] byHour = [.. frames.OrderBy(frame => frame.Time?.TimeOfDay)];
        for (int slice = 0; slice < count; slice++)
        {
            ViewFrame[] members = byHour[(slice * byHour.Length / count)..((slice + 1) * byHour.Length / count)];
            double place = (0.5 + (slice * GoldenRatio)) % 1;
            yield return members.OrderBy(frame => frame.Position).ElementAt((int)(place * members.Length));
        }
    }
}
