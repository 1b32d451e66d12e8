using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>
/// Writes report.html: the dashboard's page with its data inside. It holds nothing of when or where the job ran, so the same
/// outputs give the same bytes. Pictures other than its few previews are links to the products beside it.
/// </summary>
internal static class Report
{
    /// <summary>Each cell brings its frame's record, of under a kilobyte; these are 122 columns by 24 hours.</summary>
    private const int CalendarColumns = 122;
    private const int CalendarCells = CalendarColumns * 24;

    /// <summary>Shared among the views. Each point brings a record too.</summary>
    private const int TrendPoints = 1200;

    /// <summary>A pair of previews costs about as much as processing a frame, so this keeps them near 1% of the job.</summary>
    private const int FramesPerFeatured = 100;
    private const int FewestFeatured = 3;

    /// <summary>Longest sides, in pixels.</summary>
    private const int FeaturedSide = 1280;
    private const int SkippedSide = 640;

    /// <summary>Few, since they are made on the thread pool, which a cluster's heartbeats need too.</summary>
    private const int PreviewsAtOnce = 6;

    /// <summary>Masks need no preview, being mostly a few kilobytes.</summary>
    private const int MostMaskBytes = 100_000;

    public static void Write(OutputFolder folder, string archive)
    {
        (JsonObject account, Concealment? concealment) = LedgerSnapshot.Read(folder.Root, ledger => (Account(ledger), Concealment.Of(ledger, folder.Root)));
        using var pictures = new FramePictures(folder.Root, archive, isSparing: true);
        (string head, string tail) = Page.OfJob.AroundData();
        folder.Write(OutputNames.Report, stream =>
        {
            stream.Write(Encoding.UTF8.GetBytes(head));

            // The writer escapes angle brackets, so no name can end the element that holds the data.
            using (var writer = new Utf8JsonWriter(stream))
            {
                writer.WriteStartObject();
                foreach ((string name, JsonNode? part) in account)
                {
                    writer.WritePropertyName(name);
                    part!.WriteTo(writer);
                }

                WritePictures(writer, account["overview"]!, pictures, concealment);
                writer.WriteEndObject();
            }

            stream.Write(Encoding.UTF8.GetBytes(tail));
        });
    }

    private static JsonObject Account(LedgerSnapshot ledger)
    {
        var index = new FrameIndex();
        index.Refresh(ledger);
        Tallies tallies = Tallies.Read(ledger.Database);
        int featured = (int)Math.Clamp(tallies[FrameStatus.Ok] / FramesPerFeatured, FewestFeatured, OverviewSize.Screen.FeaturedFrames);
        JsonObject overview = Overview.Of(ledger, index.Frames, new OverviewSize(featured, CalendarColumns, CalendarCells));
        JsonArray trends = OtherTrends(overview, index);
        string state = ledger[Fact.State] == JobStatus.Done ? JobStatus.Done : JobStatus.Failed;

        // It may be a file's time, and the same frames are to give the same report.
        JsonObject status = JobStatus.OfTallies(tallies, state, state);
        status.Remove(Staleness.Field);
        return new JsonObject
        {
            ["status"] = status,
            ["overview"] = overview,
            ["trends"] = trends,
            ["frames"] = Frames(ledger, index.Frames, index.Frames.Length > CalendarCells ? Mentioned(overview, trends) : null),
        };
    }

    /// <summary>Of every view but the one whose trends the overview has.</summary>
    private static JsonArray OtherTrends(JsonObject overview, FrameIndex index)
    {
        JsonArray views = overview["views"]!.AsArray();
        return Json.List(
            views.Where(view => (int)view!["view"]! != (int)overview["trends"]!["view"]!),
            view => Trends.Of(index.Frames, (int)view!["view"]!, Math.Min(Trends.ScreenPoints, TrendPoints / views.Count)));
    }

    /// <summary>The frames that something on the page opens.</summary>
    private static HashSet<long> Mentioned(JsonObject overview, JsonArray trends)
    {
        IEnumerable<JsonNode> Items(JsonNode parent, string name) => parent[name]!.AsArray()!;
        return
        [
            .. Calendar.Examples(overview["calendar"]!),
            .. trends.Append(overview["trends"]).SelectMany(Trends.Examples!),
            .. Items(overview, "featured").Concat(Items(overview, "mostAltered")).Concat(Items(overview, "failures")).Select(frame => (long)frame["id"]!),
            .. Items(overview, "reasons").Concat(Items(overview, "views")).Select(group => (long)group["example"]!["id"]!),
            .. Items(overview, "views").SelectMany(view => Items(view, "replacements")).Select(change => (long)change["frame"]!),
        ];
    }

    private static JsonArray Frames(LedgerSnapshot ledger, ReadOnlySpan<IndexedFrame> frames, HashSet<long>? only)
    {
        var records = new JsonArray();
        foreach (ref readonly IndexedFrame frame in frames)
        {
            if (only is null || only.Contains(frame.Id))
            {
                records.Add(FrameRecord.Find(ledger, frame.Id)!.WithCommand(folder: "."));
            }
        }

        return records;
    }

    /// <summary>As base64, named <c>FRAME/KIND</c>.</summary>
    private static void WritePictures(Utf8JsonWriter writer, JsonNode overview, FramePictures pictures, Concealment? concealment)
    {
        List<(JsonNode Frame, string Kind, int? LongestSide)> wanted = [];
        void Embed(JsonNode frame, string kind, int? longestSide) => wanted.Add((frame.DeepClone(), kind, longestSide));

        foreach (JsonNode? frame in overview["featured"]!.AsArray())
        {
            Embed(frame!, FramePictures.Original, Halved(frame!, FeaturedSide));
            Embed(frame!, "clean", Halved(frame!["canvas"]!, FeaturedSide));
            Embed(frame, "mask", longestSide: null);
        }

        static long IdOf(JsonNode? frame) => (long)frame!["id"]!;
        foreach (JsonNode? frame in overview["mostAltered"]!.AsArray().ExceptBy(overview["featured"]!.AsArray().Select(IdOf), IdOf))
        {
            Embed(frame!, FramePictures.Original, Halved(frame!, FeaturedSide));
        }

        foreach (JsonNode? reason in overview["reasons"]!.AsArray())
        {
            // A frame has a size only if it could be decoded. One that failed may have killed a worker, and is left alone.
            JsonNode frame = reason!["example"]!;
            if (frame["width"] is not null && (string?)frame["status"] == FrameStatus.Skipped)
            {
                Embed(frame, FramePictures.Original, Halved(frame, SkippedSide));
            }
        }

        // The job's buffers are still in the pool, and are of other sizes than those of previews.
        BufferPool.MakeRoom(3 * wanted.Select(each => (long?)each.Frame["width"] * (long?)each.Frame["height"]).Max() ?? 0);
        writer.WriteStartObject("pictures");
        foreach (((JsonNode frame, string kind, int? side), byte[]? picture) in wanted.InParallel(
            PreviewsAtOnce, Cores.All, each => (each, pictures.Read(each.Frame, each.Kind, each.LongestSide, concealment))))
        {
            if (picture is not null && (side is not null || picture.Length <= MostMaskBytes))
            {
                writer.WriteBase64String($"{frame["id"]}/{kind}", picture);
            }
        }

        writer.WriteEndObject();
    }

    /// <summary>The longest side, halved until it fits: a JPEG decodes straight to such a size, with no resampling.</summary>
    private static int Halved(JsonNode size, int most)
    {
        long side = Math.Max((long?)size["width"] ?? most, (long?)size["height"] ?? most);
        while (side > most)
        {
            side /= 2;
        }

        return (int)side;
    }
}
