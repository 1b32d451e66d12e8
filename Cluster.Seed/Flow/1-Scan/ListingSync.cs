using System.Collections;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>Brings the ledger's listing into line with a scan: new, replaced and deleted files. For one use, within a transaction.</summary>
internal sealed class ListingSync(Ledger ledger, JobSettings settings, Arrivals arrivals)
{
    /// <summary>Between the positions of new frames, so that one that arrives late fits in without moving the rest.</summary>
    private const int PositionGap = 1024;

    /// <summary>Rows read ahead. Scan and ledger are mostly in the same order, which saves a search for each file.</summary>
    private const int ReadAhead = 256;

    private readonly ListingRecords listing = ledger.Listing;
    private readonly long lastPosition = ledger.Listing.LastPosition;
    private readonly BitArray seen = new(checked((int)ledger.Listing.LastId + 1));
    private readonly long known = Tallies.Read(ledger.Database).Total;
    private readonly Dictionary<string, ListedFrame> ahead = [];
    private long found;
    private long position;
    private long lastOldPosition;

    public void Apply(ScannedArchive archive, CancellationToken cancellation)
    {
        bool changed = false;
        foreach (ScannedFile file in archive)
        {
            cancellation.ThrowIfCancellationRequested();
            changed |= Find(file.Source) is ListedFrame listed ? Compare(listed, file) : Add(file);
        }

        if ((found < known && RemoveUnseen(archive)) || changed)
        {
            ledger.MarkUnfinished();
        }
    }

    private ListedFrame? Find(string source)
    {
        if (ahead.Remove(source, out ListedFrame? listed) || found == known)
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

        position += position < lastPosition ? 1 : PositionGap;
        listing.Add(file, position);
        return true;
    }

    private bool Compare(ListedFrame listed, ScannedFile file)
    {
        found++;
        seen[(int)listed.Id] = true;

        // Narrowing the times calls off work that has not begun, and leaves results alone.
        if (!settings.Scan.Selects(file) && listing.RemoveIfNew(listed.Id))
        {
            return true;
        }

        bool rewritten = file.Bytes != listed.Bytes || file.ModifiedTicks != listed.Modified;
        if (rewritten && !arrivals.IsSettled(file))
        {
            file = file with { Bytes = listed.Bytes, ModifiedTicks = listed.Modified };
            rewritten = false;
        }

        bool moved = Row.Milliseconds(file.Time) != listed.Time || listed.Position < lastOldPosition;
        if (moved || file.Bytes != listed.Bytes)
        {
            ledger.Placements.Forget(listed.Id);
        }

        lastOldPosition = moved ? lastOldPosition : listed.Position;
        position = moved ? position + 1 : Math.Max(position + 1, listed.Position);
        bool changed = moved || rewritten || position != listed.Position || ListingRecords.OffsetMinutes(file) != listed.OffsetMinutes;
        if (changed)
        {
            listing.Update(listed.Id, file, position);
        }

        return changed;
    }

    private bool RemoveUnseen(ScannedArchive archive)
    {
        bool IsOutOfReach(string source) => archive.Unreadable.Any(part => source.StartsWith($"{part}/", StringComparison.Ordinal));

        List<long> gone = [.. listing.Sources()
            .Where(frame => frame.Id < seen.Length && !seen[(int)frame.Id] && !IsOutOfReach(frame.Source))
            .Select(frame => frame.Id)];
        if (2L * gone.Count > known && !settings.Prune)
        {
            throw new InputException(
                $"{gone.Count:N0} of the {known:N0} frames in the output folder are no longer found in {settings.Archive}, "
                + "so nothing was changed; check that it is mounted and is the same archive, or add --prune to remove their results.");
        }

        gone.ForEach(listing.Remove);
        return gone.Count > 0;
    }
}
