using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>Tells whether a file has been written to its end. Only in a watched archive can a file be left for later.</summary>
internal sealed class Arrivals(ISource archive, bool isWatched)
{
    /// <summary>A file this young is taken to be still growing.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(1);

    /// <summary>An upload that has stalled for this long is taken as it is. Should it go on after all, it counts as replaced.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public bool IsSettled(ScannedFile file)
    {
        TimeSpan age = TimeSpan.FromTicks(DateTime.UtcNow.Ticks - file.ModifiedTicks).Duration();

        // An object is listed only once it is whole.
        return !isWatched || archive is Bucket || age > Patience || (age > Quiet && Decodes(file));
    }

    private bool Decodes(ScannedFile file)
    {
        try
        {
            using FileBytes bytes = archive.Read(file.Source);
            FrameCodec.Decode(bytes.Memory, shrink: 8).Dispose();
            return true;
        }
        catch (UnreadableImageException)
        {
            return false;
        }
    }
}
