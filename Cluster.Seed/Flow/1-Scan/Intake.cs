using Evenlight.Algorithms;
using Evenlight.Algorithms.Judging;

namespace Evenlight.Seed;

/// <summary>The first step of a pass: scans the archives, and records in one transaction whatever has changed in them.</summary>
internal sealed class Intake(Ledger ledger, OutputFolder folder, JobSettings settings, Action<string> warn)
{
    /// <summary>In degrees: two minutes of the sun's travel. A receiver's jitter within it must not have every frame judged again.</summary>
    private const double SamePlace = 0.5;

    public Almanac Scan(CancellationToken cancellation)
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

        if (!settings.Watch && !archive.Any(settings.Scan.Selects))
        {
            bool isNarrowed = archive.Count > 0 || options.Include.Count + options.Exclude.Count > 0;
            string nothing = $"No frames {(isNarrowed ? "match the flags given" : "were found")} in {settings.Archive}. {archive.Advice}".TrimEnd();
            if (ledger.Listing.LastId == 0)
            {
                throw new NoFramesException(nothing);
            }

            warn(nothing);
        }

        using var arrivals = new Arrivals(settings.Archive, settings.Watch);
        using var twinArrivals = new Arrivals(settings.Filtered ?? settings.Archive, settings.Watch);
        Place? exifPlace = Steadied(archive.Place);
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
            ledger[Fact.ExifPlace] = $"{exifPlace}";
        });

        var almanac = new Almanac(settings.Place ?? exifPlace, archive.HasHours, IsCamerasClock: archive.Rule != TimeRule.FileTimes);
        if (settings.Place is not null && !archive.HasHours)
        {
            warn("--place is of no use here, since the frames have no time of day.");
        }
        else if (almanac is { Place: { } place, HasHours: true } && archive.Count > 0 && archive[0].Offset is null)
        {
            warn($"The times carry no offset, so the sun's position at {place} assumes UTC{Almanac.MeridianOffset(place).Hours:+0;-0;+0}, "
                + "and nights are judged by the pictures. Give --time-zone, and --clock-zone if the clock shows another.");
        }

        return almanac;
    }

    private Place? Steadied(Place? found) => found is { } place && Place.Read(ledger[Fact.ExifPlace] ?? "") is { } known
        && double.Hypot(place.Latitude - known.Latitude, place.Longitude - known.Longitude) < SamePlace ? known : found;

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
