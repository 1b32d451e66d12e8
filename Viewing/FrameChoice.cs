using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>How films and curves choose among a view's frames.</summary>
internal static class FrameChoice
{
    /// <param name="limits">Only its limits on time and its globs are used.</param>
    public static IEnumerable<FinishedFrame> Within(this IEnumerable<FinishedFrame> frames, ScanOptions limits)
    {
        var globs = new PathGlobs(limits);
        return frames.Where(frame => limits.Selects(frame.Time?.Time) && globs.Selects(frame.Source));
    }

    /// <summary>Those that have a time, by calendar day.</summary>
    public static IEnumerable<List<FinishedFrame>> ByDay(this IEnumerable<FinishedFrame> frames) =>
        frames.Where(frame => frame.Time is not null).Runs(frame => frame.Time!.Value.Time.Date);
}
