namespace Evenlight.Seed;

/// <summary>What a camera's clock showed, and its offset from UTC where that is known.</summary>
internal readonly record struct ClockReading(DateTime Time, TimeSpan? Offset = null)
{
    /// <summary>A camera that has lost its clock starts again in 1970.</summary>
    private const int FirstYear = 1970, LastYear = 2099;

    /// <summary>Null if that leaves the calendar, as the year 1 of a careless camera would.</summary>
    public ClockReading? Shifted(TimeSpan shift) =>
        Time.Ticks + shift.Ticks is > TimeSpan.TicksPerDay and var ticks && ticks < DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay ? this with { Time = new(ticks) } : null;

    /// <summary>Null if there is no such day. A year below 100 is taken to lie between 1970 and 2069.</summary>
    public static DateTime? Date(int year, int month, int day, bool isShortYear)
    {
        year += !isShortYear ? 0 : year < FirstYear % 100 ? 2000 : 1900;
        return year is >= FirstYear and <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }

    public static DateTime? DayOfYear(int year, int day, bool isShortYear) =>
        Date(year, 1, 1, isShortYear) is { } first && first.AddDays(day - 1) is var date && date.Year == first.Year ? date : null;

    /// <summary>Null if there is no such time. 24:00 and a leap second are allowed, and run on into what follows.</summary>
    /// <param name="isAfternoon">Absent on a 24-hour clock.</param>
    public static TimeSpan? TimeOfDay(int hour, int minute, int second, bool? isAfternoon)
    {
        hour = isAfternoon is { } late && hour <= 12 ? (hour % 12) + (late ? 12 : 0) : hour;
        bool isValid = (hour < 24 && minute < 60 && second < 60) || (hour, minute, second) is (24, 0, 0) or ( < 24, 59, 60);
        return isValid ? new TimeSpan(hour, minute, second) : null;
    }

    /// <summary>The digits after a decimal point, as part of a second.</summary>
    public static TimeSpan Fraction(ReadOnlySpan<char> digits)
    {
        long ticks = 0;
        for (int i = 0; i < 7; i++)
        {
            ticks = (10 * ticks) + (i < digits.Length ? digits[i] - '0' : 0);
        }

        return new(ticks);
    }

    /// <summary>Ten digits of Unix time, which reach from 2001 into the 2030s, and then those of the fraction.</summary>
    public static ClockReading? Unix(ReadOnlySpan<char> seconds, ReadOnlySpan<char> fraction) =>
        long.TryParse(seconds, out long count) && count is >= 1_000_000_000 and < 2_200_000_000
            ? new(DateTime.SpecifyKind(DateTime.UnixEpoch, DateTimeKind.Unspecified).AddSeconds(count) + Fraction(fraction), TimeSpan.Zero)
            : null;
}
