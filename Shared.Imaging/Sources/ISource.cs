namespace Evenlight.Imaging;

/// <summary>A file of an archive, with what tells one content of it from another.</summary>
/// <param name="Name">Its path, with <c>/</c>.</param>
/// <param name="ModifiedTicks">Where the source counts whole seconds, the fraction stands for the content.</param>
internal readonly record struct Member(string Name, long Bytes, long ModifiedTicks)
{
    public static long Stamp(DateTime modified, ulong contentHash) =>
        modified.Ticks - (modified.Ticks % TimeSpan.TicksPerSecond) + (long)(contentHash % TimeSpan.TicksPerSecond);
}

/// <summary>
/// Where frames are read from, by the paths that a listing gave. For any number of threads. A fault of one file is an
/// <see cref="UnreadableImageException"/>, and a fault of the whole source is a <see cref="SourceException"/>.
/// </summary>
internal interface ISource : IDisposable
{
    /// <summary>A path or an address.</summary>
    string Location { get; }

    /// <param name="version">Changes whenever the file does. With it, a remote file is fetched only once.</param>
    FileBytes Read(string source, string? version = null);

    /// <summary>Brings a file into the <see cref="Spool"/> if reading it would have to wait. A fault of the file is left for <see cref="Read"/>.</summary>
    Task FetchAsync(string source, string version, CancellationToken cancellation);

    /// <summary>Whether a file can be read only after all that come before it, and is not in the <see cref="Spool"/>.</summary>
    bool IsFar(string source) => false;

    /// <summary>One for each file, in order; empty for one that cannot be read.</summary>
    IEnumerable<Capture> Captures(IEnumerable<Member> files, CancellationToken cancellation);
}

/// <summary>A whole source cannot be read for now. This stops a job, and says nothing about any frame.</summary>
internal sealed class SourceException(string message) : IOException(message);
