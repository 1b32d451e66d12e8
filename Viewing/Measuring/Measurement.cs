using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>What <c>measure</c> is to write.</summary>
/// <param name="Table">Its path. The plot goes beside it.</param>
/// <param name="Dates">The path for the dates of the seasons, if they are wanted.</param>
/// <param name="Limits">Only its limits on time and its globs are used.</param>
internal sealed record Measurement(FinishedView View, Region[] Regions, string Table, string? Dates, DayWindows? Windows, bool IsPhenoCam, ScanOptions Limits)
{
    public string Plot => Path.ChangeExtension(Table, "svg");

    /// <summary>One, but PhenoCam's form has one for each region.</summary>
    public string[] Tables => IsPhenoCam && Regions.Length > 1
        ? Array.ConvertAll(Regions, region => $"{Path.ChangeExtension(Table, null)}_{region.Name}{Path.GetExtension(Table)}")
        : [Table];

    /// <summary>Writes the files, each whole. None appears unless all readings have come.</summary>
    /// <param name="readings">Of single frames.</param>
    public void Write(IEnumerable<Reading> readings, Action<string> warn)
    {
        var plot = new CurvePlot(View, Regions, $"Green chromatic coordinate{(Windows is { } span ? $", 90th percentile of {span.Days} days" : "")}", Windows is not null && Dates is null);
        var seasons = new SeasonDates(Regions);
        WriteAll([.. Tables, Plot, .. Dates is null ? [] : new[] { Dates }], [], texts =>
        {
            PhenoCamFile[] files = IsPhenoCam ? [.. Regions.Select((region, i) => PhenoCamFileOf(region, i, texts[i], warn))] : [];
            using ReadingsCsv? rows = IsPhenoCam ? null : new(texts[0]);
            IEnumerable<Reading> frames = (Dates is null ? readings : seasons.Watch(readings)).Where(reading =>
            {
                if (IsPhenoCam && reading.Time is not null)
                {
                    files[Array.IndexOf(Regions, reading.Region)].Write(reading);
                }

                return !IsPhenoCam || Windows is null || SummaryFile.Passes(reading);
            });
            foreach (Reading reading in Windows?.Summarise(frames) ?? frames)
            {
                rows?.Write(reading);
                plot.Add(reading);
            }

            if (Windows is not null && plot.IsEmpty)
            {
                throw new InputException("Every frame has a flag, or shows nothing of the region, or fails PhenoCam's filters; measure without --days to see each frame.");
            }

            Array.ForEach(files, file => file.Finish());
            Dictionary<Region, (DateTime Start, Season Season)> fitted = seasons.Fit();
            plot.Save(texts[Tables.Length], fitted);
            if (Dates is not null)
            {
                SeasonDates.Write(texts[^1], fitted);
                foreach (Region region in Regions.Where(region => fitted.GetValueOrDefault(region).Season is not { Transitions: [_, ..] }))
                {
                    warn($"The curve of {region.Name} has no whole green-up or green-down, so {Dates} has no date for it.");
                }
            }
        });
    }

    private static void WriteAll(string[] paths, TextWriter[] open, Action<TextWriter[]> write)
    {
        if (open.Length == paths.Length)
        {
            write(open);
            return;
        }

        WholeFile.Write(paths[open.Length], temporary =>
        {
            using var text = new StreamWriter(temporary);
            WriteAll(paths, [.. open, text], write);
        });
    }

    private PhenoCamFile PhenoCamFileOf(Region region, int index, TextWriter text, Action<string> warn)
    {
        var site = Site.Of(View, Regions.Length == 1 ? [region.Name, Path.GetFileNameWithoutExtension(Table)] : [region.Name], index);
        if (index == 0 && site.Place is null)
        {
            warn($"The camera's place is not known, so the sun's elevation is NA and filters nothing; give it with `evenlight update {View.Folder} --place LAT,LON`.");
        }

        return Windows is { } windows ? new SummaryFile(text, site, windows, Limits.Hours) : new AllImageFile(text, site);
    }
}
