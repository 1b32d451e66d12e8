using System.Globalization;
using System.Text.RegularExpressions;

namespace Evenlight.Seed;

/// <summary>Signs that the times which the files now have are wrong, though each could be read.</summary>
internal sealed partial class TimeChecks(FileTable files, int[] frames)
{
    /// <summary>Of the files compared; the rest may have been edited or copied.</summary>
    private const double MostFiles = 0.8;

    /// <summary>Fewer frames than this may do anything by chance.</summary>
    private const int Several = 8;

    /// <summary>Between a shot and its name, or its arrival on a disk; names may lack the seconds too.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromMinutes(10), Hour = TimeSpan.FromHours(1), LongGap = TimeSpan.FromDays(365);

    /// <summary>
    /// How far one clock is ahead of another, if the two run together. Summer time on one of them does not part them, and nor
    /// do names that give only the hour.
    /// </summary>
    public static TimeSpan? Lead(IEnumerable<int> sample, Func<int, ClockReading?> first, Func<int, ClockReading?> second)
    {
        TimeSpan[] leads = [.. sample.Select(file => Between(first(file), second(file))).OfType<TimeSpan>().Order()];
        return leads.Length > 0 && leads[leads.Length / 2] is var usual && leads.Count(lead => (lead - usual).Duration() <= Hour + Delay) >= MostFiles * leads.Length
            ? usual
            : null;

        static TimeSpan? Between(ClockReading? a, ClockReading? b) => a?.Time - b?.Time - ((a?.Offset - b?.Offset) ?? TimeSpan.Zero);
    }

    /// <summary>Whether most frames have the time of several others, as when every name holds the start of the recording.</summary>
    public bool AreShared()
    {
        long[] times = [.. frames.Where(file => files[file].Time is not null).Select(file => files[file].SortKey).Order()];
        return times.Length >= Several && 4 * (1 + Enumerable.Range(1, times.Length - 1).Count(i => times[i] != times[i - 1])) <= times.Length;
    }

    /// <summary>Whether every name has ten digits that read as month, day, hour, minute and second. Other times do not keep that up.</summary>
    public bool MayLackTheYear(List<int> sample)
    {
        static bool IsMonthAndDay(string digits) => DateTime.TryParseExact($"2000{digits}", "yyyyMMddHHmmss", CultureInfo.InvariantCulture, default, out _);

        return sample.Count >= Several && sample.TrueForAll(file => files[file].Time is null || IsMonthAndDay(TenDigits().Match(files.Source(file)).Value));
    }

    /// <summary>Whether the hours run from 1 to 12 with both ends in use, as on a 12-hour clock that does not say AM or PM.</summary>
    public bool MayLackTheAfternoon()
    {
        HashSet<int> hours = [.. frames.Select(file => files[file].Time?.Hour).OfType<int>()];
        return hours.Count >= Several && hours.Min() == 1 && hours.Max() == 12;
    }

    /// <summary>The frames of a clock that has started again on a New Year's Day, years before the rest. None if there are no others.</summary>
    public int[] AfterAReset()
    {
        DateTime[] days = [.. frames.Select(file => files[file].Time?.Date).OfType<DateTime>().Distinct().Order()];
        int gap = Enumerable.Range(1, Math.Max(days.Length - 1, 0)).FirstOrDefault(i => days[i] - days[i - 1] > LongGap);
        return gap > 0 && days[0] is { DayOfYear: 1 } or { Month: 12, Day: 31 } ? Array.FindAll(frames, file => files[file].Time < days[gap]) : [];
    }

    [GeneratedRegex("(?<![0-9])[0-9]{10}(?![0-9])")]
    private static partial Regex TenDigits();
}
