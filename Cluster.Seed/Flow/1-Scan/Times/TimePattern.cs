using System.Text.RegularExpressions;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>A user's pattern for the time in a path, with the fields of strftime (<c>%d.%m.%Y</c>) or of .NET (<c>dd.MM.yyyy</c>).</summary>
internal sealed partial class TimePattern
{
    /// <summary>Longer than any name, and well within what the matcher can build.</summary>
    private const int LongestPattern = 200;

    private readonly Regex regex;

    /// <exception cref="InputException">The pattern has an unknown field, or no whole date.</exception>
    public TimePattern(string text)
    {
        Text = text;
        string strftime = (text.Contains('%') ? text : DotNetField().Replace(text, field => ToStrftime(field.Value)))
            .Replace("%F", "%Y-%m-%d", StringComparison.Ordinal).Replace("%T", "%H:%M:%S", StringComparison.Ordinal);
        string body = StrftimePiece().Replace(strftime, piece => ToRegex(piece.Value));
        int Place(string group) => body.IndexOf($"(?<{group}>", StringComparison.Ordinal);
        bool Has(string group) => Place(group) >= 0;
        if (text.Length > LongestPattern || !(Has("unix") || (Has("year") && (Has("yearday") || (Has("month") && Has("day"))))))
        {
            throw new InputException(
                $"--time-format takes dmy, mdy, ymd, exif, order, mtime, or a pattern with a whole date such as %d.%m.%Y_%H%M, not '{text}'.");
        }

        HasTimeOfDay = Has("hour") || Has("unix");
        Order = Place("year") < Place("month")
            ? DateOrder.YearMonthDay
            : Place("day") < Place("month") ? DateOrder.DayMonthYear : DateOrder.MonthDayYear;

        // This engine takes linear time whatever the user has typed.
        regex = new(
            $"(^|[^0-9]){body}",
            RegexOptions.NonBacktracking | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }

    public string Text { get; }

    public bool HasTimeOfDay { get; }

    public DateOrder Order { get; }

    /// <summary>The time at the last place in the path where the pattern gives one.</summary>
    public ClockReading? Read(string path)
    {
        ClockReading? last = null;
        for (Match match = regex.Match(path); match.Success; match = match.NextMatch())
        {
            last = Read(match.Groups) ?? last;
        }

        return last;
    }

    private static ClockReading? Read(GroupCollection fields)
    {
        ReadOnlySpan<char> fraction = fields["fraction"].ValueSpan, month = fields["month"].ValueSpan, half = fields["half"].ValueSpan;
        if (fields["unix"].Success)
        {
            return ClockReading.Unix(fields["unix"].ValueSpan, fraction);
        }

        int Number(string group) => NameTokens.Number(fields[group].ValueSpan);
        bool isShortYear = fields["year"].Length == 2;
        DateTime? date = fields["yearday"].Success
            ? ClockReading.DayOfYear(Number("year"), Number("yearday"), isShortYear)
            : ClockReading.Date(
                Number("year"), char.IsAsciiDigit(month[0]) ? Number("month") : TimeWords.Month(month), Number("day"), isShortYear);
        TimeSpan? time = ClockReading.TimeOfDay(Number("hour"), Number("minute"), Number("second"), TimeWords.TakeHalfOfDay(ref half));
        return date + time + ClockReading.Fraction(fraction) is { } moment ? new(moment, TimeWords.Offset(fields["zone"].ValueSpan, true)) : null;
    }

    private static string ToStrftime(string field) => field switch
    {
        "yyyy" or "YYYY" => "%Y",
        "yy" or "YY" => "%y",
        "MM" or "M" => "%m",
        "MMM" or "MMMM" => "%b",
        "dd" or "DD" or "d" => "%d",
        "HH" or "hh" or "H" or "h" => "%H",
        "mm" => "%M",
        "ss" or "SS" => "%S",
        "tt" => "%p",
        "zzz" => "%z",
        ['\'', .. string quoted, '\''] => quoted,
        _ => "%f",
    };

    private static string ToRegex(string piece) => piece.Replace("%-", "%", StringComparison.Ordinal) switch
    {
        "%Y" => "(?<year>[0-9]{4})",
        "%y" => "(?<year>[0-9]{2})",
        "%m" => "(?<month>[0-9]{1,2})",
        "%b" or "%B" => @"(?<month>\p{L}{3,10})",
        "%d" or "%e" => " ?(?<day>[0-9]{1,2})",
        "%j" => "(?<yearday>[0-9]{1,3})",
        "%H" or "%I" => "(?<hour>[0-9]{1,2})",
        "%M" => "(?<minute>[0-9]{1,2})",
        "%S" => "(?<second>[0-9]{1,2})",
        "%f" => "(?<fraction>[0-9]{1,9})",
        "%p" => "(?<half>[ap]m)",
        "%z" or "%Z" => "(?<zone>[a-z]{1,4}|[-+][0-9]{2}(:?[0-9]{2})?)",
        "%s" => "(?<unix>[0-9]{10})",
        "%a" or "%A" => @"\p{L}+",
        "%%" => "%",
        ['%', ..] =>
            throw new InputException($"--time-format has no field {piece}; it knows %Y %y %m %b %d %j %H %I %M %S %f %p %z %s %a %F %T."),
        "*" => ".*?",
        "?" => ".",
        "\\" => "/",
        _ => Regex.Escape(piece),
    };

    [GeneratedRegex("'[^']*'|yyyy|YYYY|yy|YY|M{2,4}|dd|DD|HH|hh|mm|SSS|ss|SS|fff+|tt|zzz|(?<![A-Za-z])[MdHh](?![A-Za-z])")]
    private static partial Regex DotNetField();

    [GeneratedRegex("%-?.?|.", RegexOptions.Singleline)]
    private static partial Regex StrftimePiece();
}
