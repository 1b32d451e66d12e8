using System.Numerics;

namespace Evenlight.Viewing;

/// <summary>
/// An archive's usual sun at noon: the mean of each day's highest. If the camera's place is not known, it is the middle
/// of the hours at which the archive has daylight, which serves for a clock in any zone.
/// </summary>
internal sealed class Noon
{
    /// <summary>In degrees, of which an hour has 15: the furthest that still counts as day, and how much further than need be a frame may be.</summary>
    private const float Furthest = 75, Leeway = 38;

    /// <summary>Degrees above the horizon. It is twilight below this, unless the sun hardly ever rises twice as high.</summary>
    private const float LowestSun = 5;

    private readonly Vector3 aim;

    public Noon(IEnumerable<List<FinishedFrame>> days)
    {
        int count = 0;
        foreach (List<FinishedFrame> day in days)
        {
            count++;
            aim += day.MaxBy(frame => frame.Sun?.Elevation)!.Sun?.Direction ?? day.Aggregate(Vector3.Zero, (sum, frame) => sum + (Direction(frame) / day.Count));
        }

        // Frames all round the clock have no middle.
        aim = aim.Length() > 0.1f * count ? Vector3.Normalize(aim) : -Vector3.UnitX;
    }

    /// <summary>In degrees. The frame must have a time.</summary>
    public float AngleOf(FinishedFrame frame) => float.RadiansToDegrees(MathF.Acos(Math.Clamp(Vector3.Dot(Direction(frame), aim), -1, 1)));

    /// <summary>A day's frames in daylight, the nearest first, each with a factor that falls from 1 the further it is than that one.</summary>
    public List<(FinishedFrame Frame, double Nearness)> Candidates(List<FinishedFrame> day)
    {
        float lowest = aim.Z > MathF.Sin(float.DegreesToRadians(2 * LowestSun)) ? LowestSun : float.MinValue;
        (FinishedFrame Frame, float Angle)[] ranked = [.. day
            .Select(frame => (Frame: frame, Angle: AngleOf(frame)))
            .Where(each => each.Frame.Sun is { } sun ? sun.Elevation >= lowest : each.Angle <= Furthest)
            .OrderBy(each => each.Angle)];
        return [.. ranked
            .Select(each => (each.Frame, Further: (each.Angle - ranked[0].Angle) / Leeway))
            .Where(each => each.Further <= 1)
            .Select(each => (each.Frame, Math.Exp(-0.5 * each.Further * each.Further)))];
    }

    /// <summary>The sun's, or that of the hand of a 24-hour clock.</summary>
    private static Vector3 Direction(FinishedFrame frame)
    {
        (float sine, float cosine) = MathF.SinCos(MathF.Tau * (float)frame.Time!.Value.Time.TimeOfDay.TotalDays);
        return frame.Sun?.Direction ?? new(cosine, sine, 0);
    }
}
