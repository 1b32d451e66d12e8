using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// The frames whose originals have left the archive. Their pictures cannot be made again, so they are frozen: they keep their view, pose
/// and subsequence, and no work touches them. Each is either retained, and then a frame like any other, or retired.
/// </summary>
internal sealed class GoneFrames(Ledger ledger)
{
    private const string Prefix = $"{OutputNames.Retired}/";

    private Database Database => ledger.Database;

    public long Count => Database.Number("SELECT count(*) FROM frames INDEXED BY frames_gone WHERE gone") ?? 0;

    /// <summary>Whether any of them has pictures on a view's canvas, which must then stay as it is.</summary>
    public bool HoldViews => Database.Number("SELECT 1 FROM frames INDEXED BY frames_gone WHERE gone AND status <> 'skipped' LIMIT 1") is not null;

    public List<long> All() => Database.List("SELECT id FROM frames INDEXED BY frames_gone WHERE gone", row => row.Number());

    /// <summary>Freezes a frame, and returns whether it has pictures. <see cref="Review"/> must follow.</summary>
    public bool Freeze(long id)
    {
        bool hasPictures = ledger.Products.PathsOf(id).All().Any();
        if (!hasPictures)
        {
            // Only a reason for skipping it is worth keeping.
            ledger.Placements.ForgetUnlessSkipped(id);
            ledger.Listing.RemoveIfNew(id);
        }

        Database.Execute(
            "UPDATE frames SET revision = $2, gone = 1, touched = 0, status = iif($3, 'ok', status), reason = iif($3, NULL, reason) WHERE id = $1",
            id, ledger.Revision, hasPictures);
        return hasPictures;
    }

    /// <summary>For a frame whose original is back. It is looked at again, since the settings may have changed meanwhile.</summary>
    public void Thaw(long id)
    {
        MovePictures(id, path => path.StartsWith(Prefix, StringComparison.Ordinal) ? path[Prefix.Length..] : path);
        Database.Execute(
            "UPDATE frames SET revision = $2, gone = 0, status = CASE WHEN status = 'skipped' THEN status WHEN view IS NULL THEN 'new' ELSE 'placed' END WHERE id = $1",
            id, ledger.Revision);
    }

    /// <summary>Retains or retires a frozen frame.</summary>
    /// <param name="isWanted">Takes its source.</param>
    public void Review(long id, Func<string, bool> isWanted)
    {
        // A frame that was being placed again has pictures of no known canvas. One whose file has only moved is there under its new name.
        foreach ((string source, string status, bool isFit) in Database.List(
            """
            SELECT source, status, status = 'skipped' OR (
                view IS NOT NULL AND lights_key IS NOT NULL AND correction IS NOT 'skip' AND coalesce(clean, mask, registered, illumination, invariant, change, diagnostics) IS NOT NULL
                AND NOT EXISTS (SELECT 1 FROM frames WHERE fingerprint = own.fingerprint AND own.status = 'retired' AND status IN ('ok', 'placed')))
            FROM frames AS own WHERE id = $1 AND gone
            """,
            row => (row.Text(), row.Text(), row.Number() != 0), id))
        {
            bool stays = isFit && isWanted(source);
            if (status == FrameStatus.Skipped && !stays)
            {
                Delete(id);
            }
            else if (stays == (status == FrameStatus.Retired))
            {
                MovePictures(id, path => stays ? path[Prefix.Length..] : Prefix + path);
                Database.Execute("UPDATE frames SET revision = $2, status = $3 WHERE id = $1", id, ledger.Revision, stays ? FrameStatus.Ok : FrameStatus.Retired);
                ledger.Placements.ForgetDuplicatesOf(id);
                ledger.NoteDeletion();
                ledger.MarkUnfinished();
            }
        }
    }

    /// <summary>Removes a frame with its pictures.</summary>
    public void Delete(long id)
    {
        Database.Execute("UPDATE frames SET gone = 0 WHERE id = $1", id);
        ledger.Placements.Forget(id);
        ledger.Products.DiscardPictures(id);
        ledger.Listing.RemoveIfNew(id);
        ledger.MarkUnfinished();
    }

    /// <summary>Gives up a frame's source to a file that has taken its name, as in a camera that reuses its names.</summary>
    public void Rename(long id) => Database.Execute("UPDATE frames SET revision = $2, source = source || '~' || id WHERE id = $1", id, ledger.Revision);

    /// <summary>Retires the pictures of a frame whose file now holds another picture of the same moment, in a row of their own.</summary>
    public void SetPicturesAside(long id)
    {
        long copy = Database.Number(
            $"""
            INSERT INTO frames (revision, source, bytes, modified, position, {Row.ClockColumns}, status, gone, {Row.ProductColumns})
            SELECT $2, source || '~' || id || '.' || $2, 0, 0, position, {Row.ClockColumns}, 'retired', 1, {Row.ProductColumns} FROM frames WHERE id = $1
            RETURNING id
            """,
            id, ledger.Revision)!.Value;
        MovePictures(copy, path => $"{Prefix}{Path.ChangeExtension(path, null)}~{copy}{Path.GetExtension(path)}");
        ledger.Products.SetPaths(id, ProductPaths.From(_ => null));
    }

    /// <summary>Gives them the times and the suns that their originals would now get.</summary>
    public void Retime(TimeSpan shift, Almanac almanac)
    {
        foreach ((long id, ClockReading? time) in Database.List(
            $"SELECT id, {Row.ClockColumns} FROM frames INDEXED BY frames_gone WHERE gone", row => (row.Number(), row.Clock()?.Shifted(shift))))
        {
            Database.Execute(
                "UPDATE frames SET revision = $2, time = $3, sun_elevation = $4, sun_azimuth = $5 WHERE id = $1",
                id, ledger.Revision, Row.Milliseconds(time?.Time), almanac.SunAt(time)?.Elevation, almanac.SunAt(time)?.Azimuth);
        }
    }

    private void MovePictures(long id, Func<string, string> targetOf)
    {
        string?[] paths = ledger.Products.PathsOf(id).Each();
        ProductPaths targets = ProductPaths.From(product => paths[product] is { } path ? targetOf(path) : null);
        foreach ((string? path, string? target) in paths.Zip(targets.Each()).Where(each => each.First != each.Second))
        {
            ledger.Move(path!, target!);
        }

        ledger.Products.SetPaths(id, targets);
    }
}
