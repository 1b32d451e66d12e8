using System.Globalization;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>A year, month, day or moment, as <c>--from</c> and <c>--to</c> name it.</summary>
internal static class Periods
{
    /// <summary>Each way to write a limit, and where the period that it names ends.</summary>
    private static readonly (string Form, Func<DateTime, DateTime> End)[] Forms =
    [
        ("yyyy", start => start.AddYears(1)),
        ("yyyy-M", start => start.AddMonths(1)),
        ("yyyy-M-d", start => start.AddDays(1)),
        ("yyyyMMdd", start => start.AddDays(1)),
        ("yyyy-M-d H:mm", start => start.AddMinutes(1)),
        ("yyyy-M-d H:mm:ss", start => start.AddSeconds(1)),
        ("yyyy-M-d H:mm:ss.FFFFFFF", start => start.AddTicks(1)),
    ];

    /// <summary>Names exactly this tick.</summary>
    public static string? Text(DateTime? time) => time?.ToString("yyyy-MM-dd'T'HH:mm:ss.fffffff", CultureInfo.InvariantCulture);

    /// <exception cref="InputException">The text names none.</exception>
    public static (DateTime First, DateTime Last) Parse(string flag, string text)
    {
        // Limits are on the camera's clock, so the offset of a time copied from a table adds nothing.
        string clock = text.Trim().Replace('T', ' ').TrimEnd('Z');
        clock = clock is [.., '+' or '-', _, _, ':', _, _] ? clock[..^6] : clock;
        foreach ((string form, Func<DateTime, DateTime> end) in Forms)
        {
            if (DateTime.TryParseExact(clock, form, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime start))
            {
                return (start, start.Year == DateTime.MaxValue.Year ? DateTime.MaxValue : end(start).AddTicks(-1));
            }
        }

        throw new InputException($"{flag} takes a time such as 2021, 2021-03, 2021-03-14 or 2021-03-14T09:30, not '{text}'.");
    }
}
