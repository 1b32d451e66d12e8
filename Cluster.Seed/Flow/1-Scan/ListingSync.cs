using System.Collections;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>Brings the ledger's listing into line with a scan: new, replaced and returned files. For one use, within a transaction.</summary>
internal sealed class ListingSync(Ledger ledger, JobSettings settings, Arrivals arrivals)
{
    /// <summary>Between the positions of new frames, so that one that arrives late fits in without moving the rest.</summary>
    public const int PositionGap = 1024;

    /// <summary>Rows read ahead. Scan and ledger are mostly in the same order, which saves a search for each file.</summary>
    private const int ReadAhead = 256;

    private readonly ListingRecords listing = ledger.Listing;
    private readonly long lastPosition = ledger.Listing.LastPosition;
    private readonly BitArray seen = new(checked((int)ledger.Listing.LastId + 1));
    private readonly long frozen = ledger.Gone.Count;
    private readonly Dictionary<string, ListedFrame> ahead = [];
    private long found;
    private long position;
    private long lastOldPosition;

    /// <summary>How many frames had their originals at the last scan.</summary>
    public long Known { get; } = Tallies.Read(ledger.Database).Rows - ledger.Gone.Count;

    /// <summary>Whether a frame was put before the ledger's last, where frames that are gone may be in its way.</summary>
    public bool HasInserted { get; private set; }

    /// <summary>The frames whose names now belong to later pictures.</summary>
    public List<(long Id, string Source)> Overwritten { get; } = [];

    /// <summary>Returns the frames whose files were not found.</summary>
    public List<(long Id, string Source)> Apply(ScannedArchive archive, CancellationToken cancellation)
    {
        bool changed = false;
        foreach (ScannedFile file in archive)
        {
            cancellation.ThrowIfCancellationRequested();
            changed |= Find(file.Source) is ListedFrame listed ? Compare(listed, file) : Add(file);
        }

        if (changed)
        {
            ledger.MarkUnfinished();
        }

        bool IsOutOfReach(string source) =>
            archive.Unreadable.Any(part => part == "" || source.StartsWith($"{part}/", StringComparison.Ordinal) || Video.NameWithin(source) == part);
        return found == Known ? [] : [.. listing.Sources().Where(frame => frame.Id < seen.Length && !seen[(int)frame.Id] && !IsOutOfReach(frame.Source))];
    }

    private ListedFrame? Find(string source)
    {
        if (ahead.Remove(source, out ListedFrame? listed) || (found == Known && frozen == 0))
        {
            return listed;
        }

        if ((listed = listing.Find(source)) is not null)
        {
            ahead.Clear();
            listing.After(listed.Position, ReadAhead).ForEach(next => ahead[next.Source] = next);
        }

        return listed;
    }

    private bool Add(ScannedFile file)
    {
        if (!settings.Scan.Selects(file) || !arrivals.IsSettled(file))
        {
            return false;
        }

        HasInserted |= position < lastPosition;
        position += position < lastPosition ? 1 : PositionGap;
        listing.Add(file, position);
        return true;
    }

    private bool Compare(ListedFrame listed, ScannedFile file)
    {
        found += listed.IsGone ? 0 : 1;
        seen[(int)listed.Id] = true;

        // Narrowing the times calls off work that has not begun, and leaves results alone.
        if (!settings.Scan.Selects(file) && listing.RemoveIfNew(listed.Id))
        {
            return true;
        }

        bool rewritten = file.Bytes != listed.Bytes || file.ModifiedTicks != listed.Modified;
        if (rewritten && !arrivals.IsSettled(file))
        {
            // A file that is still being written is left as it was. If its time has changed with it, the scan has it out of its place.
            if (listed.IsGone || Row.Milliseconds(file.Time) != listed.Time)
            {
                return false;
            }

            (file, rewritten) = (file with { Bytes = listed.Bytes, ModifiedTicks = listed.Modified }, false);
        }

        bool isOtherMoment = Row.Milliseconds(file.Time) != listed.Time;
        if (isOtherMoment && file.Bytes != listed.Bytes)
        {
            ledger.Gone.Rename(listed.Id);
            Overwritten.AddRange(listed.IsGone ? [] : [(listed.Id, listed.Source)]);
            Add(file);
            return true;
        }

        if (listed.IsGone)
        {
            ledger.Gone.Thaw(listed.Id);
        }

        bool moved = isOtherMoment || listed.Position < lastOldPosition;
        if (moved || file.Bytes != listed.Bytes)
        {
            ledger.Placements.Forget(listed.Id);
        }

        lastOldPosition = moved ? lastOldPosition : listed.Position;
        position = moved ? position + 1 : Math.Max(position + 1, listed.Position);
        HasInserted |= position != listed.Position;
        bool changed = moved || rewritten || listed.IsGone || position != listed.Position || ListingRecords.OffsetMinutes(file) != listed.OffsetMinutes;
        if (changed)
        {
            listing.Update(listed.Id, file, position);
        }

        return changed;
    }
}
