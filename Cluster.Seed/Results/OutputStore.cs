using System.Buffers;
using System.IO.Hashing;
using Evenlight.Hosting;
using Microsoft.Win32.SafeHandles;

namespace Evenlight.Seed;

/// <summary>An output under its temporary name, and the path within the output folder that it is meant for.</summary>
/// <param name="IsDurable">Whether whoever wrote it has flushed it.</param>
internal sealed record StagedFile(string Temporary, string Path, bool IsDurable = false)
{
    public bool IsCommitted { get; set; }
}

/// <summary>
/// Puts files into the output folder so that a final name never shows a partial file, even after a power cut.
/// A write that fails throws an <see cref="IOException"/> whose message is one sentence for the user.
/// </summary>
/// <param name="run">Begins its temporary names, since a task of an earlier run in this process may still be writing.</param>
internal sealed class OutputStore(string folder, long run)
{
    private readonly string incoming = Path.Combine(folder, DataRoutes.IncomingFolder);
    private long lastTemporary;

    /// <summary>Where the seed's own worker spills.</summary>
    public string ScratchFolder { get; } = Path.Combine(folder, ".evenlight", "scratch");

    public static void Delete(StagedFile file) => IgnoringFailure(() => File.Delete(file.Temporary));

    /// <summary>Removes what an earlier run left. The caller holds the output folder's lock.</summary>
    public void Prepare()
    {
        RemoveTemporaries();
        Explaining(() => Directory.CreateDirectory(incoming));
    }

    public void RemoveTemporaries()
    {
        foreach (string temporaries in new[] { incoming, ScratchFolder }.Where(Directory.Exists))
        {
            IgnoringFailure(() => Directory.Delete(temporaries, recursive: true));
        }
    }

    /// <summary>Leaves a file by which workers can tell that their mount is this job's folder.</summary>
    public void Mark(Guid job) => Explaining(() => File.WriteAllBytes(Path.Combine(incoming, $"{job:N}"), []));

    /// <summary>An output that a worker says it has staged itself, if it is there and whole.</summary>
    public StagedFile? Adopt(string name, string path, int bytes) =>
        new FileInfo(Path.Combine(incoming, name)) is { Exists: true, LinkTarget: null } file && file.Length == bytes ? new(file.FullName, path, IsDurable: true) : null;

    public byte[] Read(string path) => File.ReadAllBytes(Path.Combine(folder, path));

    /// <summary>In pieces, so that a large file costs no array of its size.</summary>
    public byte[] Checksum(string path)
    {
        using FileStream file = File.OpenRead(Path.Combine(folder, path));
        var hash = new XxHash128();
        byte[] piece = ArrayPool<byte>.Shared.Rent(1 << 18);
        while (file.Read(piece) is > 0 and int count)
        {
            hash.Append(piece.AsSpan(0, count));
        }

        ArrayPool<byte>.Shared.Return(piece);
        return hash.GetCurrentHash();
    }

    public StagedFile Stage(string path, ReadOnlySpan<byte> bytes)
    {
        var file = new StagedFile(Path.Combine(incoming, $"{run}-{Interlocked.Increment(ref lastTemporary)}.part"), path);
        try
        {
            using SafeFileHandle handle = File.OpenHandle(file.Temporary, FileMode.Create, FileAccess.Write);
            RandomAccess.Write(handle, bytes, 0);
            return file;
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            Delete(file);
            throw Explain(failure);
        }
    }

    /// <summary>Makes the files durable, renames them, and makes the new names durable. It may be repeated, if it was broken off.</summary>
    public void Commit(IReadOnlyList<StagedFile> all) => Explaining(() =>
    {
        StagedFile[] files = [.. all.Where(file => !file.IsCommitted)];
        Durability.FlushFiles([.. files.Where(file => !file.IsDurable).Select(file => file.Temporary)]);
        HashSet<string> changed = [];
        foreach (StagedFile file in files)
        {
            string target = Path.GetFullPath(Path.Combine(folder, file.Path));
            string parent = Path.GetDirectoryName(target)!;
            if (changed.Add(parent) && !Directory.Exists(parent))
            {
                for (string made = parent; !Directory.Exists(made); made = Path.GetDirectoryName(made)!)
                {
                    changed.Add(Path.GetDirectoryName(made)!);
                }

                Directory.CreateDirectory(parent);
            }

            File.Move(file.Temporary, target, overwrite: true);
            file.IsCommitted = true;
        }

        foreach (string parent in changed)
        {
            Durability.FlushFolder(parent);
        }
    });

    public IOException Full() => new($"The disk of {folder} is full; free some space and run the same command again to go on.");

    /// <summary>.NET reports a file past the size limit of the file system or the process as an argument out of range.</summary>
    private static bool IsRefusal(Exception failure) => failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private static void IgnoringFailure(Action removal)
    {
        try
        {
            removal();
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            // A temporary file that stays does no harm, and the next run tries again.
        }
    }

    private void Explaining(Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            throw Explain(failure);
        }
    }

    private IOException Explain(Exception failure) =>
        FullDisk.Caused(failure) ? Full() : new($"Cannot write to {folder}: {failure.Message}", failure);
}
