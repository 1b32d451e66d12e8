using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>Finds every file of an archive that has an image's name or content, and every frame of its videos, and keeps account of the rest.</summary>
internal sealed class ArchiveListing
{
    /// <summary>More warnings than this would bury the rest of the output.</summary>
    private const int MostWarnings = 10;

    private readonly string location;
    private readonly int videoStep;
    private readonly PathGlobs globs;
    private readonly CancellationToken cancellation;
    private readonly List<string> warnings = [];

    /// <summary>The first by name of the files that hold frames but were not read.</summary>
    private (string Source, string Advice)? unread;

    private ArchiveListing(string location, ScanOptions options, CancellationToken cancellation) =>
        (this.location, videoStep, globs, this.cancellation) = (location, options.Videos.Step, new(options), cancellation);

    public FileTable Files { get; } = new();

    public List<ListedVideo> Videos { get; } = [];

    /// <summary>What to tell a user for whom no frame was found. May be empty.</summary>
    public string Advice => unread?.Advice ?? "";

    public List<string> Unreadable { get; } = [];

    public SortedDictionary<string, int> LeftOut { get; } = new(StringComparer.Ordinal);

    public IEnumerable<string> Warnings => warnings.Order(StringComparer.Ordinal).Take(MostWarnings)
        .Concat(warnings.Count > MostWarnings ? [$"There are {warnings.Count - MostWarnings} more warnings like these."] : []);

    public static ArchiveListing Of(ISource source, ScanOptions options, CancellationToken cancellation)
    {
        string root = source.Location;
        var listing = new ArchiveListing(root, options, cancellation);
        try
        {
            if (source is Bucket bucket)
            {
                // To look into an object would take a request, so one without an extension is taken for a frame, and the job finds out.
                listing.AddMembers("", bucket.List(cancellation), FileClock.WholeSeconds, name => Path.GetExtension(name).All(letter => !char.IsLetter(letter)));
            }
            else if (Directory.Exists(root))
            {
                new FolderWalk((ArchiveReader)source, listing, options.OutputFolder, cancellation).Walk();
            }
            else if (File.Exists(root) && IsPack(root))
            {
                listing.AddPack((ArchiveReader)source, new(root), Pack.IsFolderName(root) ? "" : Path.GetFileName(root));
            }
            else
            {
                throw new InputException(!File.Exists(root) ? $"There is no folder {root}."
                    : $"{root} is a file; the archive must be a folder, a video, or a ZIP or tar file. {Unpacking.AdviceFor(root)}".TrimEnd());
            }
        }
        catch (Exception failure) when (IsReadFailure(failure))
        {
            throw new InputException($"Cannot read {root}: {Cause(failure, root)}.", failure);
        }

        return listing;
    }

    public static bool IsPack(string path) => Pack.IsFolderName(path) || Video.IsName(path) || (Pack.Ends(path, ".gif") && AnimatedGif.Is(path));

    public void LeaveOut(string kind, int count = 1)
    {
        if (count > 0)
        {
            LeftOut[kind] = LeftOut.GetValueOrDefault(kind) + count;
        }
    }

    /// <summary>Lists a folder or a pack. If that fails, the frames within it are unknown, and the rest of the archive is listed all the same.</summary>
    public void Attempt(string source, string path, Action list)
    {
        try
        {
            list();
        }
        catch (Exception failure) when (IsReadFailure(failure))
        {
            Unreadable.Add(source);
            warnings.Add($"{source} is left out: {Cause(failure, path)}.");
            NoteUnread(source, warnings[^1]);
        }
    }

    public bool IsWanted(string prefix, ReadOnlySpan<char> name, bool isFolder)
    {
        if (globs.IsEmpty)
        {
            return true;
        }

        bool isWanted = globs.Selects(string.Concat(prefix, name), isFolder);
        LeaveOut("by --include or --exclude", isWanted ? 0 : 1);
        return isWanted;
    }

    /// <param name="holdsImage">Asked if the name does not say. A named pipe has no length, and so is never opened.</param>
    public void AddFile(ReadOnlySpan<char> folder, ReadOnlySpan<char> name, long bytes, long modified, FileClock clock, Func<bool>? holdsImage)
    {
        string? kind = ImageFormats.IsImageName(name) ? null
            : Unpacking.IsPacked(name) ? "packed files"
            : Litter.IsCameraRaw(name) ? "camera raw files"
            : bytes > 0 && Holds(holdsImage) ? null
            : "other files";
        if (kind is null)
        {
            Files.Add(folder, name, bytes, modified, clock);
            return;
        }

        LeaveOut(kind);
        if (clock == FileClock.Exact && Unpacking.IsPacked(name))
        {
            NoteUnread(string.Concat(folder, name), Unpacking.AdviceFor(Path.Join(location, folder, name)));
        }
    }

    /// <param name="source">Its path within the archive. Empty for a ZIP or tar file that is the archive.</param>
    public void AddPack(ArchiveReader reader, FileInfo file, string source) => reader.Use(file, pack =>
    {
        VideoIndex? video = (pack as Video)?.Index(videoStep, cancellation);
        Contents contents = pack.List(cancellation);
        warnings.AddRange(contents.Warnings.Select(clause => $"{(source == "" ? file.Name : source)} {clause}."));
        Unreadable.AddRange(contents.IsWhole ? [] : [source]);
        if (video is null)
        {
            AddMembers(source == "" ? "" : $"{source}/", contents.Members, pack is ZipFolder ? FileClock.Zip : FileClock.WholeSeconds, pack.HoldsImage);
            return pack;
        }

        (int first, string folder, string name) = (Files.Count, source[..(source.LastIndexOf('/') + 1)], source[(source.LastIndexOf('/') + 1)..]);
        foreach (Member frame in contents.Members.Where(frame => IsWanted(source, frame.Name, isFolder: false)))
        {
            Files.Add(folder, name + frame.Name, frame.Bytes, frame.ModifiedTicks, FileClock.Video);
        }

        Videos.Add(new(source, PackFile.Of(file).Modified.Ticks, video, first..Files.Count));
        return pack;
    });

    private static bool IsReadFailure(Exception failure) => failure is (IOException and not SourceException) or UnauthorizedAccessException or UnreadableImageException;

    private static string Cause(Exception failure, string path) => WholeFile.Cause(failure, path, wantsFolder: true);

    private static bool Holds(Func<bool>? holdsImage)
    {
        try
        {
            return holdsImage?.Invoke() ?? false;
        }
        catch (UnreadableImageException)
        {
            return false;
        }
    }

    private void NoteUnread(string source, string advice) => unread = unread is { } known && string.CompareOrdinal(known.Source, source) < 0 ? known : (source, advice);

    private void AddMembers(string prefix, IEnumerable<Member> members, FileClock clock, Func<string, bool> holdsImage)
    {
        foreach ((string path, long bytes, long modified) in members)
        {
            cancellation.ThrowIfCancellationRequested();
            int nameStart = path.LastIndexOf('/') + 1;
            if (Litter.IsWithin(path))
            {
                LeaveOut("hidden or system files");
            }
            else if (!IsWanted(prefix, path, isFolder: false))
            {
                continue;
            }
            else if (Pack.IsFolderName(path) || Video.IsName(path))
            {
                warnings.Add($"{prefix}{path} is left out: a video, ZIP or tar file is read only from a folder, and not from a bucket or another such file.");
            }
            else
            {
                AddFile(string.Concat(prefix, path.AsSpan(0, nameStart)), path.AsSpan(nameStart), bytes, modified, clock, () => holdsImage(path));
            }
        }
    }
}
