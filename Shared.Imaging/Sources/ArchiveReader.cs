namespace Evenlight.Imaging;

/// <summary>
/// Reads the files of an archive by their paths within it, where a ZIP file counts as a folder. For any number of threads.
/// A path cannot name anything outside the root; a symbolic link that the archive's owner put there is followed.
/// </summary>
internal sealed class ArchiveReader(string root) : IDisposable
{
    /// <summary>Work goes through an archive in order, so only a few ZIP files are in use at a time.</summary>
    private const int MostOpenZips = 4;

    private readonly string root = Path.GetFullPath(root);
    private readonly Lock gate = new();

    /// <summary>The longest unused first.</summary>
    private readonly List<OpenZip> open = [];

    /// <summary>The bytes of a file, or only its first <paramref name="most"/>.</summary>
    /// <exception cref="UnreadableImageException">The file has gone, may not be read, is damaged or is over a limit.</exception>
    public byte[] Read(string source, int most = int.MaxValue) => Locate(source) switch
    {
        (FileInfo zip, string entry) => ReadEntry(zip, entry, most),
        (FileInfo file, null) => IsEmpty(file) ? [] : WholeFile.Read(file.FullName, most),
    };

    /// <summary>As <see cref="WholeFile.Borrow"/>. Null for what is no plain file with content.</summary>
    public ArraySegment<byte>? Borrow(string source) =>
        Locate(source) is (FileInfo file, null) && !IsEmpty(file) ? WholeFile.Borrow(file.FullName) : (ArraySegment<byte>?)null;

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

    public void Dispose()
    {
        lock (gate)
        {
            open.ForEach(zip => zip.Folder.Dispose());
            open.Clear();
        }
    }

    /// <summary>Windows also parts a path at a backslash, and drops the dots and spaces that end a name.</summary>
    private static bool LeadsOutOnWindows(string part) => part.Contains('\\') || (part != "." && part.AsSpan().TrimEnd(". ").IsEmpty);

    /// <summary>A named pipe or a device has no length, and opening one could wait for ever.</summary>
    private static bool IsEmpty(FileInfo file) => Followed(file) is { Exists: true, Length: 0 };

    /// <summary>The file on the disk, and the entry within it if that is a ZIP file.</summary>
    private (FileInfo File, string? Entry) Locate(string source)
    {
        string[] parts = source.Split('/');
        if (parts.Any(part => part is "" or ".." || part.Contains('\0') || (OperatingSystem.IsWindows() && LeadsOutOnWindows(part))))
        {
            throw new UnreadableImageException(Unreadable.Missing, "the path leads outside the archive");
        }

        string path = root;
        for (int i = 0; i < parts.Length; i++)
        {
            if (ZipFolder.IsZipName(path) && new FileInfo(path) is { Exists: true } zip)
            {
                return (zip, string.Join('/', parts[i..]));
            }

            path = Path.Join(path, parts[i]);
        }

        return (new(path), null);
    }

    private byte[] ReadEntry(FileInfo file, string name, int most)
    {
        file = Followed(file);
        (long, DateTime) version = file.Exists ? (file.Length, file.LastWriteTimeUtc) : default;
        lock (gate)
        {
            OpenZip zip = open.Find(zip => zip.Path == file.FullName && zip.Version == version) ?? new(
                file.FullName, version, new(file.FullName));
            open.Remove(zip);
            open.Add(zip);
            if (open.Count > MostOpenZips)
            {
                open[0].Folder.Dispose();
                open.RemoveAt(0);
            }

            try
            {
                return zip.Folder.Read(name, most);
            }
            catch (UnreadableImageException failure) when (failure.InnerException is IOException)
            {
                // After a share has dropped out, its handles stay stale.
                open.Remove(zip);
                zip.Folder.Dispose();
                throw;
            }
        }
    }

    private sealed record OpenZip(string Path, (long Bytes, DateTime Modified) Version, ZipFolder Folder);
}
