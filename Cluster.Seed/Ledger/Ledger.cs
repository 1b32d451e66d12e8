using Evenlight.Algorithms;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Evenlight.Seed;

/// <summary>
/// The job's record of every frame and output. Each change is one transaction, so a kill leaves a state that the job can go on from.
/// </summary>
internal sealed class Ledger : IDisposable
{
    private readonly bool emptiesTrash;

    private Ledger(OutputFolder folder, Database database, bool emptiesTrash)
    {
        this.emptiesTrash = emptiesTrash;
        Folder = folder;
        Database = database;
        Listing = new ListingRecords(this);
        Placements = new PlacementRecords(this);
        Witnesses = new WitnessRecords(this);
        Subsequences = new SubsequenceRecords(this);
        Products = new ProductRecords(this);
        Gone = new GoneFrames(this);
        Views = new ViewRecords(this);
    }

    /// <summary>Raised after each transaction.</summary>
    public event Action? Committed;

    public OutputFolder Folder { get; }

    public Database Database { get; }

    public ListingRecords Listing { get; }

    public PlacementRecords Placements { get; }

    public WitnessRecords Witnesses { get; }

    public SubsequenceRecords Subsequences { get; }

    public ProductRecords Products { get; }

    public GoneFrames Gone { get; }

    public ViewRecords Views { get; }

    /// <summary>The number of the transaction in hand, for the frames that it changes.</summary>
    public long Revision { get; private set; }

    /// <summary>Whether there is work left, or tables that are out of date.</summary>
    public bool IsUnfinished => this[Fact.State] is not ("done" or "failed");

    /// <summary>A <see cref="Fact"/>, by name.</summary>
    public string? this[string name]
    {
        get => Database.List("SELECT value FROM facts WHERE name = $1", row => row.Text(), name).FirstOrDefault();
        set => Database.Execute("INSERT INTO facts VALUES ($1, $2) ON CONFLICT DO UPDATE SET value = $2 WHERE value <> $2", name, value);
    }

    public static Ledger Open(OutputFolder folder)
    {
        string path = folder.FullPath(LedgerSchema.FileName);
        var database = new Database(path);
        try
        {
            bool isEmpty = database.Number("SELECT count(*) FROM sqlite_schema") == 0;
            if (!isEmpty && database.Number("PRAGMA application_id") != LedgerSchema.ApplicationId)
            {
                throw new InputException($"{path} is not Evenlight's ledger; choose another folder for --out.");
            }

            if (database.Number("PRAGMA user_version") > LedgerSchema.Version)
            {
                throw new InputException($"{path} was written by a newer version of Evenlight; upgrade, or choose another folder for --out.");
            }

            Configure(database, folder);
            if (isEmpty)
            {
                database.Transact(() => database.Execute(
                    $"{LedgerSchema.Tables} PRAGMA application_id = {LedgerSchema.ApplicationId}; PRAGMA user_version = {LedgerSchema.Version}"));
            }
            else if (database.Number("PRAGMA user_version") is long version and < LedgerSchema.Version)
            {
                Migrate(database, version);
            }

            var ledger = new Ledger(folder, database, emptiesTrash: true);
            ledger.EmptyTrash();
            LedgerReading.NoteWriter(path, isWriting: true);
            return ledger;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>A second connection to a ledger that is open. It leaves the files that it discards to the first.</summary>
    public static Ledger Join(OutputFolder folder)
    {
        var database = new Database(folder.FullPath(LedgerSchema.FileName));
        Configure(database, folder);
        return new(folder, database, emptiesTrash: false);
    }

    /// <summary>SQLite's failure as a sentence for the user.</summary>
    public static Exception Explain(SqliteException failure, OutputFolder folder)
    {
        string path = folder.FullPath(LedgerSchema.FileName);
        return failure.SqliteErrorCode switch
        {
            raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB => new InputException($"{path} is damaged; delete it to do the whole job again.", failure),
            raw.SQLITE_FULL => new IOException(
                $"The disk that holds {folder.Root} is full; make room, and the same command will go on from here.", failure),
            raw.SQLITE_IOERR or raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY => new IOException(
                $"Cannot write {path}; check that its disk is writable and has room, and the same command will go on from here.", failure),
            _ => failure,
        };
    }

    /// <summary>Makes the changes in one transaction, then deletes the files that they discarded.</summary>
    public void Change(Action changes)
    {
        Database.Transact(() =>
        {
            Revision = 1 + Math.Max(
                Database.Number("SELECT max(revision) FROM frames") ?? 0,
                Database.Number("SELECT CAST(value AS INTEGER) FROM facts WHERE name = $1", Fact.Deletions) ?? 0);
            changes();
        });
        EmptyTrash();
        Committed?.Invoke();
    }

    public void MarkUnfinished() => this[Fact.State] = "running";

    /// <summary>Sets a fact. If that changes it, marks the job as unfinished and returns true.</summary>
    public bool Replace(string fact, string value)
    {
        if (this[fact] == value)
        {
            return false;
        }

        this[fact] = value;
        MarkUnfinished();
        return true;
    }

    /// <summary>Tells readers to load all frames again, as they must when rows go or change their order.</summary>
    public void NoteDeletion() => this[Fact.Deletions] = $"{Revision}";

    /// <summary>Has a file moved once the transaction in hand is committed.</summary>
    public void Move(string path, string target) => Database.Execute("INSERT OR REPLACE INTO trash VALUES ($1, $2)", path, target);

    /// <summary>Has the files deleted once the transaction in hand is committed.</summary>
    public void Discard(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            Database.Execute("INSERT OR IGNORE INTO trash (path) VALUES ($1)", path);
        }
    }

    public void Dispose()
    {
        // Without a write-ahead log the ledger is a single file, which can be copied and read on a read-only disk.
        Database.ExecuteUnlessBusy("PRAGMA journal_mode = DELETE");
        Database.Dispose();
        LedgerReading.NoteWriter(Folder.FullPath(LedgerSchema.FileName), isWriting: false);
    }

    /// <summary>Deletes the files that have been discarded, and moves those that are to be moved.</summary>
    public void EmptyTrash()
    {
        const int AtOnce = 1000;
        while (emptiesTrash && Database.List("SELECT path, target FROM trash LIMIT $1", row => (Path: row.Text(), Target: row.OptionalText()), AtOnce) is [_, ..] files)
        {
            files.ForEach(file => Folder.Remove(file.Path, file.Target));
            Database.Transact(() => files.ForEach(file => Database.Execute("DELETE FROM trash WHERE path = $1", file.Path)));
        }
    }

    private static void Migrate(Database database, long version)
    {
        // Earlier versions kept the camera's exact position, which must not linger in the file's free space.
        if (database.Number("SELECT 1 FROM facts WHERE name = $1 AND value <> ''", Fact.ExifPlace) is not null)
        {
            database.Execute("VACUUM");
        }

        string[] steps = [LedgerSchema.FromVersion1, LedgerSchema.FromVersion2, LedgerSchema.FromVersion3];
        database.Execute("PRAGMA secure_delete = ON");
        database.Transact(() => database.Execute(string.Concat(steps[((int)version - 1)..])));
        database.Execute("PRAGMA secure_delete = FAST");
    }

    /// <summary>
    /// With a write-ahead log, a power cut may lose the last commits, whose work is then done again, but it cannot damage the file.
    /// That log needs memory shared between all who open it, which a network file system cannot give.
    /// </summary>
    private static void Configure(Database database, OutputFolder folder) => database.Execute(
        (folder.IsOnNetwork ? "PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = FULL;" : "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;")
        + "PRAGMA cache_size = -8192");
}
