using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>The first step of a pass: scans the archives, and records in one transaction whatever has changed in them.</summary>
internal sealed class Intake(Ledger ledger, OutputFolder folder, JobSettings settings, Action<string> warn)
{
    /// <summary>Returns where the frames' times come from.</summary>
    public TimeRule Scan(CancellationToken cancellation)
    {
        // The limits are applied in the ledger, which must be able to tell a frame outside them from a deleted one.
        ScanOptions options = settings.Scan.WithoutTimeLimits() with { OutputFolder = folder.Root };
        ScannedArchive archive = ArchiveScanner.Scan(settings.Archive, WithoutTwins(options), cancellation);
        ScannedArchive? twins = settings.Filtered is null ? null : ArchiveScanner.Scan(settings.Filtered, options, cancellation);
        archive.Warnings.Concat(twins?.Warnings ?? []).ToList().ForEach(warn);
        if (archive.Count > 0 && twins?.Any(twin => twin.Time is not null) == false)
        {
            throw new InputException($"{settings.Filtered} has no frames with times, so none can be paired.");
        }

        using var arrivals = new Arrivals(settings.Archive, settings.Watch);
        using var twinArrivals = new Arrivals(settings.Filtered ?? settings.Archive, settings.Watch);
        ledger.Change(() =>
        {
            new ListingSync(ledger, settings, arrivals).Apply(archive, cancellation);
            if (twins is not null || ledger[Fact.Filtered] is { Length: > 0 })
            {
                PairSync.Apply(ledger, twins?.Where(twinArrivals.IsSettled) ?? [], settings.PairWithin);
            }

            ledger[Fact.Archive] = settings.Archive;
            ledger[Fact.ArchiveRelative] = Path.GetRelativePath(folder.Root, settings.Archive);
            ledger[Fact.Filtered] = settings.Filtered ?? "";
            ledger[Fact.TimeRule] = archive.Explanation;
        });
        return archive.Rule;
    }

    /// <summary>Filtered exposures that lie in a subfolder of the archive are not frames of their own.</summary>
    private ScanOptions WithoutTwins(ScanOptions options)
    {
        if (settings.Filtered is null || !OutputFolder.Contains(settings.Archive, settings.Filtered))
        {
            return options;
        }

        // In a glob, a bracket would open a set of characters.
        string subfolder = Path.GetRelativePath(settings.Archive, settings.Filtered).Replace('[', '?');
        return options with { Exclude = [.. options.Exclude, $"/{subfolder}"] };
    }
}
