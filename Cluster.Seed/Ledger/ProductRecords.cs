using Evenlight.Messages;
using MemoryPack;

namespace Evenlight.Seed;

/// <summary>A subsequence's reflectance as it was made.</summary>
/// <param name="Key">Of all that it depends on.</param>
/// <param name="Version">Also tells apart the samples that were tried after a failure.</param>
internal sealed record MadeReflectance(long Key, long Version, string Path, ReflectanceMethod Method, float? InvariantAngle);

/// <summary>A frame of a subsequence, with the products that it has and the keys that they were made with.</summary>
/// <param name="IsOutdated">Whether they were made by an earlier release's method.</param>
/// <param name="LookAlikes">The frames that served as evidence for them.</param>
internal sealed record FrameProducts(
    FrameRef Frame,
    FrameRef? Filtered,
    ClockReading? Time,
    Pose Pose,
    float Fade,
    string Status,
    long? LightsKey,
    long? FinishKey,
    bool IsOutdated,
    long[]? LookAlikes,
    ProductPaths Paths);

/// <summary>Which outputs exist, and what they were made from.</summary>
internal sealed class ProductRecords(Ledger ledger)
{
    /// <summary>The releases that wrote ledgers of versions 1 and 2 had no look-alikes.</summary>
    private const string IsOutdated = "lights_key IS NOT NULL AND look_alikes IS NULL";

    private Database Database => ledger.Database;

    public List<PosedFrame> Posed(IEnumerable<long> frames) => [.. frames.SelectMany(id => Database.List(
        $"SELECT {Row.FrameColumns}, {Row.PoseColumns} FROM frames WHERE id = $1", row => new PosedFrame(row.Frame(), row.Pose()), id))];

    /// <summary>Those of the frames that are still in the subsequence and in the archive.</summary>
    public List<DatedFrame> Dated(IEnumerable<long> frames, long subsequence) => [.. frames.SelectMany(id => Database.List(
        $"SELECT {Row.FrameColumns}, {Row.PoseColumns}, time FROM frames WHERE id = $1 AND subsequence = $2 AND time IS NOT NULL AND NOT gone",
        row => new DatedFrame(row.Frame(), row.Pose(), row.Time()!.Value), id, subsequence))];

    public MadeReflectance? Reflectance(long subsequence) => Database.List(
        "SELECT background_key, background_version, reflectance, method, invariant_angle FROM subsequences WHERE id = $1 AND background_key IS NOT NULL",
        row => new MadeReflectance(row.Number(), row.Number(), row.Text(), MethodNames.Parse(row.Text()), (float?)row.OptionalReal()), subsequence).FirstOrDefault();

    /// <summary>A file that it replaces under another name is discarded.</summary>
    public void Store(long subsequence, MadeReflectance made)
    {
        ledger.Discard(Reflectance(subsequence) is { } old && old.Path != made.Path ? [old.Path] : []);
        Database.Execute(
            "UPDATE subsequences SET (background_key, background_version, reflectance, invariant_angle, method) = ($2, $3, $4, $5, $6) WHERE id = $1",
            subsequence, made.Key, made.Version, made.Path, made.InvariantAngle, made.Method.Name());
    }

    /// <summary>Says that a subsequence's files fit no key, as when they are about to be overwritten. They stay where they are.</summary>
    public void Distrust(long subsequence) => Database.Execute("UPDATE subsequences SET background_key = 0 WHERE id = $1 AND background_key IS NOT NULL", subsequence);

    public Look? Look(long subsequence, long key) => Database.List(
        "SELECT look FROM subsequences WHERE id = $1 AND look_key = $2",
        row => MemoryPackSerializer.Deserialize<Look>(row.OptionalBytes()), subsequence, key).FirstOrDefault();

    public void Store(long subsequence, Look look, long key) => Database.Execute(
        "UPDATE subsequences SET look = $2, look_key = $3 WHERE id = $1", subsequence, MemoryPackSerializer.Serialize(look), key);

    /// <summary>Whether every frame of the subsequence was dealt with under this key.</summary>
    public bool IsRendered(long subsequence, long key) => Database.Number(
        """
        SELECT 1 FROM subsequences WHERE id = $1 AND rendered_key = $2
            AND NOT EXISTS (SELECT 1 FROM frames INDEXED BY frames_waiting WHERE subsequence = $1 AND status = 'placed')
        """,
        subsequence, key) is not null;

    public void SetRendered(long subsequence, long key) =>
        Database.Execute("UPDATE subsequences SET rendered_key = $2 WHERE id = $1", subsequence, key);

    /// <summary>Those whose originals are there.</summary>
    public List<FrameProducts> Frames(long subsequence) => Database.List(
        $"""
        SELECT {Row.FrameColumns}, {Row.FilteredColumns}, {Row.ClockColumns}, {Row.PoseColumns}, fade, status, lights_key, finish_key,
            {IsOutdated}, look_alikes, {Row.ProductColumns}
        FROM frames WHERE subsequence = $1 AND NOT gone ORDER BY position
        """,
        row => new FrameProducts(
            row.Frame(), row.FilteredFrame(), row.Clock(), row.Pose(), (float)row.Real(), row.Text(),
            row.OptionalNumber(), row.OptionalNumber(), row.Number() != 0, row.Numbers(), row.Products()),
        subsequence);

