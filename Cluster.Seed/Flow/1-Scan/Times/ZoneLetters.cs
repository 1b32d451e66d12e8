using NodaTime;

namespace Evenlight.Seed;

/// <summary>Zone letters in names that mean another zone elsewhere: PST is the Philippines' too, CDT Cuba's, and EST Australia's.</summary>
internal static class ZoneLetters
{
    private static readonly (string Letters, TimeSpan Offset)[] Reused =
        [.. ((string[])["PST", "MST", "EST", "EDT", "CDT"]).Select(letters => (letters, TimeWords.Offset(letters, allowsMinus: false)!.Value))];

    /// <summary>A server may name its frames in a neighbouring zone, but seldom in one that is further off than this.</summary>
    private static readonly TimeSpan Near = TimeSpan.FromHours(3);

    /// <summary>Takes the usual meaning's offset from the times whose letters stand for the user's zone. Returns a warning if that is unclear.</summary>
    public static string? Settle(FileTable files, int[] frames, Zones zones)
    {
        DateTimeZone zone = (zones.Clock ?? zones.Local)!;
        string? doubt = null;
        foreach (int file in frames.Where(file => files[file].Offset < TimeSpan.Zero))
        {
            (DateTime time, TimeSpan offset, string source) = (files[file].Time!.Value, files[file].Offset!.Value, files.Source(file));
            if (Array.Find(Reused, each => each.Offset == offset && source.Contains(each.Letters, StringComparison.Ordinal)).Letters is not { } letters)
            {
                continue;
            }

            NodaTime.TimeZones.ZoneInterval there = LocalDateTime.FromDateTime(time).InZoneLeniently(zone).GetZoneInterval();
            bool isFar = (there.WallOffset.ToTimeSpan() - offset).Duration() > Near;
            if (there.WallOffset.ToTimeSpan() != offset && (there.Name.EndsWith(letters, StringComparison.Ordinal) || (isFar && zones.Clock is not null)))
            {
                files[file].SetTime(new(time));
            }
            else if (isFar)
            {
                doubt ??= $"{letters} in names such as {source} is taken as the American zone, UTC{offset.Hours}, which is far from {zone.Id}. "
                    + $"If the names show the camera's own time, add --clock-zone {zone.Id}.";
            }
        }

        return doubt;
    }
}
