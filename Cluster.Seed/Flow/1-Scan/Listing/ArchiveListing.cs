using System.IO.Compression;
using System.IO.Enumeration;
using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>Finds every file of an archive that has an image's name or content, once, and keeps account of the rest.</summary>
internal sealed class ArchiveListing
{
    /// <summary>More warnings than this would bury the rest of the output.</summary>
    private const int MostWarnings = 10;

    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    private readonly string root;
    private readonly string? output;
    private readonly PathGlobs include;
    private readonly PathGlobs exclude;
    private readonly CancellationToken cancellation;
    private readonly Stack<Place> folders = [];

    /// <summary>Followed last and in order of name, so that a folder with several names is always known by the same one.</summary>
    private readonly PriorityQueue<Place, string> links = new(StringComparer.Ordinal);
    private readonly HashSet<string> visited = [];
    private readonly List<string> warnings = [];

    private ArchiveListing(string root, ScanOptions options, CancellationToken cancellation)
    {
        this.root = RealPath.Of(root);
        this.cancellation = cancellation;
        output = options.OutputFolder is null ? null : RealPath.Of(options.OutputFolder);
        (include, exclude) = (new(options.Include), new(options.Exclude));
    }

    public FileTable Files { get; } = new();

    /// <summary>The full path of a video or a packed file that was left out: the first by name.</summary>
    public string? Packed { get; private set; }

    public List<string> Unreadable { get; } = [];

    public SortedDictionary<string, int> LeftOut { get; } = new(StringComparer.Ordinal);

    public IEnumerable<string> Warnings => warnings.Order(StringComparer.Ordinal).Take(MostWarnings)
        .Concat(warnings.Count > MostWarnings ? [$"There are {warnings.Count - MostWarnings} more warnings like these."] : []);

    public static ArchiveListing Of(string root, ScanOptions options, CancellationToken cancellation)
    {
        bool isFolder = Directory.Exists(root);
        if (!isFolder && !(File.Exists(root) && ZipFolder.IsZipName(root)))
        {
            throw new InputException(!File.Exists(root) ? $"There is no folder {root}."
                : $"{root} is a file; the archive must be a folder or a ZIP file. {Unpacking.AdviceFor(root)}".TrimEnd());
        }

        var listing = new ArchiveListing(root, options, cancellation);
        try
        {
            if (isFolder)
            {
                listing.Walk();
            }
            else
            {
                listing.ListZip(new(listing.root, ""));
            }
        }
        catch (Exception failure) when (IsReadFailure(failure))
        {
            throw new InputException($"Cannot read {root}: {Cause(failure, root)}.", failure);
        }

        return listing;
    }

    public void LeaveOut(string kind, int count = 1)
    {
        if (count > 0)
        {
            LeftOut[kind] = LeftOut.GetValueOrDefault(kind) + count;
        }
    }

    private static bool IsReadFailure(Exception failure) => failure is IOException or UnauthorizedAccessException or UnreadableImageException;

    private static string Cause(Exception failure, string path) => WholeFile.Cause(failure, path, wantsFolder: true);

    /// <summary>Every job leaves these two, so the results of earlier jobs are recognised too.</summary>
    private static bool HoldsResults(string folder) =>
        File.Exists(Path.Join(folder, LedgerSchema.FileName)) && Directory.Exists(Path.Join(folder, OutputFolder.Private));

    private static bool HasImageContent(Func<byte[]> readStart)
    {
        try
        {
            return ImageFormats.Detect(readStart()) is not null;
        }
        catch (UnreadableImageException)
        {
            return false;
        }
    }

    private void Walk()
    {
        ListFolder(new(root, ""));
        while (folders.TryPop(out Place? folder) || links.TryDequeue(out folder, out _))
        {
            if (folder.Path == output || HoldsResults(folder.Path))
            {
                LeaveOut("output folders");
            }
            else if (!visited.Add(folder.Path) || RealPath.IsWithin(root, folder.Path))
            {
                LeaveOut("links to what is listed already");
            }
            else
            {
                Attempt(ListFolder, folder);
            }
        }
    }

    private void Attempt(Action<Place> list, Place place)
    {
        try
        {
            list(place);
        }
        catch (Exception failure) when (IsReadFailure(failure))
        {
            Unreadable.Add(place.Prefix[..^1]);
            warnings.Add($"{place.Prefix[..^1]} is left out: {Cause(failure, place.Path)}.");
        }
    }

    private void ListFolder(Place folder)
    {
        // The callback sees each entry without a string being made for it, and nothing is ever yielded.
        var entries = new FileSystemEnumerable<bool>(folder.Path, (ref FileSystemEntry _) => true, Everything)
        {
            ShouldIncludePredicate = (ref FileSystemEntry entry) =>
            {
                cancellation.ThrowIfCancellationRequested();
                Visit(folder, ref entry);
                return false;
            },
        };
        _ = entries.Any();
    }

