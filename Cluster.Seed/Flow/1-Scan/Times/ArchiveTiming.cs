using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>The rule that gave an archive its times.</summary>
/// <param name="Layout">The commonest, if the times were worked out from names.</param>
internal sealed record Timing(TimeRule Rule, string Explanation, IReadOnlyList<string> Warnings, NameLayout? Layout = null)
{
    /// <summary>Whether the times say more than the day.</summary>
    public bool HasHours { get; init; } = Layout?.HasTimeOfDay ?? Rule != TimeRule.NaturalOrder;

    /// <summary>Whether the names fit two orders of day, month and year equally.</summary>
    public bool IsOrderInDoubt { get; init; }

    public Timing Warning(string sentence) => this with { Warnings = [.. Warnings, sentence] };
}

/// <summary>
/// Chooses one rule for a whole archive (names, else EXIF, else natural order, else file times), and sets the files' times by it.
/// A reading is checked against the other witnesses: the one that they support is taken, and the user is told.
/// </summary>
internal sealed class ArchiveTiming(ISource source, FileTable files, int[] frames, ExifSample exif, CancellationToken cancellation)
{
    /// <summary>An archive may be one day's folder within year/month/day.</summary>
    private const int FoldersAboveRoot = 3;

    /// <summary>Two clocks that differ by no more than this are the same.</summary>
    private static readonly TimeSpan SameClock = TimeSpan.FromMinutes(10);

    private readonly TimeChecks checks = new(files, frames);
    private bool? fileTimesDiffer;

    /// <exception cref="InputException">The format that the user gave fits no file.</exception>
    public Timing Decide(TimeFormat? format)
    {
        if (frames.Length == 0)
        {
            return ByOrder();
        }

        Timing timing = format is null ? AfterResets(Automatic()) : Forced(format)
            ?? throw new InputException(
                $"--time-format gives no frame in {source.Location} a time; one is called {files.Source(files.Sample(frames, 1)[0])}.");
        int[] timeless = timing.Rule == TimeRule.NaturalOrder ? [] : Array.FindAll(frames, file => files[file].Time is null);
        return timeless.Length == 0 ? timing : timing.Warning(
            $"{timeless.Length} of {frames.Length} files have no time by that rule and come last, such as {files.Source(files.Sample(timeless, 1)[0])}.");
    }

