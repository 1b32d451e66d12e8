using System.Diagnostics;
using System.Text.Json.Nodes;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>
/// Answers questions about the frames of an output folder, from any thread. However many pages are open, the overview is
/// worked out once for all, and so seldom that it takes a fixed small part of one core.
/// </summary>
internal sealed class JobAccount(string folder, TimeProvider clock)
{
    /// <summary>An overview stands for this many times as long as it took, which holds its cost to 1% of one core.</summary>
    private const int RestPerWork = 100;

    /// <summary>Pictures that change more often are hard to look at.</summary>
    private static readonly TimeSpan ShortestRest = TimeSpan.FromSeconds(3);

    /// <summary>One slow refresh, as on a stalled disk, must not freeze the page.</summary>
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(60);

    private readonly Lock gate = new();
    private readonly FrameIndex index = new();
    private string? overview;
    private bool overviewIsStale;
    private DateTimeOffset restsUntil;

    /// <summary>JSON text, and the same instance for as long as nothing has changed.</summary>
    /// <param name="fresh">Whether it must be up to date, whatever that costs.</param>
    public string Overview(bool fresh = false)
    {
        lock (gate)
        {
            if (overview is not null && !fresh && clock.GetUtcNow() < restsUntil)
            {
                return overview;
            }

            // The first load is paid once, and says nothing of what the next refresh will cost.
            long started = Stopwatch.GetTimestamp();
            bool isFirst = overview is null;
            overview = Ask(ledger => overview is null || overviewIsStale ? Viewing.Overview.Of(ledger, index.Frames, OverviewSize.Screen).ToJsonString() : overview);
            overviewIsStale = false;

            long rest = isFirst ? 0 : RestPerWork * Stopwatch.GetElapsedTime(started).Ticks;
            restsUntil = clock.GetUtcNow().AddTicks(Math.Clamp(rest, ShortestRest.Ticks, LongestRest.Ticks));
            return overview;
        }
    }

    public JsonObject Calendar(FrameFilter filter) =>
        Ask(_ => Viewing.Calendar.Of(index.Frames, filter, OverviewSize.Screen.CalendarColumns, OverviewSize.Screen.CalendarCells));

    public JsonObject Trends(int view) => Ask(_ => Viewing.Trends.Of(index.Frames, view, Viewing.Trends.ScreenPoints));

    /// <summary>A frame, with the ids of its neighbours among those that the filter admits.</summary>
    public JsonObject? Frame(long id, FrameFilter filter) => Ask(ledger =>
    {
        if (IndexOf(ledger, id) is not int at)
        {
            return null;
        }

        JsonObject frame = FrameRecord.Find(ledger, id)!.WithCommand(Path.GetFullPath(folder));
        frame["previous"] = index.Seek(at - 1, -1, filter) is int previous ? index.Frames[previous].Id : null;
        frame["next"] = index.Seek(at + 1, 1, filter) is int next ? index.Frames[next].Id : null;
        return frame;
    });

    /// <summary>A page of frames in time order, and the value of <paramref name="after"/> for the next. Null if no frame has that id.</summary>
    public JsonObject? Frames(FrameFilter filter, long? after, int limit) => Ask(ledger =>
    {
        if ((after is long id ? IndexOf(ledger, id) : -1) is not int start)
        {
            return null;
        }

        var frames = new JsonArray();
        int? at = index.Seek(start + 1, 1, filter);
        for (; at is int found && frames.Count < limit; at = index.Seek(found + 1, 1, filter))
        {
            frames.Add(FrameRecord.Find(ledger, index.Frames[found].Id));
        }

        return new JsonObject { ["frames"] = frames, ["after"] = at is null ? null : (long)frames[^1]!["id"]! };
    });

    private int? IndexOf(LedgerSnapshot ledger, long id) =>
        ledger.Database.Number($"SELECT position FROM frames WHERE id = $1 AND status <> '{FrameStatus.Retired}'", id) is long position ? index.Find(position) : null;

    private T Ask<T>(Func<LedgerSnapshot, T> question)
    {
        lock (gate)
        {
            return LedgerSnapshot.Read(folder, ledger =>
            {
                overviewIsStale |= index.Refresh(ledger);
                return question(ledger);
            });
        }
    }
}
