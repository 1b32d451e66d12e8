using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>A file of the archive as the ledger last saw it.</summary>
/// <param name="Time">In the ledger's milliseconds.</param>
internal sealed record ListedFrame(long Id, string Source, long Bytes, long Modified, long Position, long? Time, long? OffsetMinutes, bool IsGone);

/// <summary>The ledger's copy of the archive's listing.</summary>
internal sealed class ListingRecords(Ledger ledger)
{
    private const string Select = "SELECT id, source, bytes, modified, position, time, offset_minutes, gone FROM frames";

    private Database Database => ledger.Database;

    public long LastId => Database.Number("SELECT max(id) FROM frames") ?? 0;

    public long LastPosition => Database.Number("SELECT max(position) FROM frames") ?? 0;

    public static long? OffsetMinutes(ScannedFile file) => (long?)file.Offset?.TotalMinutes;

    public ListedFrame? Find(string source) => Database.List($"{Select} WHERE source = $1", Read, source).FirstOrDefault();

    public List<ListedFrame> After(long position, int count) =>
        Database.List($"{Select} WHERE position > $1 ORDER BY position LIMIT $2", Read, position, count);

    /// <summary>Of the frames whose originals were there at the last scan.</summary>
    public IEnumerable<(long Id, string Source)> Sources() => Database.Stream("SELECT id, source FROM frames WHERE NOT gone", row => (row.Number(), row.Text()));

    public void Add(ScannedFile file, long position) => Database.Execute(
        "INSERT INTO frames (revision, source, bytes, modified, position, time, offset_minutes) VALUES ($1, $2, $3, $4, $5, $6, $7)",
        ledger.Revision, file.Source, file.Bytes, file.ModifiedTicks, position, Row.Milliseconds(file.Time), OffsetMinutes(file));

    /// <summary>A frame that keeps its results though its file's date has changed is marked as touched.</summary>
    public void Update(long id, ScannedFile file, long position) => Database.Execute(
        """
        UPDATE frames SET revision = $2, touched = touched OR (modified <> $4 AND status <> 'new'),
            bytes = $3, modified = $4, position = $5, time = $6, offset_minutes = $7
        WHERE id = $1
        """,
        id, ledger.Revision, file.Bytes, file.ModifiedTicks, position, Row.Milliseconds(file.Time), OffsetMinutes(file));

    /// <summary>Gives all frames positions in the order of a scan, which does not see the frames that are gone.</summary>
    public void Reorder(int gap)
    {
        Database.Collate("scan", NaturalOrder.CompareSources);
        Database.Execute(
            """
            UPDATE frames SET position = place FROM (
                SELECT id AS frame, $1 * row_number() OVER (ORDER BY time - 60000 * ifnull(offset_minutes, 0) NULLS LAST, source COLLATE scan) AS place FROM frames)
            WHERE id = frame AND position <> place
            """,
            gap);
        ledger.NoteDeletion();
    }

    /// <summary>Removes a frame on which no work has been spent. False if some has.</summary>
    public bool RemoveIfNew(long id)
    {
        bool removed = !ledger.Products.PathsOf(id).All().Any() && Database.Execute("DELETE FROM frames WHERE id = $1 AND status = 'new'", id) > 0;
        if (removed)
        {
            Database.Execute("DELETE FROM colours WHERE frame = $1", id);
            ledger.NoteDeletion();
        }

        return removed;
    }

    private static ListedFrame Read(Row row) =>
        new(row.Number(), row.Text(), row.Number(), row.Number(), row.Number(), row.OptionalNumber(), row.OptionalNumber(), row.Number() != 0);
}
