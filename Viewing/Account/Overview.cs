using System.Text.Json.Nodes;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>The account of a whole job, of bounded size: what was found, what was skipped, and frames worth a look.</summary>
internal sealed class Overview
{
    /// <summary>Several times the positions of the busiest pan-tilt camera.</summary>
    private const int MostViews = 200;

    private const int MostFailures = 50;
    private const int MostReplacements = 20;
    private const int MostAltered = 6;

    private readonly LedgerSnapshot ledger;
    private readonly Dictionary<int, ViewTotals> views = [];
    private readonly Dictionary<string, long> firstSkipped = [];
    private readonly Dictionary<string, long> firstFailed = [];
    private readonly List<long> failures = [];
    private readonly PriorityQueue<long, (float, long)> mostAltered = new();
    private readonly ViewTotals whole = new();
    private readonly IndexedFrame[] featured;
    private double shadowSum;
    private int okFrames;
    private float largestSquaredShift = -1;

    private Overview(LedgerSnapshot ledger, int featuredFrames)
    {
        this.ledger = ledger;
        featured = new IndexedFrame[featuredFrames];
    }

    public static JsonObject Of(LedgerSnapshot ledger, ReadOnlySpan<IndexedFrame> frames, OverviewSize size)
    {
        Tallies tallies = Tallies.Read(ledger.Database);
        long ok = tallies[FrameStatus.Ok];
        var overview = new Overview(ledger, (int)Math.Min(size.FeaturedFrames, ok));
        foreach (ref readonly IndexedFrame frame in frames)
        {
            overview.Add(frame, ok);
        }

        JsonObject json = overview.ToJson(tallies);
        json["calendar"] = Calendar.Of(frames, FrameFilter.All, size.CalendarColumns, size.CalendarCells);
        json["trends"] = Trends.Of(frames, overview.BusiestView(), Trends.ScreenPoints);
        return json;
    }

    /// <summary>
    /// How well a frame stands for its archive: it is much like its reference, which dusk and fog are not; its light has the usual
    /// colour; and it has some shadow to show what was done.
    /// </summary>
    private static float Merit(in IndexedFrame frame)
    {
        const float AmpleShadow = 0.15f, PerStop = 0.15f;
        return frame.Agreement - (PerStop * (float.IsFinite(frame.SunWarmth) ? Math.Abs(frame.SunWarmth) : 1)) + Math.Min(frame.ShadowShare, AmpleShadow);
    }

    private void Add(in IndexedFrame frame, long allOkFrames)
    {
        whole.Add(frame);
        if (frame.View != 0)
        {
            (views.TryGetValue(frame.View, out ViewTotals? view) ? view : views[frame.View] = new()).Add(frame);
            float squaredShift = (frame.ShiftX * frame.ShiftX) + (frame.ShiftY * frame.ShiftY);
            largestSquaredShift = squaredShift > largestSquaredShift ? squaredShift : largestSquaredShift;
        }

        if (frame.Outcome == Outcome.Ok)
        {
            // One from each equal run of frames.
            ref IndexedFrame best = ref featured[okFrames++ * featured.LongLength / allOkFrames];
            best = best.Id == 0 || Merit(frame) > Merit(best) ? frame : best;
            if (frame.Altered > 0)
            {
                mostAltered.Enqueue(frame.Id, (frame.Altered, -frame.Id));
                if (mostAltered.Count > MostAltered)
                {
                    mostAltered.Dequeue();
                }
            }

            shadowSum += frame.ShadowShare;
        }
        else if (frame.Outcome != Outcome.Pending)
        {
            (frame.Outcome == Outcome.Failed ? firstFailed : firstSkipped).TryAdd(frame.Reason ?? "", frame.Id);
            if (frame.Outcome == Outcome.Failed && failures.Count < MostFailures)
            {
                failures.Add(frame.Id);
            }
        }
    }

    /// <summary>The first of the views with the most frames; 1 if there is none yet.</summary>
    private int BusiestView()
    {
        (int busiest, int most) = (1, 0);
        foreach ((int view, ViewTotals totals) in views)
        {
            (busiest, most) = totals.Frames > most ? (view, totals.Frames) : (busiest, most);
        }

        return busiest;
    }

