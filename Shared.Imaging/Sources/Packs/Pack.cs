namespace Evenlight.Imaging;

/// <summary>A pack on the disk, as it is now.</summary>
/// <param name="Name">What it is called in the archive, which may be a link's name.</param>
internal sealed record PackFile(string Name, string Path, long Bytes, DateTime Modified)
{
    public string Version => $"{Bytes:x}-{Modified.Ticks:x}";

    /// <summary>The same wherever the archive is mounted. Packs of one name in several folders differ in their sizes or times.</summary>
    public string CatalogueName => $"{System.IO.Path.GetFileName(System.IO.Path.GetDirectoryName(Path))}/{Name}";

    public static PackFile Of(FileInfo file) => ArchiveReader.Followed(file) is { Exists: true } real
        ? new(file.Name, real.FullName, real.Length, real.LastWriteTimeUtc)
        : new(file.Name, file.FullName, 0, default);

    /// <summary>A member's key in the <see cref="Spool"/>.</summary>
    public string KeyOf(string member) => $"{Path}\0{Version}\0{member}";

    public FileStream Open() => new(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
}

/// <summary>What a pack holds.</summary>
/// <param name="Warnings">Clauses that follow its name.</param>
/// <param name="IsWhole">False if it ends too soon, so that it may have held more.</param>
internal sealed record Contents(IEnumerable<Member> Members, IEnumerable<string> Warnings, bool IsWhole = true);

/// <summary>
/// One file that holds many: a ZIP file, a tar file or a video. No name within it ever becomes a name on the disk. For any number of threads.
/// What cannot be read throws <see cref="UnreadableImageException"/>.
/// </summary>
internal abstract class Pack : IDisposable
{
    /// <summary>Bounds what a small crafted member can make a worker hold.</summary>
    public const long MostMemberBytes = 256L << 20;

    public static bool IsZipName(ReadOnlySpan<char> name) => Ends(name, ".zip");

    /// <summary>Whether its members have paths of their own.</summary>
    public static bool IsFolderName(ReadOnlySpan<char> name) => Ends(name, ".zip", ".tar") || IsCompressedTarName(name);

    public static bool IsReadInOrder(ReadOnlySpan<char> name) => !Ends(name, ".zip", ".tar");

    public static bool Ends(ReadOnlySpan<char> name, params ReadOnlySpan<string> endings)
    {
        foreach (string ending in endings)
        {
            if (name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    public static Pack Open(PackFile file, Catalogue catalogue) =>
        IsZipName(file.Name) ? new ZipFolder(file.Path) : IsFolderName(file.Name) ? new TarFolder(file, catalogue) : new Video(file, catalogue);

    public abstract Contents List(CancellationToken cancellation);

    /// <summary>The bytes of a member, or at least its first <paramref name="most"/>.</summary>
    public abstract byte[] Read(string name, int most = int.MaxValue);

    public virtual Capture CaptureOf(string name) => Capture.Read(most => Read(name, most));

    public virtual bool HoldsImage(string name) => ImageFormats.Detect(Read(name, ImageFormats.SignatureBytes)) is not null;

    public abstract void Dispose();

    private static bool IsCompressedTarName(ReadOnlySpan<char> name) => Ends(name, ".tar.gz", ".tgz");
}
