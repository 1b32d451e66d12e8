using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>The user's word on where times come from.</summary>
/// <param name="Order">For <see cref="TimeRule.Names"/>: the order of the date's fields, the rest being worked out.</param>
/// <param name="Pattern">For <see cref="TimeRule.Format"/>.</param>
internal sealed record TimeFormat(TimeRule Rule, DateOrder? Order = null, TimePattern? Pattern = null)
{
    /// <exception cref="InputException">The text is neither a keyword nor a pattern with a date.</exception>
    public static TimeFormat Parse(string text) => text.Trim().ToUpperInvariant() switch
    {
        "YMD" => new(TimeRule.Names, DateOrder.YearMonthDay),
        "DMY" => new(TimeRule.Names, DateOrder.DayMonthYear),
        "MDY" => new(TimeRule.Names, DateOrder.MonthDayYear),
        "EXIF" => new(TimeRule.Exif),
        "ORDER" => new(TimeRule.NaturalOrder),
        "MTIME" => new(TimeRule.FileTimes),
        _ => new(TimeRule.Format, Pattern: new TimePattern(text)),
    };

    /// <summary>As <see cref="Parse"/> reads it.</summary>
    public override string ToString() => Pattern?.Text ?? Rule switch
    {
        TimeRule.Names => NameOf(Order!.Value),
        TimeRule.Exif => "exif",
        TimeRule.FileTimes => "mtime",
        _ => "order",
    };

    public static string NameOf(DateOrder order) => order switch
    {
        DateOrder.DayMonthYear => "dmy",
        DateOrder.MonthDayYear => "mdy",
        _ => "ymd",
    };
}
