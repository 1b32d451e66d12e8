using Evenlight.Seed;

namespace Evenlight.Tests;

/// <summary>A ledger written straight in SQL, for what reads ledgers: no job runs, so it can have any size and any story.</summary>
internal sealed class DirectLedger : IDisposable
{
    public static readonly DateTime Start = new(2015, 1, 1);

    public DirectLedger(string folder)
    {
        Directory.CreateDirectory(folder);
        Database = new Database(Path.Combine(folder, LedgerSchema.FileName));
        Database.Execute($"""
            PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; PRAGMA cache_size = -65536;
            {LedgerSchema.Tables}
            PRAGMA application_id = {LedgerSchema.ApplicationId}; PRAGMA user_version = {LedgerSchema.Version};
            INSERT INTO views (id, width, height) VALUES (1, 1920, 1080), (2, 1280, 720);
            INSERT INTO facts VALUES ('{Fact.State}', 'done');
            """);
    }

    public Database Database { get; }

    /// <summary>Adds a frame that is new, and returns its id. Ids count from 1.</summary>
    public long Add(string source, long position, DateTime? time)
    {
        Database.Execute(
            "INSERT INTO frames (revision, source, bytes, modified, position, time) VALUES ($1, $2, 1, 1, $3, $4)",
            NextRevision(), source, position, Row.Milliseconds(time));
        return Database.Number("SELECT last_insert_rowid()")!.Value;
    }

    public void Update(string assignments, string condition) =>
        Database.Execute($"UPDATE frames SET revision = $1, {assignments} WHERE {condition}", NextRevision());

    public void Delete(string condition)
    {
        Database.Execute("INSERT OR REPLACE INTO facts VALUES ($1, $2)", Fact.Deletions, NextRevision());
        Database.Execute($"DELETE FROM frames WHERE {condition}");
    }

    /// <summary>
    /// Fills the ledger with a frame every five minutes: nights that follow the seasons, an outage, torn frames and failures,
    /// a camera that is knocked and later replaced, and a second view of three frames.
    /// </summary>
    public void Fill(int frames) => Database.Transact(() => Database.Execute($"""
        WITH RECURSIVE counted(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM counted WHERE i < {frames}),
        timed AS (SELECT i, (i + iif(i > 0.3 * {frames}, {frames} / 40, 0)) / 288.0 AS day FROM counted),
        lit AS (SELECT *, -cos(2 * pi() * (day + 10) / 365.25) AS summer, -cos(2 * pi() * day) AS noon, sin(i * i % 1009) AS dice FROM timed),
        judged AS (SELECT *, CASE
            WHEN noon + 0.5 * summer < -0.05 THEN 'night' WHEN i % 40009 = 150 THEN 'relighting' WHEN i % 97 = 0 THEN 'torn'
            WHEN CAST(day AS INTEGER) % 701 BETWEEN 400 AND 420 THEN 'offline' END AS why FROM lit),
        placed AS (SELECT *, iif(why IS NULL, 1, NULL) AS ok, i BETWEEN 140 AND 142 AS aside FROM judged)
        INSERT INTO frames (
            revision, source, bytes, modified, position, time, status, reason, detail, width, height, view, subsequence,
            {Row.PoseColumns}, sun_r, sun_g, sun_b, shade_r, shade_g, shade_b, shadow_share, detection, clean, mask)
        SELECT 1, printf('%07d.jpg', i), 1, 1, 16 * i, {Row.Milliseconds(Start)} + 300000 * CAST(round(288 * day) AS INTEGER),
            CASE why WHEN 'relighting' THEN 'failed' ELSE iif(ok, 'ok', 'skipped') END, why, iif(why = 'relighting', 'its worker died', NULL),
            iif(aside, 1280, 1920), iif(aside, 720, 1080), ok + aside, ok * iif(aside, 1, 2 + i / 864),
            ok, 0 * ok, ok * (0.4 * dice + 1.5 * summer + iif(i > 0.45 * {frames}, 9, 0)),
            0 * ok, ok, ok * (0.3 * dice - day / 700), 0 * ok, 0 * ok, ok,
            ok * (1.5 - 0.2 * noon - 0.1 * summer), 1.1 * ok, ok * (0.9 + 0.03 * dice),
            ok * (0.3 + 0.02 * dice), 0.35 * ok, ok * (0.45 + 0.04 * summer),
            ok * max(0, (0.34 - 0.15 * noon - 0.1 * summer) * min(1, 1.2 + 1.5 * sin(CAST(day AS INTEGER) * 12.9898) + 0.1 * dice)),
            iif(ok, 'reflectance', NULL), iif(ok, 'clean.jpg', NULL), iif(ok, 'mask.png', NULL)
        FROM placed;

        INSERT INTO subsequences (id, view, frames, first_frame, first_time, sample, sample_key, sampled_from, level_r, level_g, level_b, method)
        SELECT subsequence, view, count(*), min(id), min(time), '', 0, 0, 0, 0, 0, iif(view = 2, 'single-frame', 'anchored')
        FROM frames WHERE subsequence IS NOT NULL GROUP BY subsequence;

        UPDATE subsequences SET camera_change = 'the picture became sharper and bluer'
        WHERE id = (SELECT min(id) FROM subsequences WHERE view = 1 AND first_frame > 0.6 * {frames});
        """));

    public void Dispose() => Database.Dispose();

    private long NextRevision() => 1 + Database.Number("""
        SELECT max(ifnull((SELECT max(revision) FROM frames), 0), ifnull((SELECT CAST(value AS INTEGER) FROM facts WHERE name = $1), 0))
        """, Fact.Deletions)!.Value;
}
