using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>Keeps <see cref="OutputNames.Latest"/>: the newest clean frame, under a name that a web page can link to.</summary>
internal static class LatestFrame
{
    public static bool IsMissing(Ledger ledger) => !ledger.Folder.Has(OutputNames.Latest) && Newest(ledger) is not null;

    /// <summary>Replaces the file in one step, or removes it if there is no clean frame.</summary>
    public static void Write(Ledger ledger)
    {
        OutputFolder folder = ledger.Folder;
        if (Newest(ledger) is not { } path || AsJpeg(folder.FullPath(path)) is not { } picture)
        {
            File.Delete(folder.FullPath(OutputNames.Latest));
        }
        else if (!folder.Has(OutputNames.Latest) || !folder.Read(OutputNames.Latest).AsSpan().SequenceEqual(picture))
        {
            folder.Write(OutputNames.Latest, stream => stream.Write(picture));
        }
    }

    private static string? Newest(Ledger ledger) => GoodFrame.Newest(ledger.Database, needsClean: true)?.Clean;

    /// <summary>Null if the file cannot be read.</summary>
    private static byte[]? AsJpeg(string path)
    {
        try
        {
            byte[] file = WholeFile.Read(path);
            if (ImageFormats.Detect(file) == ImageFormat.Jpeg)
            {
                return file;
            }

            using Raster picture = FrameCodec.Decode(file);
            return FrameCodec.EncodeJpeg(picture, tags: ProductTags.In(file));
        }
        catch (UnreadableImageException)
        {
            return null;
        }
    }
}
