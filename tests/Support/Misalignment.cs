using Evenlight.Algorithms.Pixels;

namespace Evenlight.Tests;

/// <summary>The mean distance in pixels between where two maps put nine points spread over a picture.</summary>
internal static class Misalignment
{
    private static readonly double[] Places = [0.1, 0.5, 0.9];

    public static double Between(Homography first, Homography second, int width, int height) =>
        Places.SelectMany(x => Places.Select(y => (First: first.Apply(x * width, y * height), Second: second.Apply(x * width, y * height))))
            .Average(point => double.Hypot(point.First.X - point.Second.X, point.First.Y - point.Second.Y));

    /// <summary>How far apart two frames put the same parts of the scene on a canvas. The size is the first frame's.</summary>
    public static double Between(
        (Homography ToScene, Homography ToCanvas) first, (Homography ToScene, Homography ToCanvas) second, int width, int height) =>
        Between(first.ToCanvas, first.ToScene.Then(second.ToScene.Inverse()).Then(second.ToCanvas), width, height);
}
