using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Records each frame's twin from the archive of filtered exposures. A finished frame whose twin changes is relit.</summary>
internal static class PairSync
{
    /// <summary>Call it within a transaction.</summary>
    /// <param name="twins">In time order; empty if no filtered archive is given.</param>
    public static void Apply(Ledger ledger, IEnumerable<ScannedFile> twins, TimeSpan tolerance)
    {
        Database database = ledger.Database;
        var frames = database.Stream(
            $"SELECT id, time, {Row.FilteredColumns} FROM frames WHERE NOT gone ORDER BY position",
            row => (Id: row.Number(), Time: row.Time(), Twin: row.FilteredFrame()));
        List<(long Id, ScannedFile? Twin)> changes = [.. FramePairing.Pair(frames, frame => frame.Time, twins, tolerance)
            .Where(pair => pair.Frame.Twin != Referred(pair.Frame.Id, pair.Filtered))
            .Select(pair => (pair.Frame.Id, pair.Filtered))];
        foreach ((long id, ScannedFile? twin) in changes)
        {
            database.Execute(
                """
                UPDATE frames SET revision = $2, filtered = $3, filtered_bytes = $4, filtered_modified = $5,
                    status = iif(status = 'ok', 'placed', status)
                WHERE id = $1
                """,
                id, ledger.Revision, twin?.Source, twin?.Bytes, twin?.ModifiedTicks);
            ledger.MarkUnfinished();
        }
    }

    private static FrameRef? Referred(long id, ScannedFile? twin) =>
        twin is { } file ? Row.FrameOf(id, file.Source, file.Bytes, file.ModifiedTicks, filtered: true) : null;
}
