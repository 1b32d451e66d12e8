using Evenlight.Algorithms;
using NodaTime;

namespace Evenlight.Seed;

/// <summary>The time zones that the user gave. Noda Time carries their rules, so every machine and container reads them alike.</summary>
/// <param name="Local">Where the camera stands: times are shown, written and chosen in it.</param>
/// <param name="Clock">Of the times that carry no offset, if it is another.</param>
internal sealed record Zones(DateTimeZone? Local, DateTimeZone? Clock)
{
    /// <summary>An IANA name in any case, or a fixed offset such as UTC+1 or -05:00.</summary>
    /// <exception cref="InputException">There is no such zone.</exception>
    public static DateTimeZone Find(string flag, string name)
    {
        IDateTimeZoneProvider known = DateTimeZoneProviders.Tzdb;
        string wanted = name.Trim().Replace(' ', '_');
        if (known.Ids.FirstOrDefault(id => id.Equals(wanted, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return known[found];
        }

        if (TimeWords.WholeOffset(wanted.ToUpperInvariant()) is { } offset)
        {
            return DateTimeZone.ForOffset(Offset.FromTimeSpan(offset));
        }

        string? likely = known.Ids.FirstOrDefault(id => id.EndsWith($"/{wanted}", StringComparison.OrdinalIgnoreCase)) ?? Spelling.Nearest(wanted, known.Ids);
        throw new InputException(
            $"{flag} takes a zone such as Europe/Rome, UTC or UTC+1, not '{name}'.{(likely is null ? "" : $" Did you mean {likely}?")}");
    }

    /// <summary>An hour that is passed twice is taken the first time, and one that is skipped is that of a clock yet to be put forward.</summary>
    public ClockReading ToLocal(ClockReading reading)
    {
        DateTimeZone source = (Clock ?? Local)!;
        LocalDateTime wall = LocalDateTime.FromDateTime(reading.Time);
        OffsetDateTime moment = reading.Offset is { } offset ? wall.WithOffset(Offset.FromTimeSpan(offset)) : wall.InZoneLeniently(source).ToOffsetDateTime();
        OffsetDateTime shown = Local is null ? moment : moment.InZone(Local).ToOffsetDateTime();
        return new(shown.LocalDateTime.ToDateTimeUnspecified(), shown.Offset.ToTimeSpan());
    }

    public override string ToString() => $"{Local?.Id} {Clock?.Id}";
}
