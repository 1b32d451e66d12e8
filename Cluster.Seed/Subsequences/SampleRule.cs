using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Chooses the frames that a subsequence's reflectance is computed from.</summary>
internal static class SampleRule
{
    /// <summary>The least shadowed frames anchor the reflectance's low frequencies; the rest keep the median varied.</summary>
    private const double ClearShare = 1.0 / 3;

    /// <summary>In ln(linear) below the median: half as bright, as at dawn and dusk, when lamps are on and noise is high.</summary>
    private const float DimMargin = 0.7f;

    /// <summary>With fewer bright frames than this, the dim ones are worth having.</summary>
    private const int EnoughBright = 15;

    /// <summary>Its multiples fill the unit interval evenly, however many are taken.</summary>
    private const double GoldenRatio = 0.6180339887498949;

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
        IEnumerable<ViewFrame> spread = Spread([.. candidates.Except(clear)], ReconstructWork.LargestSample - ClearCount);
        return [.. clear.Concat(spread).OrderBy(frame => frame.Position)];
    }

    private static List<ViewFrame> WithoutDim(IReadOnlyList<ViewFrame> frames)
    {
        static float Brightness(ViewFrame frame) => frame.Traits.Level.Average();

        float floor = frames.Select(Brightness).Order().ElementAt(frames.Count / 2) - DimMargin;
        List<ViewFrame> bright = [.. frames.Where(frame => Brightness(frame) >= floor)];
        return bright.Count >= EnoughBright ? bright : [.. frames];
    }

    /// <summary>One frame from each of equal slices by time of day, and from a different part of the dates in each.</summary>
    private static IEnumerable<ViewFrame> Spread(List<ViewFrame> frames, int count)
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
