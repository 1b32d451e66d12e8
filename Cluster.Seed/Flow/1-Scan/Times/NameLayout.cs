namespace Evenlight.Seed;

/// <summary>The order of a date's fields. The likelier of two that fit equally comes first.</summary>
internal enum DateOrder
{
    YearMonthDay,
    DayMonthYear,
    MonthDayYear,
    YearDay,
    Unix,
}

internal enum TimeForm
{
    None,

    /// <summary>The hour alone.</summary>
    Hour,

    /// <summary>Hour and minute, and whatever finer fields follow.</summary>
    Clock,

    /// <summary>A folder for the hour, and minute and second in the name within it.</summary>
    HourFolder,
}

/// <summary>How far a name fits a layout.</summary>
internal enum NameFit
{
    /// <summary>The name has another shape.</summary>
    Other,
    BadDate,
    BadTime,
    Good,
}

/// <summary>One way to read a time from names: at which of their tokens the date and the time of day begin, and in what form.</summary>
internal readonly record struct NameLayout(DateOrder Order, bool IsShortYear, int DateToken, TimeForm Form = TimeForm.None, int TimeToken = 0)
{
    /// <summary>Whether chance digits would seldom fit: the year has four digits, and there is a month.</summary>
    public bool IsDistinctive => !IsShortYear && Order < DateOrder.YearDay;

    public bool HasTimeOfDay => Form != TimeForm.None || Order == DateOrder.Unix;

    /// <summary>Every layout that has the shape of this name, whether or not its values make sense.</summary>
    public static IEnumerable<NameLayout> Candidates(NameTokens name)
    {
        for (int token = 0; token < name.Count; token++)
        {
            foreach (DateOrder order in Enum.GetValues<DateOrder>())
            {
                foreach (bool isShort in order < DateOrder.YearDay ? [false, true] : (bool[])[false])
                {
                    var date = new NameLayout(order, isShort, token);
                    yield return date;
                    if (order == DateOrder.Unix || NameDate.Read(name, date) is not { Date: not null })
                    {
                        continue;
                    }

                    for (int time = 0; time < name.Count; time++)
                    {
                        for (TimeForm form = TimeForm.Hour; form <= TimeForm.HourFolder; form++)
                        {
                            yield return date with { Form = form, TimeToken = time };
                        }
                    }
                }
            }
        }
    }

    public NameFit Read(NameTokens name, out ClockReading reading, out NameTime clock)
    {
        (reading, clock) = (default, default);
        if (Order == DateOrder.Unix)
        {
            return ReadUnix(name, ref reading);
        }

        if (NameDate.Read(name, this) is not { } date)
        {
            return NameFit.Other;
        }

        NameTime? time = Form == TimeForm.None ? clock with { TimeOfDay = TimeSpan.Zero } : NameTime.Read(name, this, date);
        if (time is null || !IsCredible(name, date))
        {
            return NameFit.Other;
        }

        clock = time.Value;
        if (date.Date + clock.TimeOfDay is not { } moment)
        {
            return date.Date is null ? NameFit.BadDate : NameFit.BadTime;
        }

        reading = new(moment, clock.Offset);
        return NameFit.Good;
    }

    /// <summary>The layout in words.</summary>
    public override string ToString() => Order switch
    {
        DateOrder.Unix => "Unix time",
        DateOrder.YearDay => "year, day of the year",
        DateOrder.YearMonthDay => "year, month, day",
        DateOrder.DayMonthYear => "day, month, year",
        _ => "month, day, year",
    } + Form switch
    {
        TimeForm.None => "",
        TimeForm.Hour => ", hour",
        _ => ", time of day",
    };

    /// <summary>Short dates are so often counters or times that they count only in their commonest forms.</summary>
    private bool IsCredible(NameTokens name, NameDate date) => Form switch
    {
        TimeForm.None =>
            date.Used == 0 && Order != DateOrder.YearDay && (!IsShortYear || Order == DateOrder.YearMonthDay || date.Next > DateToken + 1),
        TimeForm.Hour => IsDistinctive,
        _ => IsDistinctive || Order == DateOrder.YearMonthDay || name.Digits(DateToken).Length != 10,
    };

    private NameFit ReadUnix(NameTokens name, ref ClockReading reading)
    {
        ReadOnlySpan<char> digits = name.Digits(DateToken);
        if (digits.Length is not (10 or 13 or 16 or 19))
        {
            return NameFit.Other;
        }

        ClockReading? unix = ClockReading.Unix(
            digits[..10], digits.Length == 10 && name.Gap(DateToken + 1) is "." ? name.Digits(DateToken + 1) : digits[10..]);
        reading = unix.GetValueOrDefault();
        return unix is null ? NameFit.BadDate : NameFit.Good;
    }
}
