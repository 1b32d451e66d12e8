using System.Globalization;
using System.Text.RegularExpressions;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>Lengths of time as users write them: <c>90s</c>, <c>5m</c>, <c>6h</c>, <c>2d</c>, or several together, as in <c>-1h30m</c>.</summary>
internal static partial class Durations
{
    /// <summary>Enough for a clock that started again in 1970.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromDays(100 * 365);

    private static readonly (char Letter, long Ticks)[] Units =
        [('d', TimeSpan.TicksPerDay), ('h', TimeSpan.TicksPerHour), ('m', TimeSpan.TicksPerMinute), ('s', TimeSpan.TicksPerSecond)];

    /// <returns>In whole milliseconds, and negative after a minus sign.</returns>
    /// <exception cref="InputException">The text is no duration, or is longer than a century.</exception>
    public static TimeSpan Parse(string flag, string text)
    {
        string plain = text.Trim().Replace('−', '-').ToLowerInvariant();
        Match parts = Form().Match(plain == "0" ? "0s" : plain);
        double ticks = parts.Groups["number"].Captures.Zip(parts.Groups["unit"].Captures).Sum(part =>
            double.Parse(part.First.ValueSpan, CultureInfo.InvariantCulture) * Array.Find(Units, unit => unit.Letter == part.Second.Value[0]).Ticks);
        return parts.Success && ticks <= Longest.Ticks
            ? TimeSpan.FromMilliseconds((plain[0] == '-' ? -1 : 1) * (long)Math.Round(ticks / TimeSpan.TicksPerMillisecond))
            : throw new InputException($"{flag} takes a duration such as 90s, 5m, 6h, 2d or 1h30m, of at most {Longest.Days}d, not '{text}'.");
    }

    public static string Text(TimeSpan duration)
    {
        TimeSpan size = duration.Duration();
        decimal[] counts = [size.Days, size.Hours, size.Minutes, size.Seconds + (size.Milliseconds / 1000m)];
        string text = string.Concat(counts.Zip(Units).Where(each => each.First > 0).Select(each => FormattableString.Invariant($"{each.First:0.###}{each.Second.Letter}")));
        return text == "" ? "0s" : duration < TimeSpan.Zero ? $"-{text}" : text;
    }

    [GeneratedRegex(@"^[-+]?((?<number>[0-9]{1,12}(\.[0-9]{1,9})?) ?(?<unit>[dhms]) ?){1,4}\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}
