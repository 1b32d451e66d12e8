using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>The rule that gave an archive its times.</summary>
/// <param name="Layout">The commonest, if the times were worked out from names.</param>
internal sealed record Timing(TimeRule Rule, string Explanation, IReadOnlyList<string> Warnings, NameLayout? Layout = null);

/// <summary>
/// Chooses one rule for a whole archive (names, else EXIF, else natural order, else file times), and sets the files' times by it.
/// </summary>
internal sealed class ArchiveTiming(string root, FileTable files, int[] frames, CancellationToken cancellation)
{
    /// <summary>Reading EXIF opens every file, so it is tried on a few first.</summary>
    private const int ExifSampleSize = 24;

    /// <summary>A JPEG's EXIF comes first, and its times before its thumbnail.</summary>
    private const int ExifStartBytes = 16 << 10;

    /// <summary>An archive may be one day's folder within year/month/day.</summary>
    private const int FoldersAboveRoot = 3;

    /// <exception cref="InputException">The format that the user gave fits no file.</exception>
    public Timing Decide(TimeFormat? format)
    {
        if (frames.Length == 0)
        {
            return ByOrder();
        }

        Timing timing = format is null ? Automatic() : Forced(format)
            ?? throw new InputException(
                $"--time-format gives no frame in {root} a time; one is called {files.Source(files.Sample(frames, 1)[0])}.");
        int[] timeless = timing.Rule == TimeRule.NaturalOrder ? [] : Array.FindAll(frames, file => files[file].Time is null);
        return timeless.Length == 0 ? timing : timing with
        {
            Warnings =
            [
                .. timing.Warnings,
                $"{timeless.Length} of {frames.Length} files have no time by that rule and come last, "
                    + $"such as {files.Source(files.Sample(timeless, 1)[0])}.",
            ],
        };
    }

    /// <summary>What is left of a path without its digits and extension: the same for all the names of one counter.</summary>
    private static string WithoutDigits(string path) =>
        string.Concat(Path.ChangeExtension(path, null).Where(letter => !char.IsAsciiDigit(letter)));

    private static Timing ByOrder() => new(TimeRule.NaturalOrder, "The frames have no times, and are in natural order of their names.", []);

    private Timing Automatic()
    {
        int least = Half(frames.Length);
        Timing? byNames = ByNames("", null, least);
        if (byNames is { Layout.HasTimeOfDay: true })
        {
            return byNames;
        }

        // Names that give only the day are not as good as EXIF.
        if (MostHaveExif() && ByExif() is { } byExif)
        {
            return byExif;
        }

        // What looks like a short date, such as 14-05-09, may be a time of day whose date is the archive's own name.
        return byNames is { Layout.IsDistinctive: true } ? byNames
            : ByNames(AboveRoot(), null, least)
                ?? (byNames is null ? null : ByNames("", null, least))
                ?? (AreNumbered() || !FileTimesDiffer() ? ByOrder() : ByFileTimes());
    }

    private Timing? Forced(TimeFormat format) => format switch
    {
        { Pattern: { } pattern } => ByPattern(pattern),
        { Rule: TimeRule.Names } => ByNames("", format.Order, least: 1) ?? ByNames(AboveRoot(), format.Order, least: 1),
        { Rule: TimeRule.Exif } => ByExif(),
        { Rule: TimeRule.FileTimes } => ByFileTimes(),
        _ => ByOrder(),
    };

    private static int Half(int count) => (count + 1) / 2;

