using System.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>The plane of log colours with brightness taken out (Finlayson, Drew and Lu 2004; Steinmetz 2007, section 4.1.1).</summary>
/// <remarks>
/// Its axes are (r - g) / √2 and (r + g - 2b) / √6. A change of a Planckian light's temperature moves every surface along one
/// direction. The invariant angle, in degrees from the first axis, names the direction at right angles to that one.
/// </remarks>
internal static class LogChromaticity
{
    /// <summary>Degrees. Wien's law gives it for narrow sensors at 610, 540 and 450 nm, near the sRGB primaries.</summary>
    public const double TypicalAngle = 159;

    /// <summary>Linear light added before the logarithm: about 6 of 255 in sRGB, under which compression leaves no colour.</summary>
    public const float Floor = 0.002f;

    private static readonly Vector3 FirstAxis = Vector3.Normalize(new(1, -1, 0));
    private static readonly Vector3 SecondAxis = Vector3.Normalize(new(1, 1, -2));

    public static Vector3 Log(Vector3 linear) => Vector3.Log(Vector3.Max(linear, Vector3.Zero) + new Vector3(Floor));

    public static Vector2 Of(Vector3 log) => new(Vector3.Dot(log, FirstAxis), Vector3.Dot(log, SecondAxis));

    /// <summary>The unit vector whose product with a log colour is that colour's invariant.</summary>
    public static Vector3 InvariantAxis(double degrees)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(degrees));
        return ((float)cos * FirstAxis) + ((float)sin * SecondAxis);
    }

    /// <summary>The unit vector along which a log colour moves as the light grows warmer.</summary>
    public static Vector3 WarmAxis(double degrees)
    {
        Vector3 axis = InvariantAxis(degrees - 90);
        return axis.X >= axis.Z ? axis : -axis;
    }
}
