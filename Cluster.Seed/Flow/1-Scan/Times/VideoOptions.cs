using System.Globalization;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>What the user has said of an archive's videos.</summary>
/// <param name="Start">Of the first video. The others follow on from it.</param>
/// <param name="StartOfDay">In its place: when each video begins on its own day.</param>
/// <param name="Interval">Between stored frames, in the scene.</param>
/// <param name="IsRealTime">In its place: whether the playing time is the scene's.</param>
/// <param name="Step">Every so many frames are taken.</param>
internal sealed record VideoOptions(ClockReading? Start = null, TimeSpan? StartOfDay = null, TimeSpan? Interval = null, bool IsRealTime = false, int Step = 1)
{
    public const string RealTime = "real-time";

    private const int LargestStep = 1_000_000;

    public string? StartText => Start is { } start ? ScannedFile.Iso(start.Time, start.Offset) : StartOfDay?.ToString(@"hh\:mm\:ss", CultureInfo.InvariantCulture);

    public string? IntervalText => IsRealTime ? RealTime : Interval is { } interval ? Durations.Text(interval) : null;

    public VideoOptions WithStart(string text)
    {
        if (TimeSpan.TryParseExact(text.Trim(), [@"h\:mm", @"h\:mm\:ss"], CultureInfo.InvariantCulture, out TimeSpan time))
        {
            return this with { Start = null, StartOfDay = time };
        }

        TimeSpan? offset = text.Trim() is [.., 'Z'] or [.., '+' or '-', _, _, ':', _, _] && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var moment) ? moment.Offset : null;
        return this with { Start = new(Periods.Parse("--video-start", text).First, offset), StartOfDay = null };
    }

    public VideoOptions WithInterval(string text) => text.Trim().Equals(RealTime, StringComparison.OrdinalIgnoreCase) ? this with { Interval = null, IsRealTime = true }
        : Durations.Parse("--video-interval", text) is { Ticks: > 0 } interval ? this with { Interval = interval, IsRealTime = false }
        : throw new InputException($"--video-interval takes a duration above zero, such as 5m, or {RealTime}, not '{text}'.");

    public VideoOptions WithStep(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int step) && step is >= 1 and <= LargestStep
        ? this with { Step = step }
        : throw new InputException($"--video-step takes a whole number from 1 to {LargestStep}, not '{text}'.");
}