    private string AboveRoot() =>
        string.Join('/', Path.GetFullPath(root).Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries)
            .TakeLast(FoldersAboveRoot)) + "/";

    private Timing? ByNames(string prefix, DateOrder? order, int least)
    {
        var names = new NameTiming(files, prefix, order, cancellation);
        if (names.Assign(frames) < least)
        {
            SetTimes(_ => null);
            return null;
        }

        NameLayout commonest = names.Layouts.First();
        string layouts = string.Join("; ", names.Layouts.Select(layout => layout.ToString()).Distinct());
        string rest = commonest.HasTimeOfDay ? "" : ", with the frames of a day in natural order";
        return new(
            TimeRule.Names, $"Times are read from the names and folders ({layouts}){rest}.", names.Doubt is null ? [] : [names.Doubt], commonest);
    }

    private Timing? ByPattern(TimePattern pattern)
    {
        string above = AboveRoot();
        if (!SetTimes(file => pattern.Read(files.Source(file))) && !SetTimes(file => pattern.Read(above + files.Source(file))))
        {
            return null;
        }

        // A pattern that gives only the date is meant to settle its order, not to throw the time of day away.
        if (!pattern.HasTimeOfDay)
        {
            DateTime?[] days = Array.ConvertAll(frames, file => files[file].Time);
            Timing? finer = ByNames("", pattern.Order, least: 1);
            if (finer is not null && frames.Select(file => files[file].Time?.Date).SequenceEqual(days))
            {
                return finer;
            }

            int next = 0;
            SetTimes(_ => days[next++] is { } day ? new(day) : null);
        }

        return new(TimeRule.Format, $"Times are read from the names and folders as {pattern.Text}.", []);
    }

    private Timing? ByExif()
    {
        using var reader = new ArchiveReader(root);
        return SetTimes(file => ExifTime(reader, file)) ? new(TimeRule.Exif, "Times are read from EXIF.", []) : null;
    }

    private Timing ByFileTimes()
    {
        SetTimes(
            file => new(new DateTime(files[file].ModifiedTicks / TimeSpan.TicksPerMillisecond * TimeSpan.TicksPerMillisecond), TimeSpan.Zero));
        return new(TimeRule.FileTimes, "Times are the file times (when each file was last changed), in UTC.", []);
    }

    /// <summary>A camera whose clock has stopped writes one time into every frame, which is no use.</summary>
    private bool MostHaveExif()
    {
        using var reader = new ArchiveReader(root);
        List<int> sample = files.Sample(frames, ExifSampleSize);
        ClockReading[] times = [.. sample.Select(file => ExifTime(reader, file)).OfType<ClockReading>()];
        return times.Length >= Half(sample.Count) && (times.Length == 1 || times.Distinct().Count() > 1);
    }

    private ClockReading? ExifTime(ArchiveReader reader, int file)
    {
        try
        {
            byte[] start = reader.Read(files.Source(file), ExifStartBytes);
            bool mayComeLater = start.Length == ExifStartBytes
                && ImageFormats.Detect(start) is ImageFormat.Tiff or ImageFormat.WebP or ImageFormat.Png;
            return (Exif.Of(start).Taken() ?? (mayComeLater ? Exif.Of(reader.Read(files.Source(file))).Taken() : null)) is { } taken
                ? new(taken.Time, taken.Offset)
                : null;
        }
        catch (UnreadableImageException)
        {
            return null;
        }
    }

    /// <summary>Whether most names differ from some other only in their digits, as counters do and random names do not.</summary>
    private bool AreNumbered()
    {
        const int SampleSize = 1000;
        List<int> sample = files.Sample(frames, SampleSize);
        return sample.CountBy(file => WithoutDigits(files.Source(file))).Sum(group => group.Value > 1 ? group.Value : 0) >= Half(sample.Count);
    }

    /// <summary>Copying an archive gives its files times less than a second apart, which say nothing of the frames.</summary>
    private bool FileTimesDiffer()
    {
        long[] times = [.. frames.Select(file => files[file].ModifiedTicks).Order()];
        int gaps = Enumerable.Range(1, times.Length - 1).Count(i => times[i] - times[i - 1] >= TimeSpan.TicksPerSecond);
        return gaps > 0 && gaps >= Half(times.Length - 1);
    }

    /// <summary>Returns whether any file got a time.</summary>
    private bool SetTimes(Func<int, ClockReading?> timeOf)
    {
        bool any = false;
        foreach (int file in frames)
        {
            cancellation.ThrowIfCancellationRequested();
            ClockReading? time = timeOf(file);
            files[file].SetTime(time);
            any |= time is not null;
        }

        return any;
    }
}
