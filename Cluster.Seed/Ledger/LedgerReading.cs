using System.Collections.Concurrent;

namespace Evenlight.Seed;

/// <summary>
/// Opens a ledger so that the reader cannot harm a job that is writing it, on any file system. An ordinary read-only connection
/// can: through a mount it sees neither the job's locks nor its shared memory, and rebuilds the index of the write-ahead log under
/// it. And where locks work, it holds up a job that has no such log.
/// </summary>
internal static class LedgerReading
{
    private static readonly ConcurrentDictionary<string, bool> WrittenHere = [];

    /// <summary>Within the writer's process SQLite shares its locks and memory itself, whatever the file system.</summary>
    public static void NoteWriter(string path, bool isWriting)
    {
        _ = isWriting ? WrittenHere.TryAdd(Path.GetFullPath(path), true) : WrittenHere.TryRemove(Path.GetFullPath(path), out _);
    }

    /// <summary>The connection writes to no file. Where it shares no lock with the writer, a read may fail and must be tried again.</summary>
    public static Database Open(string path)
    {
        string full = Path.GetFullPath(path);
        bool hasLog = File.Exists($"{full}-wal"), hasIndex = File.Exists($"{full}-shm");

        // A log without its index was copied from elsewhere, and has no writer.
        bool isOrphan = hasLog && !hasIndex && new FileInfo($"{full}-wal") is { Exists: true, Length: > 0 };
        return new(
            WrittenHere.ContainsKey(full) || isOrphan ? full : $"{UriOf(full)}?{(hasLog && hasIndex ? "readonly_shm" : "immutable")}=1", readOnly: true);
    }

    private static string UriOf(string path) =>
        $"file://{(path.StartsWith('/') ? "" : "/")}{string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString))}";
}
