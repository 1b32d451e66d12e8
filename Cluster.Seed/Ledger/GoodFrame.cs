namespace Evenlight.Seed;

/// <summary>The newest frame with the status <c>ok</c>, by which a camera is known to be alive and whose picture is the latest.</summary>
/// <param name="Time">Its own; or where frames have no times, that of its file.</param>
/// <param name="Clean">The path of its clean picture, if it has one.</param>
internal sealed record GoodFrame(long Id, ClockReading Time, string? Clean)
{
    /// <summary>Frames without a time come last in the order, and count only if no frame has one.</summary>
    public static GoodFrame? Newest(Database ledger, bool needsClean = false)
    {
        GoodFrame? Last(string condition) => ledger.List(
            $"""
            SELECT id, modified, {Row.ClockColumns}, clean FROM frames INDEXED BY frames_by_status
            WHERE status = 'ok' {(needsClean ? "AND clean IS NOT NULL" : "")} {condition} ORDER BY position DESC LIMIT 1
            """,
            row => (row.Number(), row.Number(), row.Clock()) is var (id, modified, time)
                ? new GoodFrame(id, time ?? new(new(modified - (modified % TimeSpan.TicksPerSecond)), TimeSpan.Zero), row.OptionalText())
                : null).FirstOrDefault();

        // Asked first, so that an archive without any times is not walked from end to end.
        bool hasTimes = ledger.Number("SELECT max(time) FROM frames") is not null;
        return (hasTimes ? Last("AND time IS NOT NULL") : null) ?? Last("");
    }
}
