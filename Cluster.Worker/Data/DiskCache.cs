using Evenlight.Imaging;

namespace Evenlight.Worker;

/// <summary>Files fetched from the seed, dropped when least recently used. A failure of its disk costs only another download.</summary>
internal sealed class DiskCache(string folder, long capacity)
{
    /// <summary>Bounds the index in memory, and the folder, when frames are tiny.</summary>
    private const int MostFiles = 50_000;

    private readonly RecentlyUsed<string> paths = new(capacity, fewest: 0, MostFiles);
    private long lastFile;

    public long Capacity => capacity;

    /// <summary>Also counts as a use, as the file is about to be read.</summary>
    public bool Holds(string key) => paths.Use(key) is not null;

    public byte[]? Read(string key)
    {
        byte[]? bytes = null;
        return paths.Use(key) is { } path && Try(() => bytes = File.ReadAllBytes(path)) ? bytes : null;
    }

    /// <inheritdoc cref="WholeFile.Borrow" path="/summary"/>
    public FileBytes? Borrow(string key)
    {
        FileBytes? bytes = null;
        return paths.Use(key) is { } path && Try(() => bytes = WholeFile.Borrow(path)) ? bytes : null;
    }

    public void Add(string key, byte[] bytes)
    {
        string path = Path.Combine(folder, $"{Interlocked.Increment(ref lastFile)}.cached");
        bool written = bytes.Length <= capacity && Try(() => File.WriteAllBytes(path, bytes));
        foreach (string dropped in written ? paths.Add(key, path, bytes.Length) : [path])
        {
            Try(() => File.Delete(dropped));
        }
    }

    private static bool Try(Action use)
    {
        try
        {
            use();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or UnreadableImageException)
        {
            return false;
        }
    }
}
