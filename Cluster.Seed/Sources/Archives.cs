using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A job's sources: the archive, and that of the filtered exposures if it has one. This is where a location becomes a source.</summary>
internal sealed class Archives(JobFolders folders) : IDisposable
{
    /// <summary>Within the output folder.</summary>
    private const string CatalogueFolder = $"{OutputFolder.Private}/catalogue";

    public ISource Main { get; } = Open(folders.Archive, folders.Output, isTheJob: true);

    public ISource? Filtered { get; } = folders.FilteredArchive is null ? null : Open(folders.FilteredArchive, folders.Output, isTheJob: true);

    public ISource this[FrameRef frame] => frame.Filtered ? Filtered! : Main;

    /// <param name="output">The folder of a job on it, whose catalogue spares a listing.</param>
    /// <param name="isTheJob">Only the job adds to its catalogue.</param>
    public static ISource Open(string location, string? output = null, bool isTheJob = false)
    {
        Catalogue catalogue = output is null ? Catalogue.None : new(Path.Combine(output, CatalogueFolder), isTheJob);
        return BucketAddress.Parse(location) is { } address ? new Bucket(address, catalogue) : new ArchiveReader(location, catalogue);
    }

    /// <summary>Whether a bucket is there is found out when it is listed.</summary>
    public static bool MayExist(string location) => BucketAddress.Is(location) || Path.Exists(location);

    /// <summary>A full path or address. It is checked before the output folder is made, so that a slip of the finger leaves nothing behind.</summary>
    public static string Existing(string location) => BucketAddress.Parse(location)?.ToString()
        ?? (Path.Exists(location) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(location)) : throw new InputException($"The archive {location} does not exist."));

    /// <summary>Completes when a task's frames can be read without waiting.</summary>
    /// <exception cref="SourceException">A source has failed.</exception>
    public Task FetchAsync(Work work, CancellationToken cancellation) =>
        Task.WhenAll(work.FramesRead().Select(frame => this[frame].FetchAsync(frame.Source, frame.Version, cancellation)));

    public void Dispose()
    {
        Main.Dispose();
        Filtered?.Dispose();
    }
}
