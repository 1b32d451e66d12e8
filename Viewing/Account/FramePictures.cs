using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Relighting;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>A frame's original and products in forms that a browser shows. It reads only files that the ledger names.</summary>
internal sealed class FramePictures(string folder, string archive) : IDisposable
{
    public const string Original = "original";

    private readonly ArchiveReader originals = new(archive);
    private readonly ArchiveReader products = new(folder);

    /// <summary>
    /// Null if there is no such picture or it cannot be read. An original is always encoded anew,
    /// so that its metadata stays in the archive and no browser has to parse what a camera wrote.
    /// </summary>
    /// <param name="longestSide">Absent for the full size.</param>
    public byte[]? Read(JsonNode frame, string kind, int? longestSide)
    {
        try
        {
            if (kind == Original)
            {
                return Preview.Jpeg(originals.Read((string)frame["source"]!), longestSide ?? int.MaxValue);
            }

            if (kind == "change" && frame["products"]![kind] is null)
            {
                return FindChange(frame);
            }

            if ((string?)frame["products"]![kind] is not string path || PassesThroughLink(path))
            {
                return null;
            }

            byte[] file = products.Read(path);
            return longestSide is int side ? Preview.Jpeg(file, side) : file;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        originals.Dispose();
        products.Dispose();
    }

    /// <summary>For a job that was not asked for that product.</summary>
    private byte[]? FindChange(JsonNode frame)
    {
        string statistics = OutputNames.Statistics((long?)frame["subsequence"] ?? 0);
        if ((string?)frame["products"]!["reflectance"] is not string reflectance || PassesThroughLink(reflectance) || PassesThroughLink(statistics))
        {
            return null;
        }

        using Raster picture = FrameCodec.Decode(products.Read(reflectance));
        var backdrop = new Backdrop(CanvasFrame.From(picture), SampleStatistics.FromBytes(products.Read(statistics)));
        Homography toCanvas = Homography.FromRows([.. frame["homography"]!.AsArray().Select(value => (double)value!)]);
        using Raster source = AlignedDecoding.Decode(originals.Read((string)frame["source"]!), toCanvas, out Homography rasterToCanvas);
        using var lit = LitFrame.Of(source, rasterToCanvas, backdrop, new(), Cores.One);
        using Raster change = lit.Change();
        return FrameCodec.EncodePng(change);
    }

    /// <summary>A job makes no links, and one in a folder from someone else could lead anywhere.</summary>
    private bool PassesThroughLink(string path)
    {
        for (string? part = path; !string.IsNullOrEmpty(part); part = Path.GetDirectoryName(part))
        {
            if (new FileInfo(Path.Join(folder, part)).LinkTarget is not null)
            {
                return true;
            }
        }

        return false;
    }
}
