using System.Numerics;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Registration;

/// <summary>
/// Finds out whether frames that seem not to move were registered by something bright on the lens, such as a web. What is bright in the
/// same pixels of most frames is wiped out, and they are registered again. If they then shake, that is the scene. The median of frames
/// that are registered so has no web in it. Marks that are dark, or broader than about 1% of the picture, are missed.
/// </summary>
internal static class LensMarks
{
    private const int FewestFrames = 5;

    /// <summary>In pixels: a usual move below which frames seem to stand still, and half of which counts as a shake.</summary>
    private const float Still = 2.4f;

    /// <summary>In log pixel values: how far a mark stands out from the pixels within <see cref="Reach"/>. It also has a third of the contrast of the plainest marks.</summary>
    private const float Bright = 0.08f;

    private const int Reach = 6;

    /// <summary>What is left of a steady scene fits with less, if at all elsewhere.</summary>
    private const float LeastSupport = 0.3f;

    /// <summary>Each frame's map by the scene behind the marks. Null if there are none.</summary>
    /// <param name="frames">The founder, and then other frames in time order.</param>
    /// <param name="maps">For each, from the founder's pixels to its own.</param>
    /// <param name="referenceOf">Makes a reference of a pyramid of the founder's.</param>
    public static Homography[]? SceneBehind(ReducedFrame[] frames, Homography[] maps, Func<Plane[], Reference> referenceOf, Cores cores)
    {
        var middle = new Vector2(frames[0].Width, frames[0].Height) / 2;
        Vector2 Move(Homography map)
        {
            (double x, double y) = map.Apply(middle.X, middle.Y);
            return new Vector2((float)x, (float)y) - middle;
        }

        float Usual(IEnumerable<Homography> some) => Quantile.Median([.. some.Select(map => Move(map).Length())]);

        if (frames.Length < FewestFrames || Usual(maps.Skip(1)) > Still || frames.Any(frame => (frame.Width, frame.Height) != (frames[0].Width, frames[0].Height)))
        {
            return null;
        }

        using var workspace = new Workspace();
        Plane[] logs = Array.ConvertAll(frames, frame => frame.ToLog(workspace));
        Plane[] blurred = Array.ConvertAll(logs, log => Blur.Box(log, Reach, workspace));
        Plane usual = MedianReference.Median([.. logs.Zip(blurred, (log, around) => around.Fill(i => log.At(i) - around.At(i)))]);
        Plane marks = Morphology.Dilate(usual.Above(Math.Max(Bright, Quantile.Of(usual.Pixels.ToArray(), 0.98f) / 3)), 2, workspace), clear = workspace.PlaneOf(marks, i => Lanes.All(1) - marks.At(i));
        Plane weights = Blur.Box(clear, Reach, workspace);
        Plane[] Wiped(Plane log, Workspace own)
        {
            Plane sums = Blur.Box(own.PlaneOf(log, i => log.At(i) * clear.At(i)), Reach, own);
            return ContrastPyramid.Of(own.PlaneOf(log, i => Lanes.Mix(log.At(i), (sums.At(i) + (log.At(i) * 1e-4f)) / (weights.At(i) + Lanes.All(1e-4f)), marks.At(i))), own);
        }

        Reference behind = referenceOf(Wiped(logs[0], workspace));
        Homography[] scene = [.. maps];
        cores.For(frames.Length - 1, other =>
        {
            using var own = new Workspace();
            scene[other + 1] = PatchRegistration.Align(behind, Wiped(logs[other + 1], own)) is { Quality.Support: >= LeastSupport } fit ? fit.GridToReduced : maps[other + 1];
        });

        // Shadows and clouds move against a steady scene too, but steadily.
        Track apart = Track.Of([.. scene.Zip(maps, (own, first) => Move(own) - Move(first)).Skip(1)]);
        return Usual(scene.Skip(1)) > Math.Max(Still / 2, 2 * Usual(maps.Skip(1))) && Track.RootMeanSquare(apart.Shake) > Math.Max(Still / 2, apart.Drift.Length() / 4) ? scene : null;
    }
}
