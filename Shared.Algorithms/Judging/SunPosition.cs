using System.Numerics;

namespace Evenlight.Algorithms.Judging;

/// <summary>
/// Where the sun's centre stands, without refraction. The low-precision formulas of the Astronomical Almanac
/// (Michalsky 1988) are good to 0.02° from 1950 to 2050.
/// </summary>
/// <param name="Elevation">Degrees above the horizon.</param>
/// <param name="Azimuth">Degrees clockwise from north.</param>
internal readonly record struct SunPosition(float Elevation, float Azimuth)
{
    private static readonly DateTime Epoch = new(2000, 1, 1, 12, 0, 0);

    /// <summary>A unit vector: east, north and up.</summary>
    public Vector3 Direction
    {
        get
        {
            (float up, float level) = MathF.SinCos(float.DegreesToRadians(Elevation));
            (float east, float north) = MathF.SinCos(float.DegreesToRadians(Azimuth));
            return new(level * east, level * north, up);
        }
    }

    public static SunPosition At(Place place, DateTime utc)
    {
        (double declination, double greenwichAngle) = Equatorial(utc);
        (double sinHour, double cosHour) = Math.SinCos(greenwichAngle + double.DegreesToRadians(place.Longitude));
        (double sinLatitude, double cosLatitude) = Math.SinCos(double.DegreesToRadians(place.Latitude));
        (double sin, double cos) = Math.SinCos(declination);
        double up = (sinLatitude * sin) + (cosLatitude * cos * cosHour), north = (cosLatitude * sin) - (sinLatitude * cos * cosHour);
        return new(
            (float)double.RadiansToDegrees(Math.Asin(Math.Clamp(up, -1, 1))),
            (float)((double.RadiansToDegrees(Math.Atan2(-cos * sinHour, north)) + 360) % 360));
    }

    /// <summary>In radians: how far north of the equator the sun stands, and how far west of Greenwich.</summary>
    public static (double Declination, double GreenwichAngle) Equatorial(DateTime utc)
    {
        double days = (utc - Epoch).TotalDays, anomaly = double.DegreesToRadians(357.528 + (0.9856003 * days));
        double longitude = double.DegreesToRadians(280.460 + (0.9856474 * days) + (1.915 * Math.Sin(anomaly)) + (0.020 * Math.Sin(2 * anomaly)));
        double obliquity = double.DegreesToRadians(23.439 - (0.0000004 * days));
        double ascension = Math.Atan2(Math.Cos(obliquity) * Math.Sin(longitude), Math.Cos(longitude));
        return (Math.Asin(Math.Sin(obliquity) * Math.Sin(longitude)), double.DegreesToRadians(280.46062 + (360.98564737 * days)) - ascension);
    }
}
