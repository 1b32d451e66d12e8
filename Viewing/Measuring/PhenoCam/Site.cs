using System.Globalization;
using System.Text.RegularExpressions;
using Evenlight.Algorithms.Judging;
using Evenlight.Seed;
using NodaTime;

namespace Evenlight.Viewing;

/// <summary>What PhenoCam's files say of a camera and one of its regions.</summary>
/// <param name="Vegetation">The network's code, such as DB for deciduous broadleaf.</param>
/// <param name="StandardOffset">From UTC, without summer time.</param>
internal sealed partial record Site(string Name, string Vegetation, int Number, Place? Place, TimeSpan? StandardOffset)
{
    /// <summary>The network's code for unspecified vegetation, and its first number for a region.</summary>
    private const string Unspecified = "XX";
    private const int FirstNumber = 1000;

    /// <summary>Whether a name begins as the network's do: dukehw_DB_1000.</summary>
    public static bool IsTheNetworks(string name) => NetworkName().IsMatch(name);

    /// <param name="names">Of the region and of the table. The first in the network's form names the site, or else the archive does.</param>
    /// <param name="index">Of the region among several.</param>
    public static Site Of(FinishedView view, string[] names, int index)
    {
        (SettingsRecord? settings, string? exif) = LedgerSnapshot.Read(view.Folder, ledger => (SettingsRecord.FromJson(ledger[Fact.Settings]), ledger[Fact.ExifPlace]));
        Place? place = Algorithms.Judging.Place.Read(settings?["place"].FirstOrDefault() ?? exif ?? "");
        TimeSpan? offset = settings?["time-zone"] is [string zone] && view.Last is { } last
            ? Zones.Find("--time-zone", zone).GetZoneInterval(LocalDateTime.FromDateTime(last).InUtc().ToInstant()).StandardOffset.ToTimeSpan()
            : view.Frames(product: null).Min(frame => frame.Time?.Offset);

        // A clock that is kept in UTC says nothing of the local time.
        offset = place is { } known && (offset is null || (offset == TimeSpan.Zero && settings?["time-zone"] is not [_])) ? Almanac.MeridianOffset(known) : offset;
        return names.Select(name => NetworkName().Match(name)).FirstOrDefault(match => match.Success) is { Groups: var parts }
            ? new(parts["site"].Value, parts["vegetation"].Value, int.Parse(parts["number"].Value, CultureInfo.InvariantCulture), place, offset)
            : new(NoPartOfAName().Replace(Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(view.Archives[0])), "-"), Unspecified, FirstNumber + index, place, offset);
    }

    /// <summary>A time without an offset is taken to be standard time already.</summary>
    public DateTime StandardTime(ClockReading clock) => clock.Time + (StandardOffset - clock.Offset ?? TimeSpan.Zero);

    [GeneratedRegex(@"^(?<site>[A-Za-z0-9._-]+?)_(?<vegetation>[A-Z]{2})_(?<number>[0-9]{4})(_|$)", RegexOptions.ExplicitCapture)]
    private static partial Regex NetworkName();

    [GeneratedRegex(@"[^\p{L}\p{N}.-]+")]
    private static partial Regex NoPartOfAName();
}
