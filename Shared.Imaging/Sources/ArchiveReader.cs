namespace Evenlight.Imaging;

/// <summary>
/// Reads the files of an archive on the disk by their paths within it, where a ZIP or tar file counts as a folder.
/// A path cannot name anything outside the root; a symbolic link that the archive's owner put there is followed.
/// </summary>
internal sealed class ArchiveReader(string root, Catalogue? catalogue = null) : ISource
{
    private readonly string fullRoot = Path.GetFullPath(root);
    private readonly OpenPacks packs = new(catalogue ?? Catalogue.None);

    /// <summary>Fetches take turns in the order in which they were asked for, and hold no thread while they wait.</summary>
    private readonly SemaphoreSlim turn = new(1);

    public string Location => root;

    /// <summary>The file that a symbolic link leads to, or the file itself.</summary>
    public static FileInfo Followed(FileInfo file)
    {
        try
        {
            return file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint) && file.ResolveLinkTarget(true) is FileInfo target
                ? target
                : file;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return file;
        }
    }

    public FileBytes Read(string source, string? version = null) => Locate(source) switch
    {
        (FileInfo file, string member) => new(Use(file, pack => pack.Read(member))),
        (FileInfo file, null) => IsEmpty(file) ? new(default) : WholeFile.Borrow(file.FullName),
    };

    /// <summary>Whether a file lies in a video or a compressed tar file.</summary>
    public bool IsInOrder(string source) => LocateInOrder(source) is not null;

    public bool IsFar(string source) => LocateInOrder(source) is (FileInfo file, string member) && !Spool.Shared.Has(PackFile.Of(file).KeyOf(member));

    public async Task FetchAsync(string source, string version, CancellationToken cancellation)
    {
        if (!IsFar(source))
        {
            return;
        }

        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            if (IsFar(source))
            {
                await Task.Run(() => Read(source).Dispose(), cancellation).ConfigureAwait(false);
            }
        }
        catch (UnreadableImageException)
        {
            // Whoever reads it is told.
        }
        finally
        {
            turn.Release();
        }
    }

    public IEnumerable<Capture> Captures(IEnumerable<Member> files, CancellationToken cancellation) => files.Select(each =>
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            (FileInfo file, string? member) = Locate(each.Name);
            return member is null ? Capture.Read(most => IsEmpty(file) ? [] : WholeFile.Read(file.FullName, most)) : Use(file, pack => pack.CaptureOf(member));
        }
        catch (UnreadableImageException)
        {
            return default;
        }
    });

    /// <summary>Lends the pack that a file is, for one call.</summary>
    public T Use<T>(FileInfo file, Func<Pack, T> use) => packs.Use(PackFile.Of(file), use);

    public void Dispose() => packs.Dispose();

    /// <summary>Windows also parts a path at a backslash, and drops the dots and spaces that end a name.</summary>
    private static bool LeadsOutOnWindows(string part) => part.Contains('\\') || (part != "." && part.AsSpan().TrimEnd(". ").IsEmpty);

    private static bool LeadsOut(string source) =>
        source.Split('/').Any(part => part is "" or ".." || part.Contains('\0') || (OperatingSystem.IsWindows() && LeadsOutOnWindows(part)));

    /// <summary>A named pipe or a device has no length, and opening one could wait for ever.</summary>
    private static bool IsEmpty(FileInfo file) => Followed(file) is { Exists: true, Length: 0 };

    private (FileInfo File, string Member)? LocateInOrder(string source) =>
        !LeadsOut(source) && Locate(source) is (FileInfo file, string member) && Pack.IsReadInOrder(file.Name) ? (file, member) : null;

    /// <summary>The file on the disk, and the member within it if that is a pack.</summary>
    private (FileInfo File, string? Member) Locate(string source)
    {
        if (LeadsOut(source))
        {
            throw new UnreadableImageException(Unreadable.Missing, "the path leads outside the archive");
        }

        (string[] parts, string path) = (source.Split('/'), fullRoot);
        for (int i = 0; i < parts.Length; i++)
        {
            if (Pack.IsFolderName(path) && new FileInfo(path) is { Exists: true } folder)
            {
                return (folder, string.Join('/', parts[i..]));
            }

            path = Path.Join(path, parts[i]);
        }

        // The frames of a video that is the whole archive have its name too.
        return Video.NameWithin(path) is { } video && new FileInfo(File.Exists(fullRoot) ? fullRoot : video) is { Exists: true } file
            ? (file, path[video.Length..])
            : (new(path), null);
    }
}
