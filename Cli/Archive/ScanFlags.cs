using System.CommandLine;
using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>The flags that choose an archive's frames and say how to read their times.</summary>
internal sealed class ScanFlags
{
    /// <summary>Each way to write a limit, and where the period that it names ends.</summary>
    private static readonly (string Form, Func<DateTime, DateTime> End)[] Periods =
    [
        ("yyyy", start => start.AddYears(1)),
        ("yyyy-M", start => start.AddMonths(1)),
        ("yyyy-M-d", start => start.AddDays(1)),
        ("yyyyMMdd", start => start.AddDays(1)),
        ("yyyy-M-d H:mm", start => start.AddMinutes(1)),
        ("yyyy-M-d H:mm:ss", start => start.AddSeconds(1)),
        ("yyyy-M-d H:mm:ss.FFFFFFF", start => start.AddTicks(1)),
    ];

    private readonly Option<string?> timeFormat = new("--time-format")
    {
        HelpName = "FORMAT",
        Description = "Where times come from: dmy, mdy or ymd for the order in the names; a pattern such as %d.%m.%Y_%H%M; "
            + "exif; order (no times); or mtime. Worked out if not given.",
    };

    private readonly Option<string?> timeZone = new Option<string?>("--time-zone")
    {
        HelpName = "ZONE",
        Description = "Where the camera stands, such as Europe/Rome. Times are shown, written and chosen in it.",
    }.FromEnvironment();

    private readonly Option<string?> clockZone = new Option<string?>("--clock-zone")
    {
        HelpName = "ZONE",
        Description = "The zone of times that carry no offset, such as UTC, if it is not that of --time-zone.",
    }.FromEnvironment();

    private readonly Option<string?> from = new("--from")
    {
        HelpName = "TIME",
        Description = "The first day or moment to take, such as 2021-03-14.",
    };

    private readonly Option<string?> to = new("--to") { HelpName = "TIME", Description = "The last year, month, day or moment to take." };
    private readonly Option<string?> hours = new("--hours")
    {
        HelpName = "RANGE",
        Description = "The hours of each day to take, such as 9-15 or 08:30-16:45.",
    };

    private readonly Option<string[]> include = new("--include")
    {
        HelpName = "GLOB",
        Description = "Take only files or folders like this. May be repeated.",
    };

    private readonly Option<string[]> exclude = new("--exclude")
    {
        HelpName = "GLOB",
        Description = "Leave out files or folders like this. May be repeated.",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(timeFormat);
        command.Options.Add(timeZone);
        command.Options.Add(clockZone);
        AddLimitsTo(command);
    }

    public void AddLimitsTo(Command command)
    {
        command.Options.Add(from);
        command.Options.Add(to);
        command.Options.Add(hours);
        command.Options.Add(include);
        command.Options.Add(exclude);
    }

    /// <exception cref="InputException">A value cannot be understood.</exception>
    public ScanOptions Read(ParseResult parsed)
    {
        NodaTime.DateTimeZone? Zone(Option<string?> flag) =>
            parsed.CommandResult.Command.Options.Contains(flag) && parsed.GetValue(flag) is { } name ? Zones.Find(flag.Name, name) : null;

        var zones = new Zones(Zone(timeZone), Zone(clockZone));
        var options = new ScanOptions
        {
            TimeFormat = parsed.GetValue(timeFormat) is { } format ? TimeFormat.Parse(format) : null,
            Zones = (zones.Local ?? zones.Clock) is null ? null : zones,
            From = parsed.GetValue(from) is { } first ? Period(from.Name, first).First : null,
            To = parsed.GetValue(to) is { } last ? Period(to.Name, last).Last : null,
            Hours = parsed.GetValue(hours) is { } range ? DailyHours.Parse(range) : null,
            Include = parsed.GetValue(include) ?? [],
            Exclude = parsed.GetValue(exclude) ?? [],
        };
        return options.From > options.To ? throw new InputException("--from is later than --to.") : options;
    }

    private static (DateTime First, DateTime Last) Period(string flag, string text)
    {
        // Limits are on the camera's clock, so the offset of a time copied from a table adds nothing.
        string clock = text.Trim().Replace('T', ' ').TrimEnd('Z');
        clock = clock is [.., '+' or '-', _, _, ':', _, _] ? clock[..^6] : clock;
        foreach ((string form, Func<DateTime, DateTime> end) in Periods)
        {
            if (DateTime.TryParseExact(clock, form, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime start))
            {
                return (start, start.Year == DateTime.MaxValue.Year ? DateTime.MaxValue : end(start).AddTicks(-1));
            }
        }

        throw new InputException($"{flag} takes a time such as 2021, 2021-03, 2021-03-14 or 2021-03-14T09:30, not '{text}'.");
    }
}
