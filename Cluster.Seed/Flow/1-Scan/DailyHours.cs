using System.Globalization;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>A stretch of every day, both of whose end minutes belong to it. It may run through midnight.</summary>
internal sealed record DailyHours(int FirstMinute, int LastMinute)
{
    private const int MinutesPerDay = 24 * 60;

    /// <summary>Reads a range such as <c>9-15</c> or <c>22:30-04:00</c>.</summary>
    public static DailyHours Parse(string text) =>
        text.Split(['-', '–'], StringSplitOptions.TrimEntries) is [string first, string last] && Minute(first) is { } from
            && Minute(last) is { } to
            ? new(from % MinutesPerDay, to)
            : throw new InputException($"--hours takes a range such as 9-15 or 08:30-16:45, not '{text}'.");

    /// <summary>The minute of the day for a time such as <c>9</c>, <c>09:30</c> or <c>24:00</c>.</summary>
    public static int? Minute(string text) =>
        text is "24" or "24:00" ? MinutesPerDay
        : TimeOnly.TryParseExact(text, ["%H", "H:mm", "H.mm", "HHmm"], CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time)
            ? (time.Hour * 60) + time.Minute
            : null;

    public override string ToString() => FormattableString.Invariant($"{FirstMinute / 60:D2}:{FirstMinute % 60:D2}-{LastMinute / 60:D2}:{LastMinute % 60:D2}");

    public bool Contains(DateTime time)
    {
        int minute = (time.Hour * 60) + time.Minute;
        return FirstMinute <= LastMinute ? minute >= FirstMinute && minute <= LastMinute : minute >= FirstMinute || minute <= LastMinute;
    }
}