    private void Visit(Place folder, ref FileSystemEntry entry)
    {
        ReadOnlySpan<char> name = entry.FileName;
        bool isFolder = entry.IsDirectory, isZip = !isFolder && ZipFolder.IsZipName(name);
        if (Litter.Is(name))
        {
            LeaveOut("hidden or system files");
            return;
        }

        if (!IsWanted(folder.Prefix, name, isFolder || isZip))
        {
            return;
        }

        bool isLink = entry.Attributes.HasFlag(FileAttributes.ReparsePoint);
        if (isFolder)
        {
            var inner = new Place(isLink ? RealPath.Of(entry.ToFullPath()) : entry.ToFullPath(), $"{folder.Prefix}{name}/");
            if (isLink)
            {
                links.Enqueue(inner, inner.Prefix);
            }
            else
            {
                folders.Push(inner);
            }

            return;
        }

        (long bytes, long modified) = (entry.Length, entry.LastWriteTimeUtc.UtcTicks);
        if (isLink)
        {
            var target = new FileInfo(RealPath.Of(entry.ToFullPath()));
            if (target.FullName != entry.ToFullPath() && IsListedAnyway(target))
            {
                LeaveOut("links to what is listed already");
                return;
            }

            (bytes, modified) = target.Exists ? (target.Length, target.LastWriteTimeUtc.Ticks) : (0, modified);
        }

        if (isZip && bytes > 0)
        {
            Attempt(ListZip, new(entry.ToFullPath(), $"{folder.Prefix}{name}/"));
        }
        else if (Unpacking.KindOf(name) is { } kind)
        {
            LeaveOut(kind);
            string path = entry.ToFullPath();
            Packed = Packed is null || string.CompareOrdinal(path, Packed) < 0 ? path : Packed;
        }
        else if (ImageFormats.IsImageName(name) || IsUnnamedImage(name, bytes, StartOf(entry.ToFullPath())))
        {
            Files.Add(folder.Prefix, name, bytes, modified);
        }

        static Func<byte[]> StartOf(string path) => () => WholeFile.Read(path, ImageFormats.SignatureBytes);
    }

    private void ListZip(Place place)
    {
        using var zip = new ZipFolder(place.Path);
        if (zip.Escaping > 0)
        {
            warnings.Add($"{Path.GetFileName(place.Path)} has entries whose names lead outside it; they are left out ({zip.Escaping}).");
        }

        foreach ((string path, ZipArchiveEntry entry) in zip.Entries)
        {
            cancellation.ThrowIfCancellationRequested();
            int nameStart = path.LastIndexOf('/') + 1;
            ReadOnlySpan<char> name = path.AsSpan(nameStart);
            if (Litter.IsWithin(path))
            {
                LeaveOut("hidden or system files");
            }
            else if (!IsWanted(place.Prefix, path, isFolder: false))
            {
                continue;
            }
            else if (ZipFolder.IsZipName(name))
            {
                warnings.Add($"{place.Prefix}{path} is left out: a ZIP file within a ZIP file is not read.");
            }
            else if (ImageFormats.IsImageName(name) || IsUnnamedImage(name, entry.Length, () => zip.Read(path, ImageFormats.SignatureBytes)))
            {
                // ZIP times count whole seconds, which leaves the fraction free to show a change of content.
                long modified = entry.LastWriteTime.DateTime.Ticks + (entry.Crc32 % TimeSpan.TicksPerSecond);
                Files.Add(string.Concat(place.Prefix, path.AsSpan(0, nameStart)), name, entry.Length, modified, isInZip: true);
            }
        }
    }

    private bool IsWanted(string prefix, ReadOnlySpan<char> name, bool isFolder)
    {
        if (include.IsEmpty && exclude.IsEmpty)
        {
            return true;
        }

        string source = string.Concat(prefix, name);
        bool isWanted = !exclude.Matches(source) && (isFolder || include.IsEmpty || include.Matches(source));
        LeaveOut("by --include or --exclude", isWanted ? 0 : 1);
        return isWanted;
    }

    /// <summary>A named pipe has no length, and so is never opened.</summary>
    private bool IsUnnamedImage(ReadOnlySpan<char> name, long bytes, Func<byte[]> readStart)
    {
        bool isRaw = Litter.IsCameraRaw(name), isImage = !isRaw && bytes > 0 && HasImageContent(readStart);
        LeaveOut(isRaw ? "camera raw files" : "other files", isImage ? 0 : 1);
        return isImage;
    }

    /// <summary>True for the usual <c>latest.jpg</c>; false for a link into a hidden store, such as git-annex keeps.</summary>
    private bool IsListedAnyway(FileInfo target) =>
        target.Exists && RealPath.IsWithin(target.FullName, root) && !Litter.IsWithin(Path.GetRelativePath(root, target.FullName));

    /// <param name="Path">On the disk.</param>
    /// <param name="Prefix">What the sources within it begin with.</param>
    private sealed record Place(string Path, string Prefix);
}
