using Evenlight.Algorithms.Judging;

namespace Evenlight.Seed;

/// <summary>What a frame's time says of its daylight.</summary>
/// <param name="HasHours">Whether the times have a time of day.</param>
/// <param name="IsCamerasClock">False for the files' dates, which may be those of a download.</param>
internal sealed record Almanac(Place? Place, bool HasHours, bool IsCamerasClock)
{
    /// <summary>The time, if the hour of the day can be learnt from it.</summary>
    public DateTime? HourOf(ClockReading? time) => HasHours && IsCamerasClock ? time?.Time : null;

    /// <summary>A time without an offset is taken to be that of the place's meridian, to the hour.</summary>
    public SunPosition? SunAt(ClockReading? time) => HasHours && (Place, time) is ({ } place, { } clock)
        ? SunPosition.At(place, clock.Time - (clock.Offset ?? MeridianOffset(place)))
        : null;

    /// <summary>In degrees, unless the zone is only a guess: summer time alone would be up to 15° of error.</summary>
    public float? SureElevationAt(ClockReading? time) => time?.Offset is null ? null : SunAt(time)?.Elevation;

    public static TimeSpan MeridianOffset(Place place) => TimeSpan.FromHours(Math.Round(place.Longitude / 15));
}
