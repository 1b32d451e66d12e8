using Evenlight.Algorithms;
using Evenlight.Algorithms.Judging;

namespace Evenlight.Seed;

/// <summary>What a scan has settled for the pass that follows it.</summary>
internal sealed record Pass(Almanac Almanac, StoredSettings Settings, IReadOnlyList<Correction> Corrections);

/// <summary>The first step of a pass: scans the archives, and records in one transaction whatever has changed in them, in the settings and in the corrections.</summary>
/// <param name="announce">Takes a sentence for the user.</param>
internal sealed class Intake(Ledger ledger, JobSettings settings, Archives archives, Action<string> announce)
{
    /// <summary>In degrees: two minutes of the sun's travel. A receiver's jitter within it must not have every frame judged again.</summary>
    private const double SamePlace = 0.5;

    private readonly OutputFolder folder = ledger.Folder;

    /// <exception cref="InputException">The archive or a setting cannot be used. Nothing has then changed.</exception>
    public Pass Scan(CancellationToken cancellation)
    {
        // The limits are applied in the ledger, which must be able to tell a frame outside them from a deleted one.
        ScanOptions options = settings.Scan.WithoutTimeLimits() with { OutputFolder = folder.Root };
        ScannedArchive archive = ArchiveScanner.Scan(archives.Main, WithoutTwins(options), cancellation);
        ScannedArchive? twins = archives.Filtered is null ? null : ArchiveScanner.Scan(archives.Filtered, options, cancellation);
        archive.Warnings.Concat(twins?.Warnings ?? []).ToList().ForEach(Warn);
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

            Warn(nothing);
        }

        var twinArrivals = new Arrivals(archives.Filtered ?? archives.Main, settings.Watch);

        // An archive that has lost its frames has not lost its place.
        Place? exifPlace = archive.Count > 0 ? Steadied(archive.Place) : Place.Read(ledger[Fact.ExifPlace] ?? "");
        var almanac = new Almanac(settings.Place ?? exifPlace, archive.HasHours, IsCamerasClock: archive.Rule != TimeRule.FileTimes);
        IReadOnlyList<Correction> corrections = CorrectionFile.Read(folder.Root).InForce;
        (StoredSettings? stored, List<string> news) = (null, []);
        ledger.Change(() =>
        {
            stored = Record(archive, almanac, corrections, news, cancellation);
            if (twins is not null || ledger[Fact.Filtered] is { Length: > 0 })
            {
                PairSync.Apply(ledger, twins?.Where(twinArrivals.IsSettled) ?? [], settings.PairWithin);
            }

            ledger[Fact.Archive] = settings.Archive;
            ledger[Fact.ArchiveRelative] = archives.Main is Bucket ? settings.Archive : Path.GetRelativePath(folder.Root, settings.Archive);
            ledger[Fact.Filtered] = settings.Filtered ?? "";
            ledger[Fact.TimeRule] = archive.Explanation;
            ledger[Fact.ExifPlace] = $"{exifPlace}";
        });

        news.ForEach(announce);
        if (settings.Place is not null && !archive.HasHours)
        {
            Warn("--place is of no use here, since the frames have no time of day.");
        }
        else if (almanac is { Place: { } place, HasHours: true } && archive.Count > 0 && archive[0].Offset is null)
        {
            Warn($"The times carry no offset, so the sun's position at {place} assumes UTC{Almanac.MeridianOffset(place).Hours:+0;-0;+0}, "
                + "and nights are judged by the pictures. Give --time-zone, and --clock-zone if the clock shows another.");
        }

        return new(almanac, stored!, corrections);
    }

    private void Warn(string sentence) => announce($"Warning: {sentence}");

    /// <summary>Null for a new folder.</summary>
    private SettingsRecord? EarlierRecord() => SettingsRecord.FromJson(ledger[Fact.Settings])
        ?? (EarlierSettings.Over(settings, folder.Root, ledger[Fact.Filtered]) is { } earlier ? SettingsRecord.Of(earlier) : null);

    private StoredSettings Record(ScannedArchive archive, Almanac almanac, IReadOnlyList<Correction> corrections, List<string> news, CancellationToken cancellation)
    {
        (SettingsRecord? earlier, var record) = (EarlierRecord(), SettingsRecord.Of(settings));
        bool isOtherRecord = ledger[Fact.Settings] != record.ToJson();
        if (isOtherRecord)
        {
            MaskShapes.Check(settings, archives.Main, archive, ledger, sentence => news.Add($"Warning: {sentence}"));
            foreach (string change in earlier is null || ledger.Listing.LastId == 0 ? [] : record.ChangesSince(earlier, folder.Root))
            {
                news.Add($"Warning: {change}");
                ledger.MarkUnfinished();
            }
        }

        var arrivals = new Arrivals(archives.Main, settings.Watch);
        (var listing, var departures) = (new ListingSync(ledger, settings, arrivals), new Departures(ledger, settings, news.Add));
        List<(long Id, string Source)> missing = listing.Apply(archive, cancellation);
        departures.Check(missing.Count, listing.Known);
        departures.Apply([.. missing, .. listing.Overwritten], reviewsAll: isOtherRecord);

        TimeSpan shift = settings.Scan.ClockShift - (earlier?["clock-shift"] is [string was] ? Durations.Parse("--clock-shift", was) : default);
        if (isOtherRecord)
        {
            ledger.Gone.Retime(shift, almanac);
        }

        if ((listing.HasInserted || shift != default) && ledger.Gone.Count > 0)
        {
            ledger.Listing.Reorder(ListingSync.PositionGap);
        }

        StoredSettings stored = StoredSettings.Adopt(settings, almanac.Place, ledger);
        new CorrectionSync(ledger, corrections, news.Add).Apply(departures.Review);
        return stored;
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
