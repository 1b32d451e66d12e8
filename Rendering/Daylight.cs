using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Rendering;

/// <summary>The two lights of a rendered frame, as linear gains that add up to about 1 by day, as after automatic exposure.</summary>
/// <param name="ToSun">A unit vector: x to the camera's right, y ahead, z up.</param>
/// <param name="Sun">What direct sunlight adds.</param>
/// <param name="Shade">What the sky gives everywhere.</param>
internal readonly record struct Daylight(Vector3 ToSun, Vector3 Sun, Vector3 Shade)
{
    private const double Latitude = 48 * Math.PI / 180;
    private const double AxialTilt = 23.44 * Math.PI / 180;

    /// <summary>Radians from north towards west in which the camera looks, so that noon shadows do not hide behind their objects.</summary>
    private const float Heading = 0.2f;

    public bool CastsShadows => Sun.Y > 0;

    public static Daylight At(DateTime solarTime, float overcast)
    {
        Vector3 toSun = SunDirection(solarTime);
        float risen = Ramp.Smooth(0.02f, 0.2f, toSun.Z), high = Ramp.Smooth(0.05f, 0.8f, toSun.Z);
        Vector3 sun = Vector3.Lerp(new(0.98f, 0.66f, 0.36f), new(0.84f, 0.77f, 0.65f), high) * risen * (1 - overcast);
        Vector3 clear = Vector3.Lerp(new(0.2f, 0.25f, 0.37f), new(0.18f, 0.23f, 0.33f), high);
        Vector3 shade = Vector3.Lerp(clear, new(0.7f, 0.73f, 0.78f), overcast);
        return new(toSun, sun, Vector3.Lerp(new(0.004f, 0.004f, 0.006f), shade, Ramp.Smooth(-0.1f, 0.05f, toSun.Z)));
    }

    private static Vector3 SunDirection(DateTime solarTime)
    {
        double declination = -AxialTilt * Math.Cos(Math.Tau * (solarTime.DayOfYear + 10) / 365.25);
        double hourAngle = Math.Tau * (solarTime.TimeOfDay.TotalDays - 0.5);
        double polar = Math.Sin(declination), equatorial = Math.Cos(declination) * Math.Cos(hourAngle);
        var eastNorthUp = new Vector3(
            (float)(-Math.Cos(declination) * Math.Sin(hourAngle)),
            (float)((polar * Math.Cos(Latitude)) - (equatorial * Math.Sin(Latitude))),
            (float)((polar * Math.Sin(Latitude)) + (equatorial * Math.Cos(Latitude))));
        return Vector3.Transform(eastNorthUp, Matrix4x4.CreateRotationZ(-Heading));
    }
}
