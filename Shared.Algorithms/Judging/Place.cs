using System.Globalization;

namespace Evenlight.Algorithms.Judging;

/// <summary>Where a camera stands, in degrees north and east.</summary>
internal readonly record struct Place(double Latitude, double Longitude)
{
    public bool IsOnEarth => Math.Abs(Latitude) <= 90 && Math.Abs(Longitude) <= 180;

    /// <summary>To a tenth of a degree, which is about 11 km. That moves the sun by at most 0.07°, and tells nobody where the camera stands.</summary>
    public Place Coarse => new(Math.Round(Latitude, 1), Math.Round(Longitude, 1));

    /// <summary>From "45.5,9.13", or "45.5 N, 9.13 E". Null for anything else.</summary>
    public static Place? Read(string text)
    {
        static double? Degrees(string part, char positive, char negative)
        {
            string bare = part.Trim().ToUpperInvariant().Replace('−', '-'), number = bare.Trim(positive, negative, ' ', '°');
            return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double degrees)
                ? (bare.Contains(negative) ? -Math.Abs(degrees) : degrees)
                : null;
        }

        return text.Split(',') is [string north, string east] && (Degrees(north, 'N', 'S'), Degrees(east, 'E', 'W')) is (double latitude, double longitude)
            && new Place(latitude, longitude) is { IsOnEarth: true } place ? place : null;
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Latitude:0.####},{Longitude:0.####}");
}
