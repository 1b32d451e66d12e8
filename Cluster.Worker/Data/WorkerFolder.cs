using Evenlight.Algorithms;

namespace Evenlight.Worker;

/// <summary>A private folder for one job's cache and spills. What a killed worker leaves, the next one removes.</summary>
internal sealed class WorkerFolder : IDisposable
{
    private const string Prefix = "evenlight-worker-";
    private const string LockName = "in-use";

    /// <summary>A younger lock file may be one that its worker is just about to lock.</summary>
    private static readonly TimeSpan Settled = TimeSpan.FromSeconds(5);

    private readonly FileStream held;

    public WorkerFolder(string parent)
    {
        Root = Path.Combine(parent, Prefix + Path.GetRandomFileName());
        try
        {
            Directory.CreateDirectory(parent);
            Array.ForEach(Directory.GetDirectories(parent, Prefix + "*"), RemoveIfAbandoned);
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(Root)
                : Directory.CreateDirectory(Root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            held = new(Path.Combine(Root, LockName), FileMode.CreateNew, FileAccess.Write, FileShare.None);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot keep a cache in {parent}; give another --cache-dir. {failure.Message}", failure);
        }
    }

    public string Root { get; }

    public void Dispose()
    {
        held.Dispose();
        Remove(Root, isUnused: () => true);
    }

    private static void RemoveIfAbandoned(string folder) => Remove(folder, () =>
    {
        string path = Path.Combine(folder, LockName);
        if (DateTime.UtcNow - File.GetLastWriteTimeUtc(path) < Settled)
        {
            return false;
        }

        new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
        return true;
    });

    private static void Remove(string folder, Func<bool> isUnused)
    {
        try
        {
            if (isUnused())
            {
                Directory.Delete(folder, recursive: true);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It is in use, or somebody else's.
        }
    }
}
