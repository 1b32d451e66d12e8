namespace Evenlight.Seed;

/// <param name="Reason">Empty if the status has none.</param>
internal sealed record Tally(string Status, string Reason, long Frames);

/// <summary>The ledger's frames by status and reason, the commonest first.</summary>
internal sealed class Tallies(List<Tally> rows, GoodFrame? newest = null)
{
    public GoodFrame? Newest => newest;

    public long Rows => rows.Sum(tally => tally.Frames);

    /// <summary>Without the retired frames.</summary>
    public long Total => Rows - this[FrameStatus.Retired];

    public long this[string status] => Reasons(status).Sum(tally => tally.Frames);

    public static Tallies Read(Database ledger) => new(
        ledger.List("SELECT status, reason, frames FROM tallies WHERE frames > 0 ORDER BY frames DESC, reason", row => new Tally(row.Text(), row.Text(), row.Number())),
        GoodFrame.Newest(ledger));

    public IEnumerable<Tally> Reasons(string status) => rows.Where(tally => tally.Status == status);
}
