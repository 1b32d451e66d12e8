namespace Evenlight.Seed;

/// <summary>
/// Learns when noon is on the camera's clock, which may show UTC or be wrong: the circular mean of the times of frames
/// that look like day, and of the opposite times of those that look like night.
/// </summary>
/// <param name="Frames">How many frames are in the sums, after forgetting.</param>
internal readonly record struct SolarClock(double Cos, double Sin, double Frames)
{
    /// <summary>Until the frames say otherwise; half way between winter and summer time.</summary>
    private const double UsualNoon = 12.5;

    /// <summary>The usual noon counts as this share of the frames, and as one and a half more.</summary>
    private const double UsualWeight = 0.1;

    /// <summary>Frames. Forgetting lets the estimate follow a clock that is reset.</summary>
    private const double Memory = 2000;

    private const double RadiansPerHour = Math.Tau / 24;

    /// <param name="daylight">From 1 for a clear day to -1 for a clear night.</param>
    public SolarClock With(DateTime time, double daylight)
    {
        (double sin, double cos) = Math.SinCos(time.TimeOfDay.TotalHours * RadiansPerHour);
        double kept = 1 - (1 / Memory);
        return new((kept * Cos) + (daylight * cos), (kept * Sin) + (daylight * sin), (kept * Frames) + 1);
    }

    /// <summary>From 0 to 12.</summary>
    public double? HoursFromNoon(DateTime? time)
    {
        (double sin, double cos) = Math.SinCos(UsualNoon * RadiansPerHour);
        double usual = (UsualWeight * Frames) + 1.5, noon = Math.Atan2(Sin + (usual * sin), Cos + (usual * cos)) / RadiansPerHour;
        return time is null ? null : Math.Abs(Math.IEEERemainder(time.Value.TimeOfDay.TotalHours - noon, 24));
    }
}
