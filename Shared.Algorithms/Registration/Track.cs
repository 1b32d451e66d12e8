using System.Numerics;

namespace Evenlight.Algorithms.Registration;

/// <summary>How something moves through frames that are evenly spread in time, as a straight line and what is left of it. In pixels.</summary>
/// <param name="Drift">Along that line, from the first frame to the last.</param>
/// <param name="Shake">For each frame: its distance from the line.</param>
internal sealed record Track(Vector2 Drift, Vector2[] Shake)
{
    /// <param name="places">At least two.</param>
    public static Track Of(Vector2[] places)
    {
        float[] times = [.. places.Select((_, i) => ((float)i / (places.Length - 1)) - 0.5f)];
        Vector2 middle = places.Aggregate(Vector2.Add) / places.Length, drift = places.Zip(times, Vector2.Multiply).Aggregate(Vector2.Add) / times.Sum(time => time * time);
        return new(drift, [.. places.Zip(times, (place, time) => place - middle - (time * drift))]);
    }

    public static float RootMeanSquare(IEnumerable<Vector2> distances) => MathF.Sqrt(distances.Average(distance => distance.LengthSquared()));
}