    public ProductPaths PathsOf(long frame) =>
        Database.List($"SELECT {Row.ProductColumns} FROM frames WHERE id = $1", row => row.Products(), frame).FirstOrDefault() ?? ProductPaths.From(_ => null);

    public void SetPaths(long frame, ProductPaths paths) => Database.Execute(
        $"UPDATE frames SET (revision, {Row.ProductColumns}) = ($2, $3, $4, $5, $6, $7, $8, $9) WHERE id = $1", [frame, ledger.Revision, .. paths.Each()]);

    public void DiscardPictures(long frame)
    {
        if (PathsOf(frame).All().ToList() is [_, ..] paths)
        {
            ledger.Discard(paths);
            SetPaths(frame, ProductPaths.From(_ => null));
        }
    }

    /// <summary>Says whether a frame waits for products. A key that is not current is voided, since its files are about to be overwritten.</summary>
    public void Reopen(long frame, string status, long lightsKey, long finishKey) => Database.Execute(
        """
        UPDATE frames SET revision = $2, status = $3, reason = NULL, detail = iif(status = 'failed', NULL, detail),
            lights_key = iif(lights_key <> $4, 0, lights_key), finish_key = iif(finish_key <> $5, 0, finish_key)
        WHERE id = $1
        """,
        frame, ledger.Revision, status, lightsKey, finishKey);

    /// <summary>Adds newly made products to those that a frame has, and discards those that they replace under other names.</summary>
    public void Add(FrameLights lights, ProductPaths paths, long lightsKey, long finishKey)
    {
        ledger.Discard(PathsOf(lights.FrameId).Only(paths.Present()).All().Except(paths.All()));
        Database.Execute("INSERT OR REPLACE INTO colours VALUES ($1, $2)", lights.FrameId, lights.Colours);
        Record(lights, paths, lightsKey, finishKey);
    }

    /// <summary>How many frames still have the pictures of an earlier release's method.</summary>
    public long CountOutdated() => Database.Number($"SELECT count(*) FROM frames WHERE status IN ('ok', 'placed') AND NOT gone AND {IsOutdated}") ?? 0;

    public void Fail(long frame, string reason, string cause) => Database.Execute(
        "UPDATE frames SET revision = $2, status = 'failed', reason = $3, detail = $4 WHERE id = $1", frame, ledger.Revision, reason, cause);

    /// <summary>Has every finished frame looked at again.</summary>
    public void ReopenAll() => Database.Execute("UPDATE frames SET revision = $1, status = 'placed' WHERE status = 'ok' AND NOT gone", ledger.Revision);

    /// <summary>Forgets the outputs that are gone, so that they are made again.</summary>
    public void ForgetMissing(Func<string, bool> exists)
    {
        bool Lacks(ProductPaths paths) => !paths.All().All(exists);
        string? IfThere(string? path) => path is not null && exists(path) ? path : null;

        string page = $"SELECT id, {Row.ProductColumns} FROM frames WHERE id > $1 ORDER BY id LIMIT 1000";
        for (long last = 0; Database.List(page, row => (Id: row.Number(), Paths: row.Products()), last) is [_, ..] frames; last = frames[^1].Id)
        {
            foreach ((long id, ProductPaths had) in frames.Where(frame => Lacks(frame.Paths)))
            {
                SetPaths(id, ProductPaths.From(product => IfThere(had.Each()[product])));
                Database.Execute("UPDATE frames SET status = 'placed', reason = NULL WHERE id = $1 AND view IS NOT NULL AND NOT gone", id);
                ledger.MarkUnfinished();
            }
        }

        foreach ((long id, string reflectance) in Database.List(
            "SELECT id, reflectance FROM subsequences WHERE reflectance IS NOT NULL", row => (row.Number(), row.Text())))
        {
            if (!exists(reflectance) || !exists(OutputNames.Statistics(id)))
            {
                Distrust(id);
                ledger.MarkUnfinished();
            }
        }
    }

    private void Record(FrameLights lights, ProductPaths paths, long lightsKey, long finishKey) => Database.Execute(
        $"""
        UPDATE frames SET
            (revision, status, lights_key, finish_key, sun_r, sun_g, sun_b, shade_r, shade_g, shade_b, shadow_share, altered, detection)
                = ($2, 'ok', $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13),
            ({Row.ProductColumns}) = (
                ifnull($14, clean), ifnull($15, mask), ifnull($16, registered), ifnull($17, illumination), ifnull($18, invariant),
                ifnull($19, change), ifnull($20, diagnostics)),
            look_alikes = $21
        WHERE id = $1
        """,
        [
            lights.FrameId, ledger.Revision, lightsKey, finishKey, .. lights.Sun.Select(Finite), .. lights.Shade.Select(Finite),
            Finite(lights.ShadowShare), lights.Altered, lights.Detection, .. paths.Each(), string.Join(',', lights.LookAlikes),
        ]);

    /// <summary>SQLite has no NaN, and one odd frame must not stop the job.</summary>
    private static float? Finite(float value) => float.IsFinite(value) ? value : null;
}
