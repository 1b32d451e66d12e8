namespace Evenlight.Seed;

/// <summary>A time of day read from a name's tokens.</summary>
/// <param name="TimeOfDay">Null if the fields have a time's shape but are out of range.</param>
/// <param name="IsAttached">Whether it stands beside the date within one file's or folder's name.</param>
/// <param name="Digits">How many digits its hour, minute and second are written with.</param>
internal readonly record struct NameTime(TimeSpan? TimeOfDay, TimeSpan? Offset, bool IsAttached, int Digits)
{
    /// <summary>Null if the tokens do not have the layout's shape.</summary>
    public static NameTime? Read(NameTokens name, NameLayout layout, NameDate date)
    {
        int first = layout.TimeToken;
        if (first >= name.Count || (date.Used > 0 && first != date.Next) || (first >= layout.DateToken && first < date.Next))
        {
            return null;
        }

        bool followsDate = first == date.Next && (date.Used > 0 || name.FollowsClosely(first));
        bool isAttached = followsDate && (date.Used > 0 || !name.Gap(first).Contains('/'));
        ReadOnlySpan<char> digits = name.Digits(first)[date.Used..];
        Fields? read = layout.Form switch
        {
            TimeForm.Hour => followsDate && digits.Length == 2 ? new Fields(NameTokens.Number(digits), 0, 0, default, first) : null,
            TimeForm.HourFolder => date.Used == 0 ? InHourFolder(name, first) : null,
            _ => digits.Length > 2 || date.Used > 0 ? Compact(name, first, digits, isAttached) : Separated(name, first),
        };
        if (read is not { } fields || (!isAttached && IsInAnotherDate(name, first, date.Next)))
        {
            return null;
        }

        // A time before the date counts only directly before it.
        if (first < layout.DateToken && (fields.Last + 1 != layout.DateToken || name.Gap(layout.DateToken).Contains('/')))
        {
            return null;
        }

        int written = digits.Length;
        for (int token = first + 1; token <= fields.Last; token++)
        {
            written += name.Digits(token).Length;
        }

        ReadOnlySpan<char> rest = name.After(fields.Last);
        bool? isAfternoon = TimeWords.TakeHalfOfDay(ref rest);
        return new(
            ClockReading.TimeOfDay(fields.Hour, fields.Minute, fields.Second, isAfternoon) + fields.Fraction,
            TimeWords.Offset(rest, allowsMinus: date.Used == 0 && name.Gap(first) is "T"),
            isAttached,
            Math.Min(written, 6));
    }

    /// <summary>Names often repeat their folder's date, and 2019 is then not 19 minutes past 20.</summary>
    private static bool IsInAnotherDate(NameTokens name, int token, int firstFree)
    {
        for (int start = Math.Max(firstFree, token - 2); start <= token; start++)
        {
            for (DateOrder order = DateOrder.YearMonthDay; order <= DateOrder.MonthDayYear; order++)
            {
                if (NameDate.Read(name, new(order, IsShortYear: false, start)) is { Date: not null } other && other.Next > token)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>1846, 184610 or 184610250. Away from the date, other lengths are more likely to be serial numbers.</summary>
    private static Fields? Compact(NameTokens name, int token, ReadOnlySpan<char> digits, bool isAttached)
    {
        bool isPictureSize = digits.Length == 4 && (name.After(token) is ['x', >= '0' and <= '9', ..] || (token > 0 && name.Gap(token) is "x"));
        if (isPictureSize || !(digits.Length is 4 or 6 or 9 || (isAttached && digits.Length is > 6 and <= 15)))
        {
            return null;
        }

        var fields = new Fields(NameTokens.Number(digits[..2]), NameTokens.Number(digits[2..4]), 0, default, token);
        return digits.Length switch
        {
            4 => fields,
            6 => WithFraction(name, fields with { Second = NameTokens.Number(digits[4..]) }),
            _ => fields with { Second = NameTokens.Number(digits[4..6]), Fraction = ClockReading.Fraction(digits[6..]) },
        };
    }

    /// <summary>18-46, 18.46.10.250, 18h46m10s or 18/46/10. A third number after another separator is not the second.</summary>
    private static Fields? Separated(NameTokens name, int token)
    {
        ReadOnlySpan<char> separator = name.Gap(token + 1);
        if (name.Digits(token).IsEmpty || name.Digits(token + 1).Length is not (1 or 2) || !name.FollowsClosely(token + 1))
        {
            return null;
        }

        var fields = new Fields(NameTokens.Number(name.Digits(token)), NameTokens.Number(name.Digits(token + 1)), 0, default, token + 1);
        bool hasThird = name.Digits(token + 2).Length is 1 or 2 && name.FollowsClosely(token + 2);
        if (hasThird && (name.Gap(token + 2).SequenceEqual(separator) || name.Gap(token + 2) is ['m' or 'M' or '分', ..]))
        {
            int second = NameTokens.Number(name.Digits(token + 2));
            return second <= 60 ? WithFraction(name, fields with { Second = second, Last = token + 2 }) : fields;
        }

        return hasThird && separator is "/" && IsSecond(name, token + 2) ? null : fields;
    }

    /// <summary>18/4610 or 18/46.10.</summary>
    private static Fields? InHourFolder(NameTokens name, int token)
    {
        ReadOnlySpan<char> hour = name.Digits(token), minute = name.Digits(token + 1), second = name.Digits(token + 2);
        if (hour.Length != 2 || name.Gap(token + 1) is not "/")
        {
            return null;
        }

        return minute.Length == 4
                ? new Fields(NameTokens.Number(hour), NameTokens.Number(minute[..2]), NameTokens.Number(minute[2..]), default, token + 1)
            : minute.Length == 2 && second.Length == 2 && IsSecond(name, token + 2)
                ? new Fields(NameTokens.Number(hour), NameTokens.Number(minute), NameTokens.Number(second), default, token + 2)
            : null;
    }

    /// <summary>After an underscore it may be a counter, which does no harm as long as it could be a second.</summary>
    private static bool IsSecond(NameTokens name, int token) =>
        name.Gap(token) is "." or "-" or ":" || (name.Gap(token) is "_" && name.Digits(token) is [< '6', _]);

    private static Fields WithFraction(NameTokens name, Fields fields) =>
        name.Gap(fields.Last + 1) is "." or "," && name.Digits(fields.Last + 1) is { IsEmpty: false } digits
            ? fields with { Fraction = ClockReading.Fraction(digits), Last = fields.Last + 1 }
            : fields;

    /// <param name="Last">The last token of the time.</param>
    private readonly record struct Fields(int Hour, int Minute, int Second, TimeSpan Fraction, int Last);
}
