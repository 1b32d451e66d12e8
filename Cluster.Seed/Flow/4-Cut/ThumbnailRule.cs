namespace Evenlight.Seed;

/// <summary>Chooses the frames of a subsequence that other frames may take as look-alikes.</summary>
internal static class ThumbnailRule
{
    /// <summary>About one for each hour of daylight. A frame takes at most one look-alike from a day.</summary>
    private const int MostOfOneDay = 16;

    /// <summary>Each costs a small decode, and some 15 kB in the subsequence's statistics.</summary>
    private const int Most = 100;

    /// <summary>In their order. A frame without a time has no day, and one with a borrowed pose may be out of place.</summary>
    public static List<ViewFrame> Choose(IEnumerable<ViewFrame> frames) => Spread(
        [.. frames.Where(frame => frame.Time is not null && frame.Agreement > 0).GroupBy(frame => frame.Time!.Value.Date).SelectMany(day => Spread([.. day], MostOfOneDay))],
        Most);

    private static List<ViewFrame> Spread(List<ViewFrame> frames, int most) =>
        frames.Count <= most ? frames : [.. Enumerable.Range(0, most).Select(i => frames[((2 * i) + 1) * frames.Count / (2 * most)])];
}
