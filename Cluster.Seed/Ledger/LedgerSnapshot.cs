using Evenlight.Algorithms;
using Microsoft.Data.Sqlite;

namespace Evenlight.Seed;

/// <summary>
/// The ledger as it is at one moment, for reading beside a running job. Hold it briefly: while it is open
/// the job can neither shorten its write-ahead log nor close the ledger into a single file.
/// </summary>
internal sealed class LedgerSnapshot
{
    private const int MostTries = 20;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly long version;

    private LedgerSnapshot(Database database) => (Database, version) = (database, database.Number("PRAGMA user_version") ?? 0);

    public Database Database { get; }

    /// <summary>A <see cref="Fact"/>, by name.</summary>
    public string? this[string name] => Database.List("SELECT value FROM facts WHERE name = $1", row => row.Text(), name).FirstOrDefault();

    /// <summary>A column that earlier versions lack, or NULL in its place: a reader does not migrate the ledger.</summary>
    public string Since(int firstVersion, string column) => version >= firstVersion ? column : "NULL";

    /// <summary>Asks a question, and again if the job changed the file under it, as it can where the two share no locks.</summary>
    /// <exception cref="InputException">The folder is no job's, or its ledger cannot be read.</exception>
    public static T Read<T>(string folder, Func<LedgerSnapshot, T> question)
    {
        string path = Path.Combine(folder, LedgerSchema.FileName);
        if (!File.Exists(path))
        {
            string cause = Directory.Exists(folder) ? $"it has no {LedgerSchema.FileName}" : "there is no such folder";
            throw new InputException($"{folder} is not the output folder of a job: {cause}.");
        }

        for (int tries = 1; ; tries++, Thread.Sleep(Pause))
        {
            try
            {
                using Database database = LedgerReading.Open(path);
                database.Execute("BEGIN");
                if (database.Number("PRAGMA application_id") != LedgerSchema.ApplicationId)
                {
                    throw new InputException($"{path} is not Evenlight's ledger, or its job has not begun.");
                }

                return new LedgerSnapshot(database) is { version: <= LedgerSchema.Version } snapshot
                    ? question(snapshot)
                    : throw new InputException($"{path} was written by a newer version of Evenlight; upgrade to read it.");
            }
            catch (SqliteException failure) when (tries == MostTries)
            {
                throw new InputException($"Cannot read {path}: {failure.Message}", failure);
            }
            catch (Exception failure) when (tries < MostTries && IsOfATornRead(failure))
            {
                continue;
            }
        }
    }

    /// <summary>Besides SQLite's own complaints: a row that another names may be missing.</summary>
    private static bool IsOfATornRead(Exception failure) => failure is SqliteException or KeyNotFoundException or IndexOutOfRangeException;
}
