namespace Evenlight.Seed;

/// <summary>The settings that choose an archive's frames and say how to read their times.</summary>
internal static class ScanSettings
{
    private const string Retimed = "every frame whose time changes is redone";
    private const string Narrowed = $"the pictures of any frames that are now left out move to {OutputNames.Retired}/";

    public static IReadOnlyList<Setting> Times { get; } =
    [
        Text(
            "time-format", "FORMAT",
            "Where times come from: dmy, mdy or ymd for the order in the names; a pattern such as %d.%m.%Y_%H%M; exif; order (no times); or mtime. Worked out if not given.",
            (scan, text) => scan with { TimeFormat = TimeFormat.Parse(text) }, scan => scan.TimeFormat?.ToString()) with { Consequence = Retimed },
        Text(
            "time-zone", "ZONE", "Where the camera stands, such as Europe/Rome. Times are shown, written and chosen in it.",
            (scan, name) => scan with { Zones = new(Zones.Find("--time-zone", name), scan.Zones?.Clock) }, scan => scan.Zones?.Local?.Id)
            with { Consequence = Retimed, HasVariable = true },
        Text(
            "clock-zone", "ZONE", "The zone of times that carry no offset, such as UTC, if it is not that of --time-zone.",
            (scan, name) => scan with { Zones = new(scan.Zones?.Local, Zones.Find("--clock-zone", name)) }, scan => scan.Zones?.Clock?.Id)
            with { Consequence = Retimed, HasVariable = true },
        Text(
            "clock-shift", "DURATION", "Added to every time, for a clock that is wrong: 90s for one that is slow, -1h for one that is fast.",
            (scan, text) => scan with { ClockShift = Durations.Parse("--clock-shift", text) }, scan => scan.ClockShift == default ? null : Durations.Text(scan.ClockShift))
            with { Consequence = Retimed, HasVariable = true, Default = "0s" },
        Text(
            "video-start", "TIME", "When a video's first frame was taken, such as 2021-03-14T06:00; or 06:00 for videos whose names give their days.",
            (scan, text) => scan with { Videos = scan.Videos.WithStart(text) }, scan => scan.Videos.StartText) with { Consequence = Retimed },
        Text(
            "video-interval", "DURATION", $"The time in the scene from one frame of a video to the next, such as 5m; or {VideoOptions.RealTime}.",
            (scan, text) => scan with { Videos = scan.Videos.WithInterval(text) }, scan => scan.Videos.IntervalText) with { Consequence = Retimed },
        Text(
            "video-step", "N", "Take only every Nth frame of a video.",
            (scan, text) => scan with { Videos = scan.Videos.WithStep(text) }, scan => scan.Videos.Step == 1 ? null : $"{scan.Videos.Step}")
            with { Consequence = $"frames that are now chosen are taken in, and {Narrowed}", Default = "1" },
    ];

    public static IReadOnlyList<Setting> Limits { get; } =
    [
        Text(
            "from", "TIME", "The first day or moment to take, such as 2021-03-14.",
            (scan, text) => scan with { From = Periods.Parse("--from", text).First }, scan => Periods.Text(scan.From)),
        Text(
            "to", "TIME", "The last year, month, day or moment to take.",
            (scan, text) => scan with { To = Periods.Parse("--to", text).Last }, scan => Periods.Text(scan.To)),
        Text(
            "hours", "RANGE", "The hours of each day to take, such as 9-15 or 08:30-16:45.",
            (scan, text) => scan with { Hours = DailyHours.Parse(text) }, scan => scan.Hours?.ToString()),
        Globs("include", "Take only files or folders like this. May be repeated.", (scan, globs) => scan with { Include = globs }, scan => scan.Include),
        Globs("exclude", "Leave out files or folders like this. May be repeated.", (scan, globs) => scan with { Exclude = globs }, scan => scan.Exclude)
            with { Consequence = $"frames that are no longer left out are taken in, and {Narrowed}" },
    ];

    private static Setting Text(string name, string form, string description, Func<ScanOptions, string, ScanOptions> apply, Func<ScanOptions, string?> show) =>
        Setting.Text(name, form, description, (settings, text) => settings with { Scan = apply(settings.Scan, text) }, settings => show(settings.Scan))
            with
        { HasVariable = false };

    private static Setting Globs(string name, string description, Func<ScanOptions, string[], ScanOptions> apply, Func<ScanOptions, IEnumerable<string>> show) =>
        new(name, SettingKind.List, "GLOB", description, (settings, globs) => settings with { Scan = apply(settings.Scan, globs) }, settings => [.. show(settings.Scan)])
        {
            Consequence = Narrowed,
            HasVariable = false,
        };
}
