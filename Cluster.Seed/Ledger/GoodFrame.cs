namespace Evenlight.Seed;

/// <summary>The newest frame with the status <c>ok</c>, by which a camera is known to be alive.</summary>
/// <param name="Time">Its own; or where frames have no times, that of its file.</param>
internal sealed record GoodFrame(long Id, ClockReading Time)
{
    /// <summary>It takes two steps in an index, whatever the ledger's size.</summary>
    public static GoodFrame? Newest(Database ledger)
    {
        GoodFrame? First(string order) => ledger.List(
            $"SELECT id, modified, {Row.ClockColumns} FROM frames WHERE {order} DESC LIMIT 1",
            row => (row.Number(), row.Number(), row.Clock()) is var (id, modified, time)
                ? new GoodFrame(id, time ?? new(new(modified - (modified % TimeSpan.TicksPerSecond)), TimeSpan.Zero))
                : null).FirstOrDefault();

        // Frames without a time come last in the order, and count only if no frame has one.
        return First("status = 'ok' ORDER BY position") is { } last ? First("time IS NOT NULL AND +status = 'ok' ORDER BY time") ?? last : null;
    }
}