    /// <summary>For videos, which have no witnesses: only a date that is plainly one is taken. Null if there is none.</summary>
    public Timing? ByPathsAlone(TimeFormat? format) => format is { Rule: not TimeRule.Exif } ? Forced(format)
        : ByNames("", null, least: 1) is { Layout: { IsDistinctive: true } or { HasTimeOfDay: true } } byNames ? byNames
        : null;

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
            return Checked(!checks.AreShared() && MayLieInSessions() && new CounterOrder(files, frames).CarryPastMidnight() is int file
                ? byNames.Warning($"The times in a folder start again while its counter goes on, so they are taken to be of the next day ({Example(file)}).")
                : byNames);
        }

        // Names that give only the day are not as good as EXIF.
        if (exif.HasTimes && ByExif() is { } byExif)
        {
            return byExif;
        }

        // What looks like a short date, such as 14-05-09, may be a time of day whose date is the archive's own name.
        return byNames is { Layout.IsDistinctive: true } ? byNames
            : ByNamesAboveRoot(null, least)
                ?? (byNames is null ? null : ByNames("", null, least))
                ?? (AreNumbered() ? ByCounter() : FileTimesDiffer() ? ByFileTimes() : ByOrder());
    }

    /// <summary>A quick sign that spares most archives a sort: some names are in another order than their times.</summary>
    private bool MayLieInSessions()
    {
        const int SampleSize = 1000;
        return files.Sample(frames, SampleSize).GroupBy(files.Folder).Any(folder =>
            folder.OrderBy(file => files[file].SortKey).ToArray() is var byTime
            && byTime.Zip(byTime.Skip(1)).Any(pair => NaturalOrder.Compare(files.Name(pair.First), files.Name(pair.Second)) > 0));
    }

    private Timing Checked(Timing byNames)
    {
        string example = Example(exif.Files.Find(file => files[file].Time is not null));
        string? fault = checks.AreShared() ? $"Many names hold the same time ({example})"
            : byNames.Layout is { IsDistinctive: false } && checks.MayLackTheYear(exif.Files)
                ? $"The names may hold month, day and time without a year ({example})"
            : checks.MayLackTheAfternoon() ? $"The hours in the names run from 1 to 12, as on a 12-hour clock without AM or PM ({example})"
            : null;
        Func<int, ClockReading?>? witness = exif.HasTimes ? SampledExif : FileTimesDiffer() ? FileTime : null;
        if (witness is not null && byNames.IsOrderInDoubt && WitnessedOrder(witness) is { } settled)
        {
            return settled;
        }

        TimeSpan? lead = witness is null || checks.AreShared() ? null : TimeChecks.Lead(exif.Files, Given, witness);
        bool isConfirmed = lead is not null && (fault is null || lead.Value.Duration() < TimeSpan.FromDays(1));
        if (!exif.HasTimes)
        {
            // File times are often those of a copy, so they speak only where the names are suspect.
            return fault is null || isConfirmed ? byNames
                : witness is not null && FileTimesGoOnFromNames() ? ByFileTimes().Warning($"{fault}, so the file times are used; --time-format ymd reads the names.")
                : byNames.Warning($"{fault}. If that is wrong, give --time-format a pattern, or mtime or order.");
        }

        int compared = exif.Files.Find(exif.Times.ContainsKey);
        string disagreement = $"The names and EXIF disagree ({Example(compared)}, and EXIF says {ScannedFile.Iso(exif.Times[compared].Time, null)})";
        bool isChance = lead is null && byNames.Layout is { IsDistinctive: false };
        bool fileTimesSideWithExif = FileTimesDiffer() && IsWithinADay(TimeChecks.Lead(exif.Files, SampledExif, FileTime))
            && !IsWithinADay(TimeChecks.Lead(exif.Files, Given, FileTime));
        return isConfirmed && lead!.Value.Duration() <= (byNames.Layout?.Form == TimeForm.Hour ? TimeSpan.FromHours(1) : SameClock) ? byNames
            : ((fault is not null && !isConfirmed) || isChance || fileTimesSideWithExif) && ByExif() is { } byExif
                ? byExif.Warning($"{fault ?? disagreement}, so EXIF is used; --time-format ymd reads the names.")
            : byNames.Warning($"{disagreement}. The names are used; --time-format exif takes EXIF.");
    }

    /// <summary>The order of day, month and year in which the names agree with a witness, if there is one.</summary>
    private Timing? WitnessedOrder(Func<int, ClockReading?> witness)
    {
        foreach (DateOrder order in (DateOrder[])[DateOrder.YearMonthDay, DateOrder.DayMonthYear, DateOrder.MonthDayYear])
        {
            if (ByNames("", order, Half(frames.Length)) is { Layout.HasTimeOfDay: true } timing && IsWithinADay(TimeChecks.Lead(exif.Files, Given, witness)))
            {
                return timing;
            }
        }

        ByNames("", null, least: 1);
        return null;
    }

    /// <summary>Gives the frames of a clock that was reset their file times, if those run with the clock in all the other frames.</summary>
    private Timing AfterResets(Timing timing)
    {
        if (timing.Rule is TimeRule.NaturalOrder or TimeRule.FileTimes || checks.AfterAReset() is not [int first, ..] reset)
        {
            return timing;
        }

        string fault = $"The camera's clock seems to have been reset: {reset.Length} of the frames are years before the rest ({Example(first)})";
        List<int> others = files.Sample([.. frames.Except(reset)], exif.Files.Count);
        if (!FileTimesDiffer() || TimeChecks.Lead(others, file => Given(file) is { } time ? new(time.Time) : null, FileTime) is not { } lead
            || !IsWithinADay(lead) || IsWithinADay(TimeChecks.Lead(reset, Given, FileTime)))
        {
            return timing.Warning($"{fault}. They come first; --from leaves them out.");
        }

        TimeSpan? offset = files[others[0]].Offset;
        Array.ForEach(reset, file => files[file].SetTime(new(FileTime(file)!.Value.Time + lead, offset)));
        return timing.Warning($"{fault}. They are timed by their file times instead.");
    }

    private Timing ByCounter()
    {
        int[] inOrder = [.. frames];
        files.Sort(inOrder);
        return FileTimesDiffer() && CounterWrap.IsShownByFileTimes(files, inOrder)
                ? ByFileTimes().Warning("The counter in the names starts again part of the way through, so the file times are used.")
            : CounterWrap.Suspected(files, inOrder) is { } last
                ? ByOrder().Warning($"The counter seems to start again after {last}, so the order may be wrong; move the later frames into a later folder.")
            : ByOrder();
    }

    private static bool IsWithinADay(TimeSpan? lead) => lead?.Duration() < TimeSpan.FromHours(15);

    /// <summary>Whether the names share the start of a recording, and the file times begin there too.</summary>
    private bool FileTimesGoOnFromNames() =>
        IsWithinADay(frames.Min(file => FileTime(file)?.Time) - frames.Min(file => files[file].Time)) && checks.AreShared();

    private ClockReading? Given(int file) => files[file].Time is { } time ? new(time, files[file].Offset) : null;

    private ClockReading? SampledExif(int file) => exif.Times.TryGetValue(file, out ClockReading time) ? time : null;

    private ClockReading? FileTime(int file)
    {
        (long ticks, FileClock clock) = (files[file].ModifiedTicks, files[file].Clock);
        return new(new DateTime(ticks - (ticks % (clock == FileClock.Exact ? TimeSpan.TicksPerMillisecond : TimeSpan.TicksPerSecond))), clock == FileClock.Zip ? null : TimeSpan.Zero);
    }

    private string Example(int file) => $"{files.Source(file)} is {ScannedFile.Iso(files[file].Time, null)}";

    private Timing? Forced(TimeFormat format) => format switch
    {
        { Pattern: { } pattern } => ByPattern(pattern),
        { Rule: TimeRule.Names } => ByNames("", format.Order, least: 1) ?? ByNamesAboveRoot(format.Order, least: 1),
        { Rule: TimeRule.Exif } => ByExif(),
        { Rule: TimeRule.FileTimes } => ByFileTimes(),
        _ => ByOrder(),
    };

    private static int Half(int count) => (count + 1) / 2;

    /// <summary>The end of the root's path, in ever more folders. The fewest that give a date are meant; digits further up would be read into it.</summary>
    private IEnumerable<string> AboveRoot()
    {
        string[] folders = (source is Bucket ? source.Location : Path.GetFullPath(source.Location))
            .Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        return Enumerable.Range(1, Math.Min(FoldersAboveRoot, folders.Length)).Select(count => string.Join('/', folders[^count..]) + "/");
    }

    private Timing? ByNamesAboveRoot(DateOrder? order, int least) =>
        AboveRoot().Select(prefix => ByNames(prefix, order, least)).FirstOrDefault(timing => timing is not null);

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
            TimeRule.Names, $"Times are read from the names and folders ({layouts}){rest}.", names.Doubt is null ? [] : [names.Doubt], commonest)
        {
            IsOrderInDoubt = names.Doubt is not null,
        };
    }

    private Timing? ByPattern(TimePattern pattern)
    {
        if (!AboveRoot().Prepend("").Any(prefix => SetTimes(file => pattern.Read(prefix + files.Source(file)))))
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

        return new(TimeRule.Format, $"Times are read from the names and folders as {pattern.Text}.", []) { HasHours = pattern.HasTimeOfDay };
    }

    private Timing? ByExif()
    {
        using IEnumerator<Capture> captures = source.Captures(frames.Select(files.Member), cancellation).GetEnumerator();
        return !SetTimes(_ => captures.MoveNext() ? ExifSample.Reading(captures.Current) : null) ? null : new(TimeRule.Exif, "Times are read from EXIF.", new CounterOrder(files, frames).CloseSlips() is int file
            ? [$"EXIF times step back by a second or two where the counter in the names goes on, so the counter gives the order ({Example(file)})."]
            : []);
    }

    private Timing ByFileTimes()
    {
        SetTimes(FileTime);
        string clock = Array.TrueForAll(frames, file => files[file].Clock == FileClock.Zip) ? "as the ZIP file has them" : "in UTC";
        return new(TimeRule.FileTimes, $"Times are the file times (when each file was last changed), {clock}.", []);
    }

    /// <summary>Whether most names differ from some other only in their digits, as counters do and random names do not.</summary>
    private bool AreNumbered()
    {
        const int SampleSize = 1000;
        List<int> sample = files.Sample(frames, SampleSize);
        return sample.CountBy(file => WithoutDigits(files.Source(file))).Sum(group => group.Value > 1 ? group.Value : 0) >= Half(sample.Count);
    }

    /// <summary>Copying an archive gives its files times less than a second apart, which say nothing of the frames.</summary>
    private bool FileTimesDiffer() => fileTimesDiffer ??= MostFileTimesAreApart();

    private bool MostFileTimesAreApart()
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
