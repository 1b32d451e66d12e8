namespace Evenlight.Seed;

/// <summary>
/// The tables of the ledger. The seed alone writes them; anyone may read them meanwhile through a read-only connection.
/// Times are milliseconds since 1970 on the camera's clock, and paths lie within the output folder.
/// </summary>
internal static class LedgerSchema
{
    public const string FileName = "ledger.sqlite";

    /// <summary>Stored as SQLite's <c>user_version</c>.</summary>
    public const int Version = 4;

    /// <summary>Stored as SQLite's <c>application_id</c>: "Evnl".</summary>
    public const int ApplicationId = 0x45766E6C;

    private const string Witnesses = """
        -- The surveys of some frames from all over the archive. One that did not decode has an empty description.
        CREATE TABLE witnesses (frame INTEGER PRIMARY KEY, version TEXT NOT NULL, description BLOB NOT NULL);
        """;

    /// <summary>What version 4 added, which a new ledger gets in the same way as an old one.</summary>
    private const string Version4 = """
        ALTER TABLE frames ADD COLUMN gone INTEGER NOT NULL DEFAULT 0;  -- its original is not in the archive, so nothing of it can be redone
        ALTER TABLE frames ADD COLUMN made_from BLOB;                   -- while it is judged again: the fingerprint that its pictures have
        ALTER TABLE frames ADD COLUMN correction TEXT;                  -- keep or skip
        ALTER TABLE frames ADD COLUMN own_view INTEGER;                 -- its view before any merge
        CREATE INDEX frames_gone ON frames (status) WHERE gone;
        CREATE INDEX frames_retired ON frames (subsequence) WHERE status = 'retired';
        CREATE INDEX frames_corrected ON frames (source) WHERE correction IS NOT NULL;

        ALTER TABLE views ADD COLUMN merged_into INTEGER;
        ALTER TABLE views ADD COLUMN link TEXT;                         -- from its canvas to that view's: nine numbers with commas between
        ALTER TABLE views ADD COLUMN mask_poses TEXT;                   -- from a mask one pixel wide and high to its canvas, once or twice

        -- The mean colours of each frame's original on a coarse grid, by which its clean frame can stand in for it in a measurement.
        CREATE TABLE colours (frame INTEGER PRIMARY KEY, cells BLOB NOT NULL);

        -- Reflectances of subsequences that are no more. They are deleted once the new ones are made.
        CREATE TABLE superseded (path TEXT PRIMARY KEY) WITHOUT ROWID;

        -- Where a file is moved to instead.
        ALTER TABLE trash ADD COLUMN target TEXT;
        """;

