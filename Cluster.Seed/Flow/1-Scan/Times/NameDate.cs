namespace Evenlight.Seed;

/// <summary>A date read from a name's tokens.</summary>
/// <param name="Date">Null if the fields have a date's shape but there is no such day.</param>
/// <param name="Next">The first token that the date has not used up.</param>
/// <param name="Used">How many of that token's digits the date has taken.</param>
internal readonly record struct NameDate(DateTime? Date, int Next, int Used)
{
    /// <summary>Null if the tokens do not have the layout's shape.</summary>
    public static NameDate? Read(NameTokens name, NameLayout layout)
    {
        string fields = layout.Order switch
        {
            DateOrder.YearMonthDay => "ymd",
            DateOrder.DayMonthYear => "dmy",
            DateOrder.MonthDayYear => "mdy",
            _ => "yj",
        };
        (int token, int used, int year, int month, int day, bool hasMonthName) = (layout.DateToken, 0, 0, 0, 0, false);
        foreach (char field in fields)
        {
            if (used == 0 && token > layout.DateToken && !name.FollowsClosely(token))
            {
                return null;
            }

            if (field == 'm' && name.Month(token) > 0)
            {
                (month, hasMonthName) = (name.Month(token++), true);
                continue;
            }

            ReadOnlySpan<char> digits = name.Digits(token);
            int width = field switch { 'y' => layout.IsShortYear ? 2 : 4, 'j' => 3, _ => digits.Length == 1 ? 1 : 2 };
            if (used + width > digits.Length)
            {
                return null;
            }

            int value = NameTokens.Number(digits.Slice(used, width));
            (year, month, day) = field switch { 'y' => (value, month, day), 'm' => (year, value, day), _ => (year, month, value) };
            (token, used) = used + width == digits.Length ? (token + 1, 0) : (token, used + width);
        }

        // Only a date without separators runs on into the time.
        bool isCompact = token == layout.DateToken || (token == layout.DateToken + 1 && used == 0);
        if (!isCompact && (used > 0 || (layout.IsShortYear && !hasMonthName && !IsEvenlySeparated(name, layout.DateToken, token))))
        {
            return null;
        }

        return new(
            layout.Order == DateOrder.YearDay
                ? ClockReading.DayOfYear(year, day, false)
                : ClockReading.Date(year, month, day, layout.IsShortYear),
            token,
            used);
    }

    private static bool IsEvenlySeparated(NameTokens name, int first, int next) =>
        next == first + 3 && name.Gap(first + 1).Length == 1 && name.Gap(first + 1).SequenceEqual(name.Gap(first + 2));
}