    private JsonObject ToJson(Tallies tallies)
    {
        var featuredJson = new JsonArray();
        foreach (IndexedFrame frame in featured)
        {
            featuredJson.Add(FrameRecord.Find(ledger, frame.Id));
        }

        return new JsonObject
        {
            ["first"] = Json.CameraTime(whole.First),
            ["last"] = Json.CameraTime(whole.Last),
            ["frames"] = JobStatus.Counts(tallies),
            ["meanShadowShare"] = Json.Rounded(shadowSum / okFrames, 4),
            ["largestShift"] = Json.Rounded(Math.Sqrt(largestSquaredShift), 2),
            ["reasons"] = Json.List(tallies.Reasons(FrameStatus.Failed).Concat(tallies.Reasons(FrameStatus.Skipped)), Reason),
            ["failures"] = Json.List(failures, id => FrameRecord.Find(ledger, id)),
            ["viewCount"] = views.Count,
            ["views"] = new JsonArray(
                [.. ledger.Database.List("SELECT id, width, height FROM views ORDER BY id", View).OfType<JsonNode>().Take(MostViews)]),
            ["featured"] = featuredJson,
            ["typical"] = featured.Length > 0 ? featured.MaxBy(frame => Merit(frame)).Id : null,
            ["mostAltered"] = Json.List(mostAltered.UnorderedItems.OrderByDescending(item => item.Priority), item => FrameRecord.Find(ledger, item.Element)),
        };
    }

    private JsonObject Reason(Tally tally) => new()
    {
        ["status"] = tally.Status,
        ["reason"] = tally.Reason,
        ["frames"] = tally.Frames,
        ["example"] = FrameRecord.Find(ledger, (tally.Status == FrameStatus.Failed ? firstFailed : firstSkipped)[tally.Reason]),
    };

    private JsonObject? View(Row row)
    {
        int view = row.Count();
        if (!views.TryGetValue(view, out ViewTotals? totals))
        {
            return null;
        }

        Database database = ledger.Database;
        return new JsonObject
        {
            ["view"] = view,
            ["width"] = row.Number(),
            ["height"] = row.Number(),
            ["frames"] = totals.Frames,
            ["first"] = Json.CameraTime(totals.First),
            ["last"] = Json.CameraTime(totals.Last),
            ["subsequences"] = database.Number(
                $"SELECT count(*) FROM subsequences AS own WHERE view = $1 AND EXISTS (SELECT 1 FROM frames WHERE subsequence = own.id AND status <> '{FrameStatus.Retired}')", view),
            ["framesWithoutMedian"] = database.Number("SELECT sum(frames) FROM subsequences WHERE view = $1 AND method = 'single-frame'", view) ?? 0,
            ["replacements"] = new JsonArray([.. database.List(
                "SELECT frame, time, detail FROM camera_changes WHERE view = $1 ORDER BY time, frame LIMIT $2",
                change =>
                    new JsonObject { ["frame"] = change.Number(), ["time"] = Json.CameraTime(change.OptionalNumber()), ["detail"] = change.Text() },
                view,
                MostReplacements)]),
            ["example"] = FrameRecord.Find(ledger, totals.FirstOk ?? totals.FirstFrame),
        };
    }

    private sealed class ViewTotals
    {
        public int Frames { get; private set; }

        public long FirstFrame { get; private set; }

        public long? FirstOk { get; private set; }

        public long First { get; private set; } = IndexedFrame.NoTime;

        public long Last { get; private set; } = IndexedFrame.NoTime;

        public void Add(in IndexedFrame frame)
        {
            FirstFrame = Frames++ == 0 ? frame.Id : FirstFrame;
            FirstOk ??= frame.Outcome == Outcome.Ok ? frame.Id : null;
            First = First == IndexedFrame.NoTime ? frame.Time : First;
            Last = Math.Max(Last, frame.Time);
        }
    }
}

/// <summary>How much an overview may hold.</summary>
internal sealed record OverviewSize(int FeaturedFrames, int CalendarColumns, int CalendarCells)
{
    /// <summary>A year by days and half hours.</summary>
    public static readonly OverviewSize Screen = new(FeaturedFrames: 8, Calendar.ScreenColumns, Calendar.ScreenColumns * 48);
}
