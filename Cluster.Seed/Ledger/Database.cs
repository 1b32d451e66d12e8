using Microsoft.Data.Sqlite;

namespace Evenlight.Seed;

/// <summary>One SQLite connection whose statements are prepared once. Parameters are <c>$1</c>, <c>$2</c> and so on. For one thread.</summary>
internal sealed class Database : IDisposable
{
    private readonly SqliteConnection connection;
    private readonly Dictionary<string, SqliteCommand> prepared = [];
    private readonly HashSet<string> collations = [];

    public Database(string path, bool readOnly = false)
    {
        SqliteOpenMode mode = readOnly ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWriteCreate;
        connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString());
        connection.Open();

        // SQLite waits in steps from a millisecond up; the library above it would wait 150 ms at a time.
        SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, readOnly ? 5000 : 30_000);
    }

    /// <summary>Returns the number of rows changed.</summary>
    public int Execute(string sql, params ReadOnlySpan<object?> values) => Bind(sql, values).ExecuteNonQuery();

    /// <summary>The first column of the first row, if there is one.</summary>
    public long? Number(string sql, params ReadOnlySpan<object?> values) => Bind(sql, values).ExecuteScalar() as long?;

    public List<T> List<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values) => [.. Rows(Bind(sql, values), read)];

    /// <summary>Reads rows as they are asked for. The tables must not change meanwhile.</summary>
    public IEnumerable<T> Stream<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values) => Rows(Bind(sql, values), read);

    /// <summary>Adds an order of texts that statements can name, unless it is there.</summary>
    public void Collate(string name, Comparison<string> order)
    {
        if (collations.Add(name))
        {
            connection.CreateCollation(name, order);
        }
    }

    /// <summary>Makes all of the changes or none.</summary>
    public void Transact(Action changes)
    {
        Execute("BEGIN IMMEDIATE");
        try
        {
            changes();
            Execute("COMMIT");
        }
        catch when (SQLitePCL.raw.sqlite3_get_autocommit(connection.Handle) == 0)
        {
            // After some errors, a full disk among them, SQLite has rolled back by itself.
            Execute("ROLLBACK");
            throw;
        }
    }

    /// <summary>Runs a statement only if no reader is in its way.</summary>
    public void ExecuteUnlessBusy(string sql)
    {
        SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, 0);
        SQLitePCL.raw.sqlite3_exec(connection.Handle, sql);
    }

    public void Dispose()
    {
        foreach (SqliteCommand command in prepared.Values)
        {
            command.Dispose();
        }

        connection.Dispose();
    }

    private static IEnumerable<T> Rows<T>(SqliteCommand command, Func<Row, T> read)
    {
        using SqliteDataReader reader = command.ExecuteReader();
        var row = new Row(reader);
        while (row.MoveNext())
        {
            yield return read(row);
        }
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object?> values)
    {
        if (!prepared.TryGetValue(sql, out SqliteCommand? command))
        {
            command = prepared[sql] = new SqliteCommand(sql, connection);
            for (int i = 1; i <= values.Length; i++)
            {
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${i}" });
            }
        }

        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }

        return command;
    }
}
