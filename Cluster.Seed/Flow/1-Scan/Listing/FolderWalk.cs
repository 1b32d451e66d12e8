using System.IO.Enumeration;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>Goes through the folders of an archive on the disk, each once, and hands their files to a listing.</summary>
internal sealed class FolderWalk(ArchiveReader reader, ArchiveListing listing, string? outputFolder, CancellationToken cancellation)
{
    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    private readonly string root = RealPath.Of(reader.Location);
    private readonly string? output = outputFolder is null ? null : RealPath.Of(outputFolder);
    private readonly Stack<Place> folders = [];

    /// <summary>Followed last and in order of name, so that a folder with several names is always known by the same one.</summary>
    private readonly PriorityQueue<Place, string> links = new(StringComparer.Ordinal);
    private readonly HashSet<string> visited = [];

    /// <summary>Every job leaves these two, so the results of earlier jobs are recognised too.</summary>
    private static bool HoldsResults(string folder) =>
        File.Exists(Path.Join(folder, LedgerSchema.FileName)) && Directory.Exists(Path.Join(folder, OutputFolder.Private));

    public void Walk()
    {
        ListFolder(new(root, ""));
        while (folders.TryPop(out Place? folder) || links.TryDequeue(out folder, out _))
        {
            if (folder.Path == output || HoldsResults(folder.Path))
            {
                listing.LeaveOut("output folders");
            }
            else if (!visited.Add(folder.Path) || RealPath.IsWithin(root, folder.Path))
            {
                listing.LeaveOut("links to what is listed already");
            }
            else
            {
                listing.Attempt(folder.Prefix[..^1], folder.Path, () => ListFolder(folder));
            }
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
        bool isFolder = entry.IsDirectory;
        if (Litter.Is(name))
        {
            listing.LeaveOut("hidden or system files");
            return;
        }

        if (!listing.IsWanted(folder.Prefix, name, isFolder || Pack.IsFolderName(name)))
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
                listing.LeaveOut("links to what is listed already");
                return;
            }

            (bytes, modified) = target.Exists ? (target.Length, target.LastWriteTimeUtc.Ticks) : (0, modified);
        }

        string? path = ImageFormats.IsImageName(name) && !Pack.Ends(name, ".gif") ? null : entry.ToFullPath();
        if (path is not null && bytes > 0 && ArchiveListing.IsPack(path))
        {
            (string source, FileInfo file) = (string.Concat(folder.Prefix, name), new(path));
            listing.Attempt(source, path, () => listing.AddPack(reader, file, source));
        }
        else
        {
            listing.AddFile(folder.Prefix, name, bytes, modified, FileClock.Exact, path is null ? null : IsImage(path));
        }

        static Func<bool> IsImage(string path) => () => ImageFormats.Detect(WholeFile.Read(path, ImageFormats.SignatureBytes)) is not null;
    }

    /// <summary>True for the usual <c>latest.jpg</c>; false for a link into a hidden store, such as git-annex keeps.</summary>
    private bool IsListedAnyway(FileInfo target) =>
        target.Exists && RealPath.IsWithin(target.FullName, root) && !Litter.IsWithin(Path.GetRelativePath(root, target.FullName));

    /// <param name="Path">On the disk.</param>
    /// <param name="Prefix">What the sources within it begin with.</param>
    private sealed record Place(string Path, string Prefix);
}
