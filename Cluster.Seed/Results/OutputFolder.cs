using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>A job's output folder, held against other processes until it is disposed or the process dies.</summary>
internal sealed class OutputFolder : IDisposable
{
    /// <summary>Holds whatever is not meant for the user.</summary>
    public const string Private = ".evenlight";

    private const string JobLock = "lock";

    /// <summary>Someone who only asks whether the folder is in use holds the lock for a moment.</summary>
    private const int LockTries = 10;

    /// <summary>What systems put into a folder that its owner thinks of as empty.</summary>
    private static readonly string[] Litter = [".DS_Store", "Thumbs.db", "desktop.ini", "lost+found"];

    private readonly FileStream held;
    private readonly Heartbeat heartbeat;
    private readonly HashSet<string> thinned = [];
    private readonly bool wasMade;
    private readonly bool wasUnused;
    private bool isAbandoned;

    private OutputFolder(string root, FileStream held, bool wasMade)
    {
        Root = root;
        IsOnNetwork = FileSystems.IsOnNetwork(root);
        this.held = held;
        heartbeat = new(root, IsOnNetwork);
        this.wasMade = wasMade;
        wasUnused = !Has(LedgerSchema.FileName);
    }

    public string Root { get; }

    public bool IsOnNetwork { get; set; }

    /// <summary>Creates or reopens the folder. Refuses one that is in use, holds someone else's files, or holds an archive.</summary>
    public static OutputFolder Claim(string path, IEnumerable<string> archives)
    {
        string root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (File.Exists(root))
        {
            throw new InputException($"{path} is a file; --out needs a folder.");
        }

        if (archives.FirstOrDefault(archive => Contains(root, archive)) is string inside)
        {
            throw new InputException($"The output folder {path} is or contains the archive {inside}, which is only ever read; choose another.");
        }

        try
        {
            if (IsForeign(root))
            {
                throw new InputException($"{path} is not empty and is not an Evenlight output folder; choose a new or empty one for --out.");
            }

            bool isNew = !Directory.Exists(root);
            FileStream? held = Heartbeat.IsHeard(root) ? null : Lock(root, JobLock);
            return new OutputFolder(root, held ?? throw new InputException($"Another Evenlight process is working in {path}."), isNew);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write to the output folder {path}: {failure.Message}", failure);
        }
    }

    /// <summary>Whether a live job holds the folder.</summary>
    public static bool IsInUse(string root)
    {
        try
        {
            File.Open(Path.Combine(root, Private, JobLock), FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return Heartbeat.IsHeard(root);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure is IOException and not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    /// <summary>Whether a path is a folder itself or lies within it.</summary>
    public static bool Contains(string folder, string path) => RealPath.IsWithin(RealPath.Of(path), RealPath.Of(folder));

    /// <summary>Takes one of a folder's locks. Null if another process has it.</summary>
    public static FileStream? Lock(string root, string name)
    {
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(root, Private)).FullName, name);
        for (int tries = 0; tries < LockTries; tries++)
        {
            try
            {
                return File.Open(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                Thread.Sleep(20);
            }
        }

        return null;
    }

    /// <inheritdoc cref="Write" path="/summary"/>
    public static void Replace(string file, string temporary, Action<Stream> write)
    {
        try
        {
            using (var stream = new FileStream(temporary, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            MoveInto(temporary, file);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            File.Delete(temporary);
            throw new IOException($"Cannot write {file} ({failure.Message}); the same command will go on from here.", failure);
        }
    }

    public string FullPath(string path) => Path.Combine(Root, path);

    public bool Has(string path) => File.Exists(FullPath(path));

    public byte[] Read(string path) => File.ReadAllBytes(FullPath(path));

    /// <summary>Replaces a file in one step, once its new contents are on the disk.</summary>
    /// <param name="lane">Tells apart the threads that write at once.</param>
    public void Write(string path, Action<Stream> write, int? lane = null) => Replace(FullPath(path), FullPath($"{Private}/writing{lane}"), write);

    /// <summary>Deletes a file if it is there, or moves it if it has a target.</summary>
    public void Remove(string path, string? target = null)
    {
        if (!Has(path))
        {
            return;
        }

        if (target is null)
        {
            File.Delete(FullPath(path));
        }
        else
        {
            MoveInto(FullPath(path), FullPath(target));
        }

        thinned.Add(Path.GetDirectoryName(path)!);
    }

    public void DeleteAllBut(string subfolder, IEnumerable<string> wanted)
    {
        string[] files = Directory.Exists(FullPath(subfolder)) ? Directory.GetFiles(FullPath(subfolder)) : [];
        files.Select(file => $"{subfolder}/{Path.GetFileName(file)}").Except(wanted).ToList().ForEach(path => Remove(path));
    }

    /// <summary>Removes the folders that deletions have emptied. No task may be writing meanwhile.</summary>
    public void RemoveEmptiedFolders()
    {
        foreach (string start in thinned)
        {
            for (string folder = start; folder != "" && IsEmpty(FullPath(folder)); folder = Path.GetDirectoryName(folder)!)
            {
                Directory.Delete(FullPath(folder));
            }
        }

        thinned.Clear();
    }

    /// <summary>For a job that is refused before it has begun: a folder that it found unused is left as it was.</summary>
    public void Abandon() => isAbandoned = wasUnused && !Directory.Exists(FullPath(ViewPlanner.ReferenceFolder));

    public void Dispose()
    {
        if (isAbandoned)
        {
            Array.ForEach(Directory.GetFiles(Root, $"{LedgerSchema.FileName}*"), File.Delete);
        }

        heartbeat.Dispose();
        held.Dispose();
        if (isAbandoned)
        {
            Directory.Delete(FullPath(Private), recursive: true);
            if (wasMade && IsEmpty(Root))
            {
                Directory.Delete(Root);
            }
        }
    }

    private static void MoveInto(string file, string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(file, target, overwrite: true);
    }

    private static bool IsEmpty(string folder) => Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any();

    private static bool IsForeign(string root) =>
        Directory.Exists(root)
        && !Directory.Exists(Path.Combine(root, Private))
        && !File.Exists(Path.Combine(root, LedgerSchema.FileName))
        && Directory.EnumerateFileSystemEntries(root).Any(entry => !Litter.Contains(Path.GetFileName(entry)));
}
