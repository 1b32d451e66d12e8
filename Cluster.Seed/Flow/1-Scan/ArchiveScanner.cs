using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>Lists an archive, works out its times and puts it in order.</summary>
internal static class ArchiveScanner
{
    /// <summary>For one look at an archive that has no job.</summary>
    public static ScannedArchive Scan(string location, ScanOptions options, CancellationToken cancellation)
    {
        using ISource source = Archives.Open(location);
        return Scan(source, options, cancellation);
    }

    /// <exception cref="InputException">The root cannot be read, or the options do not fit the archive.</exception>
    /// <exception cref="SourceException">The store that has it refuses, or does not answer.</exception>
    public static ScannedArchive Scan(ISource source, ScanOptions options, CancellationToken cancellation)
    {
        var listing = ArchiveListing.Of(source, options, cancellation);
        FileTable files = listing.Files;
        int[] frames = Thumbnails.Remove(files);
        listing.LeaveOut("thumbnails", files.Count - frames.Length);

        int[] stills = listing.Videos.Count == 0 ? frames : Array.FindAll(frames, file => files[file].Clock != FileClock.Video);
        var exif = ExifSample.Of(source, files, stills, cancellation);
        Timing timing = new ArchiveTiming(source, files, stills, exif, cancellation).Decide(options.TimeFormat);
        if (options.Zones is not null && timing.Rule == TimeRule.Names && ZoneLetters.Settle(files, stills, options.Zones) is { } doubt)
        {
            timing = timing.Warning(doubt);
        }

        timing = new VideoTiming(source, files, options, cancellation).Apply(listing.Videos, timing, stills.Length);
        if (options.ClockShift != default)
        {
            Array.ForEach(frames, file => files[file].SetTime(files[file].Time is { } time ? new ClockReading(time, files[file].Offset).Shifted(options.ClockShift) : null));
            timing = timing.Rule == TimeRule.NaturalOrder && frames.Length > 0 ? timing.Warning("--clock-shift is of no use here, since the frames have no times.")
                : timing with { Explanation = $"{timing.Explanation} They are shifted by {Durations.Text(options.ClockShift)}." };
        }

        if (options.Zones is { } zones && timing.HasHours)
        {
            Array.ForEach(frames, file => files[file].SetTime(files[file].Time is { } time ? zones.ToLocal(new(time, files[file].Offset)) : null));
        }

        if (options.NeedsTimes && timing.Rule == TimeRule.NaturalOrder && frames.Length > 0)
        {
            throw new InputException(
                $"--from, --to and --hours need times, and the frames in {source.Location} have none; "
                + (stills.Length > 0 ? "give --time-format, or --time-format mtime for file times." : "give --video-start and --video-interval."));
        }

        int[] selected = Array.FindAll(frames, file => options.Selects(files[file].Time));
        listing.LeaveOut("outside the times asked for", frames.Length - selected.Length);
        files.Sort(selected);
        return new(files, selected)
        {
            Rule = timing.Rule,
            HasHours = timing.HasHours,
            Place = exif.Place?.Coarse,
            Advice = frames.Length > 0 ? Period(files, frames) : listing.Advice,
            Explanation = timing.Explanation,
            Warnings = [.. listing.Warnings, .. timing.Warnings],
            Unreadable = listing.Unreadable,
            LeftOut = listing.LeftOut,
        };
    }

    private static string Period(FileTable files, int[] frames)
    {
        IEnumerable<DateTime?> times = frames.Select(file => files[file].Time);
        return times.Min() is { } first
            ? FormattableString.Invariant($"Its frames run from {first:yyyy-MM-dd HH:mm} to {times.Max():yyyy-MM-dd HH:mm}, ")
                + FormattableString.Invariant($@"at hours from {times.Min(time => time?.TimeOfDay):hh\:mm} to {times.Max(time => time?.TimeOfDay):hh\:mm}.")
            : "";
    }
}