    public const string Tables = $"""
        CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

        CREATE TABLE frames (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            revision INTEGER NOT NULL,            -- of the transaction that last changed what a reader sees of it
            source TEXT NOT NULL UNIQUE,
            bytes INTEGER NOT NULL,
            modified INTEGER NOT NULL,
            touched INTEGER NOT NULL DEFAULT 0,   -- its file's date changed, and its pixels are yet to be compared
            position INTEGER NOT NULL,            -- rises in time order, with gaps
            time INTEGER,
            offset_minutes INTEGER,
            status TEXT NOT NULL DEFAULT 'new',   -- new, placed (waiting for its products), ok, skipped, failed, retired
            reason TEXT,
            detail TEXT,

            fingerprint BLOB,
            width INTEGER, height INTEGER, encoder INTEGER,
            level_r REAL, level_g REAL, level_b REAL,

            view INTEGER,
            kept TEXT,                            -- the reason that would have skipped it, but for --keep
            h11 REAL, h12 REAL, h13 REAL, h21 REAL, h22 REAL, h23 REAL, h31 REAL, h32 REAL, h33 REAL,
            agreement REAL, sharpness REAL, noise REAL,
            camera_change TEXT,                   -- in words, if a new camera begins with it
            subsequence INTEGER,
            fade REAL,
            filtered TEXT,                        -- the source of its exposure through the chromagenic filter
            filtered_bytes INTEGER, filtered_modified INTEGER,

            lights_key INTEGER,                   -- of all that its products depend on
            finish_key INTEGER,                   -- of what the clean frame alone depends on
            sun_r REAL, sun_g REAL, sun_b REAL, shade_r REAL, shade_g REAL, shade_b REAL,
            shadow_share REAL,
            detection TEXT,
            clean TEXT, mask TEXT, registered TEXT, illumination TEXT, invariant TEXT,
            change TEXT, diagnostics TEXT,
            altered REAL,
            sun_elevation REAL, sun_azimuth REAL,
            look_alikes TEXT);                    -- the frames that served as evidence, with commas between

        CREATE INDEX frames_in_order ON frames (position);
        CREATE INDEX frames_by_time ON frames (time);
        CREATE INDEX frames_by_revision ON frames (revision);
        CREATE INDEX frames_by_status ON frames (status, position);
        CREATE INDEX frames_by_view ON frames (view, position) WHERE view IS NOT NULL;
        CREATE INDEX frames_by_subsequence ON frames (subsequence, position) WHERE subsequence IS NOT NULL;
        CREATE INDEX frames_by_fingerprint ON frames (fingerprint, position) WHERE fingerprint IS NOT NULL;
        CREATE INDEX frames_touched ON frames (position) WHERE touched;
        CREATE INDEX frames_loose ON frames (view, position) WHERE view IS NOT NULL AND subsequence IS NULL;
        CREATE INDEX frames_waiting ON frames (subsequence) WHERE status = 'placed';

        -- Frames by status and reason ('' for none), so that nobody has to count a million rows.
        CREATE TABLE tallies (status TEXT, reason TEXT, frames INTEGER NOT NULL, PRIMARY KEY (status, reason)) WITHOUT ROWID;

        CREATE TRIGGER tally_insert AFTER INSERT ON frames BEGIN
            INSERT INTO tallies VALUES (new.status, ifnull(new.reason, ''), 1) ON CONFLICT DO UPDATE SET frames = frames + 1;
        END;
        CREATE TRIGGER tally_update AFTER UPDATE OF status, reason ON frames BEGIN
            UPDATE tallies SET frames = frames - 1 WHERE status = old.status AND reason = ifnull(old.reason, '');
            INSERT INTO tallies VALUES (new.status, ifnull(new.reason, ''), 1) ON CONFLICT DO UPDATE SET frames = frames + 1;
        END;
        CREATE TRIGGER tally_delete AFTER DELETE ON frames BEGIN
            UPDATE tallies SET frames = frames - 1 WHERE status = old.status AND reason = ifnull(old.reason, '');
        END;

        CREATE TABLE views (id INTEGER PRIMARY KEY, width INTEGER NOT NULL, height INTEGER NOT NULL);

        -- What placing frames has learnt so far, as records that only the view planner reads.
        CREATE TABLE atlas (name TEXT PRIMARY KEY, record BLOB NOT NULL);

        {Witnesses}

        CREATE TABLE subsequences (
            id INTEGER PRIMARY KEY,
            view INTEGER NOT NULL,
            open INTEGER NOT NULL DEFAULT 0,      -- it gained or lost frames, and is yet to be cut again
            frames INTEGER NOT NULL,
            first_frame INTEGER NOT NULL,
            first_time INTEGER,
            last_time INTEGER,
            camera_change TEXT,                   -- that of its first frame
            sample TEXT NOT NULL,                 -- frames, with commas between
            sample_key INTEGER NOT NULL,
            sampled_from INTEGER NOT NULL,        -- how many frames there were to choose from
            level_r REAL NOT NULL, level_g REAL NOT NULL, level_b REAL NOT NULL,

            background_key INTEGER,               -- of all that its reflectance depends on
            background_version INTEGER,
            method TEXT,                          -- anchored, weiss, single-frame
            reflectance TEXT,
            invariant_angle REAL,
            look_key INTEGER,                     -- a look is kept with its camera's first subsequence
            look BLOB,
            rendered_key INTEGER,
            thumbnails TEXT NOT NULL DEFAULT ''); -- the frames that others may take as look-alikes

        CREATE INDEX subsequences_by_view ON subsequences (view, first_time);
        CREATE INDEX subsequences_open ON subsequences (view) WHERE open;

        CREATE VIEW camera_changes AS
            SELECT view, id AS subsequence, first_frame AS frame, first_time AS time, camera_change AS detail
            FROM subsequences WHERE camera_change IS NOT NULL;

        -- Files that are no longer anyone's output, listed before they are deleted so that a crash leaves none behind.
        CREATE TABLE trash (path TEXT PRIMARY KEY) WITHOUT ROWID;

        {Version4}
        """;

    /// <summary>
    /// Its subsequences are opened and their samples forgotten, so that both follow today's rules. Files that it called corrupt are read
    /// again, since it said so of some intact ones.
    /// </summary>
    public const string FromVersion1 = $"""
        ALTER TABLE frames ADD COLUMN change TEXT;
        ALTER TABLE frames ADD COLUMN diagnostics TEXT;
        ALTER TABLE frames ADD COLUMN altered REAL;
        ALTER TABLE frames ADD COLUMN sun_elevation REAL;
        ALTER TABLE frames ADD COLUMN sun_azimuth REAL;
        {Witnesses}
        UPDATE frames SET status = 'new', reason = NULL, detail = NULL WHERE reason = 'corrupt';
        UPDATE subsequences SET open = 1, sampled_from = 0;
        INSERT INTO facts VALUES ('{Fact.LibvipsFingerprints}', '');
        UPDATE facts SET value = 'running' WHERE name = 'state';
        PRAGMA user_version = 2;
        """;

    /// <summary>Its subsequences are opened and their samples forgotten, so that they get thumbnails.</summary>
    public const string FromVersion2 = """
        ALTER TABLE frames ADD COLUMN look_alikes TEXT;
        ALTER TABLE subsequences ADD COLUMN thumbnails TEXT NOT NULL DEFAULT '';
        UPDATE subsequences SET open = 1, sampled_from = 0;
        UPDATE facts SET value = 'running' WHERE name = 'state';
        PRAGMA user_version = 3;
        """;

    /// <summary>The place that EXIF gave is forgotten, and the next scan stores a coarse one.</summary>
    public const string FromVersion3 = $"""
        {Version4}
        UPDATE frames SET own_view = view;
        DELETE FROM facts WHERE name = '{Fact.ExifPlace}';
        PRAGMA user_version = 4;
        """;
}
