using System.Runtime.InteropServices;
using Evenlight.Algorithms.Judging;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>What became of a frame, as the calendar colours it. Night is told from other reasons because it is half of most archives.</summary>
internal enum Outcome : byte
{
    Ok,
    Night,
    Skipped,
    Failed,
    Pending,
}

/// <summary>What the calendar and the plots need of one frame. A measure that it lacks is NaN.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct IndexedFrame
{
    public const long NoTime = long.MinValue;

    public long Id;
    public long Position;

    /// <summary>Milliseconds since 1970 on the camera's clock.</summary>
    public long Time;
    public string? Reason;
    public Outcome Outcome;

    /// <summary>0 if it has none.</summary>
    public int View;
    public float ShiftX;
    public float ShiftY;
    public float SunWarmth;
    public float ShadeWarmth;
    public float ShadowShare;
    public float Agreement;
    public float Altered;

    public readonly bool HasTime => Time != NoTime;

    public readonly string Status => Outcome switch
    {
        Outcome.Ok => FrameStatus.Ok,
        Outcome.Failed => FrameStatus.Failed,
        Outcome.Pending => FrameRecord.Pending,
        _ => FrameStatus.Skipped,
    };
}

/// <summary>
/// A few numbers for every frame, in time order and in memory (72 bytes each), so that no request has to scan the ledger.
/// After the first load, a refresh reads only the rows that changed.
/// </summary>
internal sealed class FrameIndex
{
    private static string Select(LedgerSnapshot ledger) => $"""
        SELECT f.id, position, time, reason,
            CASE status WHEN '{FrameStatus.Ok}' THEN 0 WHEN '{FrameStatus.Skipped}' THEN 2 - (reason IS '{SkipReason.Night}')
                WHEN '{FrameStatus.Failed}' THEN 3 ELSE 4 END,
            view, {FrameRecord.ShiftColumns}, sun_r / sun_b, shade_r / shade_b, shadow_share, agreement, {ledger.Since(2, "altered")}
        FROM frames f LEFT JOIN views v ON v.id = view
        WHERE status <> '{FrameStatus.Retired}'
        """;

    private readonly Dictionary<string, string> reasons = [];
    private IndexedFrame[] frames = [];
    private int count;
    private long revision = -1;
    private string? deletions;

    public ReadOnlySpan<IndexedFrame> Frames => frames.AsSpan(0, count);

    /// <summary>Catches up with the ledger, and says whether any frame had changed.</summary>
    public bool Refresh(LedgerSnapshot ledger)
    {
        long latest = ledger.Database.Number("SELECT max(revision) FROM frames") ?? 0;
        string? latestDeletions = ledger[Fact.Deletions];
        if (latest == revision && latestDeletions == deletions)
        {
            return false;
        }

        int total = (int)Tallies.Read(ledger.Database).Total;
        if (total > frames.Length)
        {
            // Room to spare, so that a watched archive is not copied for each new frame.
            Array.Resize(ref frames, total + (total / 16));
        }

        // The plus sign keeps SQLite on the index of revisions.
        bool caughtUp = count > 0 && latest > revision && latestDeletions == deletions
            && Merge(ledger.Database.Stream($"{Select(ledger)} AND revision > $1 ORDER BY +position", Read, revision))
            && count == total;
        if (!caughtUp)
        {
            count = 0;
            Merge(ledger.Database.Stream($"{Select(ledger)} ORDER BY position", Read));
        }

        (revision, deletions) = (latest, latestDeletions);
        return true;
    }

    /// <summary>The index of the first frame at or after a position.</summary>
    public int Find(long position)
    {
        int low = 0;
        for (int high = count; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = frames[middle].Position < position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The index of the first frame that fits, going from <paramref name="start"/> in steps of 1 or -1.</summary>
    public int? Seek(int start, int step, FrameFilter filter)
    {
        for (int i = start; i >= 0 && i < count; i += step)
        {
            if (filter.Admits(frames[i]))
            {
                return i;
            }
        }

        return null;
    }

    private static float Measure(Row row) => (float)(row.OptionalReal() ?? double.NaN);

    /// <summary>Replaces known frames and appends later ones. False if one belongs between others, which needs a new load.</summary>
    private bool Merge(IEnumerable<IndexedFrame> changed)
    {
        foreach (IndexedFrame frame in changed)
        {
            int at = count == 0 || frame.Position > frames[count - 1].Position ? count : Find(frame.Position);
            if (at == frames.Length || (at < count && frames[at].Id != frame.Id))
            {
                return false;
            }

            frames[at] = frame;
            count = Math.Max(count, at + 1);
        }

        return true;
    }

    private IndexedFrame Read(Row row) => new()
    {
        Id = row.Number(),
        Position = row.Number(),
        Time = row.OptionalNumber() ?? IndexedFrame.NoTime,
        Reason = row.OptionalText() is string reason ? Shared(reason) : null,
        Outcome = (Outcome)row.Number(),
        View = (int)(row.OptionalNumber() ?? 0),
        ShiftX = Measure(row),
        ShiftY = Measure(row),
        SunWarmth = MathF.Log2(Measure(row)),
        ShadeWarmth = MathF.Log2(Measure(row)),
        ShadowShare = Measure(row),
        Agreement = Measure(row),
        Altered = Measure(row),
    };

    private string Shared(string reason) => reasons.TryGetValue(reason, out string? known) ? known : reasons[reason] = reason;
}
