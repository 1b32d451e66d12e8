using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Viewing;

/// <summary>What the middle of a whole picture says of the camera's colours.</summary>
/// <param name="Colourfulness">In pixel values: how far red and blue stray from what green predicts. A grey picture has none, even with a tint.</param>
/// <param name="Magenta">Of the brightest tenth that is not white: how far green falls below both red and blue, relative to them.</param>
/// <param name="Black">The green value that a twentieth of it is below. Fog raises it, and snow does not.</param>
internal readonly record struct Tint(float Colourfulness, float Magenta, float Black)
{
    private const int Across = 64, Down = 48;

    /// <summary>Of each side: where banners and filled borders are.</summary>
    private const float Margin = 0.08f;

    private const int Blown = 250;

    public static Tint Of(Raster picture)
    {
        Vector3[] samples = [.. Enumerable.Range(0, Across * Down).Select(i =>
        {
            static int Place(int step, int steps, int side) => (int)(side * float.Lerp(Margin, 1 - Margin, (step + 0.5f) / steps));

            Span<byte> pixel = picture.Row(Place(i / Across, Down, picture.Height))[(3 * Place(i % Across, Across, picture.Width))..];
            return new Vector3(pixel[0], pixel[1], pixel[2]);
        })];
        Vector3 mean = Mean(samples), along = Mean([.. samples.Select(sample => (sample - mean) * (sample.Y - mean.Y))]);
        Vector3 slope = along.Y > 0 ? along / along.Y : Vector3.One;
        Vector3 bright = Mean([.. samples.Where(sample => sample.Y < Blown).OrderByDescending(Vector3.Sum).Take(samples.Length / 10)]);
        return new(
            samples.Average(sample => (sample - mean - (slope * (sample.Y - mean.Y))).Length()),
            1 - ((bright.Y + 1) / (Math.Min(bright.X, bright.Z) + 1)),
            samples.Select(sample => sample.Y).Order().ElementAt(samples.Length / 20));
    }

    private static Vector3 Mean(Vector3[] values) => values.Aggregate(Vector3.Zero, Vector3.Add) / Math.Max(values.Length, 1);
}
