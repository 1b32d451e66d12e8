using Evenlight.Algorithms;
using Evenlight.Seed;
using Microsoft.Data.Sqlite;

namespace Evenlight.Viewing;

/// <summary>
/// The ledger as it is at one moment, for reading beside a running job. Hold it briefly: while it is open
/// the job can neither shorten its write-ahead log nor close the ledger into a single file.
/// </summary>
internal sealed class LedgerSnapshot : IDisposable
{
    private LedgerSnapshot(Database database) => Database = database;

    public Database Database { get; }

    /// <summary>A <see cref="Fact"/>, by name.</summary>
    public string? this[string name] => Database.List("SELECT value FROM facts WHERE name = $1", row => row.Text(), name).FirstOrDefault();

    /// <summary>A column that version 1 lacks, or NULL in its place: a reader does not migrate the ledger.</summary>
    public string SinceVersion2(string column) => Database.Number("PRAGMA user_version") >= 2 ? column : "NULL";

    public static LedgerSnapshot Open(string folder)
    {
        string path = Path.Combine(folder, LedgerSchema.FileName);
        if (!File.Exists(path))
        {
            string cause = Directory.Exists(folder) ? $"it has no {LedgerSchema.FileName}" : "there is no such folder";
            throw new InputException($"{folder} is not the output folder of a job: {cause}.");
        }

        Database? database = null;
        try
        {
            database = new Database(path, readOnly: true);
            database.Execute("BEGIN");
            if (database.Number("PRAGMA application_id") != LedgerSchema.ApplicationId)
            {
                throw new InputException($"{path} is not Evenlight's ledger, or its job has not begun.");
            }

            return database.Number("PRAGMA user_version") > LedgerSchema.Version
                ? throw new InputException($"{path} was written by a newer version of Evenlight; upgrade to read it.")
                : new LedgerSnapshot(database);
        }
        catch (Exception failure) when (failure is SqliteException or InputException)
        {
            database?.Dispose();
            throw failure as InputException ?? new InputException($"Cannot read {path}: {failure.Message}", failure);
        }
    }

    public void Dispose() => Database.Dispose();
}
