using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>PhenoCam's 1-day or 3-day file: a row for every window from the first frame that passes its filters to the last.</summary>
internal sealed class SummaryFile : PhenoCamFile
{
    /// <summary>Of the sum of the three means.</summary>
    private const int Brightest = 665;

    private static readonly int[] Ranks = [50, 75, 90];

    private static readonly string[] Columns =
    [
        "date", "year", "doy", "image_count", "midday_filename", "midday_r", "midday_g", "midday_b", "midday_gcc", "midday_rcc",
        "r_mean", "r_std", "g_mean", "g_std", "b_mean", "b_std", "gcc_mean", "gcc_std", "gcc_50", "gcc_75", "gcc_90",
        "rcc_mean", "rcc_std", "rcc_50", "rcc_75", "rcc_90", "max_solar_elev", "snow_flag",
        "outlierflag_gcc_mean", "outlierflag_gcc_50", "outlierflag_gcc_75", "outlierflag_gcc_90",
    ];

    private readonly DayWindows windows;
    private readonly List<Reading> window = [];
    private DateTime? start;

    public SummaryFile(TextWriter text, Site site, DayWindows windows, DailyHours? hours)
        : base(text, site)
    {
        static string Clock(int minute, int second) => Text(default(DateTime).AddMinutes(Math.Min(minute, (24 * 60) - 1)).AddSeconds(second), "HH:mm:ss");

        this.windows = windows;
        WriteHeader(
            $"{windows.Days}-day summary product timeseries",
            [
                "Image Count Threshold: 1", $"Aggregation Period: {windows.Days}", $"Solar Elevation Min: {Number(Doubts.LowestSun, "F1")}",
                $"Time of Day Min: {Clock(hours?.FirstMinute ?? 0, 0)}", $"Time of Day Max: {Clock(hours?.LastMinute ?? int.MaxValue, 59)}",
                $"ROI Brightness Min: {Doubts.Darkest}", $"ROI Brightness Max: {Brightest}",
            ],
            Columns);
    }

    public static bool Passes(Reading reading) => reading is { Flag: null, Colours.Brightness: >= Doubts.Darkest and <= Brightest };

    public override void Write(Reading reading)
    {
        if (!Passes(reading))
        {
            return;
        }

        DateTime own = windows.StartOf(Site.StandardTime(reading.Time!.Value));
        for (start ??= own; start < own; start = windows.StartOf(start.Value.AddDays(windows.Days)))
        {
            Finish();
        }

        window.Add(reading);
    }

    public override void Finish()
    {
        if (start is { } first)
        {
            DateTime middle = windows.MiddleOf(first);
            string[] fields = [Text(middle), Number(middle.Year, "F0"), Number(middle.DayOfYear, "F0"), Number(window.Count, "F0"), .. window.Count == 0 ? ["None"] : Statistics(middle)];
            WriteRow(fields.Concat(Enumerable.Repeat(Missing, Columns.Length - fields.Length)));
            window.Clear();
        }
    }

    private string[] Statistics(DateTime middle)
    {
        string[] Moments(Func<RegionColours, float> measure)
        {
            double mean = window.Average(each => (double)measure(each.Colours));
            return [Number(mean), Number(Math.Sqrt(window.Average(each => Math.Pow(measure(each.Colours) - mean, 2))))];
        }

        string[] Spread(int channel) =>
        [
            .. Moments(colours => colours.Coordinates[channel]),
            .. Ranks.Select(rank => Number(DayWindows.Percentile(window.Select(each => each.Coordinates[channel]), rank / 100.0))),
        ];

        Reading midday = window.MinBy(each => (Site.StandardTime(each.Time!.Value) - middle.AddHours(12)).Duration())!;
        return
        [
            FileName(midday), .. Enumerable.Range(0, 3).Select(c => Number(midday.Colours.Means[c])), Number(midday.Coordinates.Y), Number(midday.Coordinates.X),
            .. Enumerable.Range(0, 3).SelectMany(c => Moments(colours => colours.Means[c])),
            .. Spread(1), .. Spread(0), Number(window.Max(each => each.Frame.Sun?.Elevation)),
        ];
    }
}
