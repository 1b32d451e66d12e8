using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Relighting;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>A frame's original and products in forms that a browser shows. It reads only files that the ledger names.</summary>
/// <param name="isSparing">Whether to do without an original for which a large video or tar file would be read through again.</param>
internal sealed class FramePictures(string folder, string archive, bool isSparing = false) : IDisposable
{
    public const string Original = "original";

    private readonly ISource originals = Archives.Open(archive, folder);
    private readonly ArchiveReader products = new(folder);

    /// <summary>
    /// Null if there is no such picture or it cannot be read. An original is always encoded anew,
    /// so that its metadata stays in the archive and no browser has to parse what a camera wrote.
    /// </summary>
    /// <param name="longestSide">Absent for the full size.</param>
    /// <param name="concealment">What the job hides, as of the same moment as the frame's record.</param>
    public byte[]? Read(JsonNode frame, string kind, int? longestSide, Concealment? concealment)
    {
        // Only a finished frame is known to have a pose that can be trusted.
        if (concealment is not null && (!concealment.IsSettled || (string?)frame["status"] != FrameStatus.Ok))
        {
            return null;
        }

        try
        {
            SceneMask? hidden = concealment?.In((int)(long)frame["view"]!);
            if (kind == Original)
            {
                using FileBytes original = OriginalOf(frame);
                return Preview.Jpeg(original.Memory, longestSide ?? int.MaxValue, shrink => AlignedDecoding.Shown(original.Memory, shrink, PoseOf(frame), hidden));
            }

            if (kind == "change" && frame["products"]![kind] is null)
            {
                return FindChange(frame, hidden);
            }

            if ((string?)frame["products"]![kind] is not string path || PassesThroughLink(path))
            {
                return null;
            }

            using FileBytes file = products.Read(path);
            return longestSide is int side ? Preview.Jpeg(file.Memory, side) : file.Memory.ToArray();
        }
        catch (Exception failure) when (failure is InputException or SourceException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        originals.Dispose();
        products.Dispose();
    }

    private static Homography PoseOf(JsonNode frame) =>
        frame["homography"] is JsonArray rows ? Homography.FromRows([.. rows.Select(value => (double)value!)]) : Homography.Identity;

    /// <summary>A file that has taken the name of one that is gone is not its original.</summary>
    private FileBytes OriginalOf(JsonNode frame) =>
        frame["originalGone"] is null && (string)frame["source"]! is var source && !(isSparing && Spool.Shared.HasOverflowed && originals.IsFar(source))
            ? originals.Read(source)
            : throw new InputException("The original is not at hand.");

    /// <summary>For a job that was not asked for that product.</summary>
    private byte[]? FindChange(JsonNode frame, SceneMask? hidden)
    {
        string statistics = OutputNames.Statistics((long?)frame["subsequence"] ?? 0);
        if ((string?)frame["products"]!["reflectance"] is not string reflectance || PassesThroughLink(reflectance) || PassesThroughLink(statistics))
        {
            return null;
        }

        using FileBytes reflectanceFile = products.Read(reflectance), statisticsFile = products.Read(statistics), original = OriginalOf(frame);
        using Raster picture = AlignedDecoding.Shrunk(reflectanceFile.Memory, 1, Homography.Identity, hidden);
        var backdrop = new Backdrop(CanvasFrame.From(picture), SampleStatistics.FromBytes(statisticsFile.Memory));
        using Raster source = AlignedDecoding.Decode(original.Memory, PoseOf(frame), hidden, out Homography rasterToCanvas);
        using var lit = LitFrame.Of(source, rasterToCanvas, backdrop, new(), Cores.One);
        using Raster change = lit.Change();
        hidden?.Blank(change, Homography.Identity);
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
