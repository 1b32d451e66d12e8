using System.Numerics;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Relighting;
using Evenlight.Algorithms.Survey;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

/// <summary>A rendered day on one camera, and the backdrop that is reconstructed from it as a job would.</summary>
internal sealed class RenderedDay
{
    public const int Frames = 13;

    public RenderedDay(SceneOptions options, Func<int, Shot, Shot>? adjust = null)
        : this(new Scene(options, Cores.All), (scene, i, shot) => scene.Render(adjust?.Invoke(i, shot) ?? shot).Image, i => adjust?.Invoke(i, new()).FrameToHome)
    {
    }

    /// <param name="record">Makes a frame from its place in the day and its shot; or none, to leave it out.</param>
    public RenderedDay(Scene scene, Func<Scene, int, Shot, LinearImage?> record, Func<int, Homography?>? poseOf = null, Vector3? level = null)
    {
        Scene = scene;
        Shot ShotOf(int i) => At(7.75 + (0.75 * i)) with { Overcast = i % 5 == 2 ? 1 : 0, Gain = new(0.8f + (0.1f * (i % 4))) };
        Raster[] frames = [.. Enumerable.Range(0, Frames).Select(i => record(scene, i, ShotOf(i))).OfType<LinearImage>().Select(Raster.From)];
        Backdrop = Reconstruct(frames, i => poseOf?.Invoke(i) ?? Homography.Identity, level, []);
    }

    public Scene Scene { get; }

    public Backdrop Backdrop { get; }

    public LinearImage Reflectance => Backdrop.Picture.ToRaster().ToLinear();

    public static Shot At(double hour) => new() { Time = new DateTime(2024, 9, 10).AddHours(hour), People = 5, Vehicles = 2, Noise = 0.006f };

    /// <param name="thumbnails">Aligned frames, each of another day.</param>
    public static Backdrop Reconstruct(Raster[] frames, Func<int, Homography> poseOf, params LinearImage[] thumbnails) =>
        Reconstruct(frames, poseOf, null, thumbnails);

    /// <param name="level">By default the frames' median.</param>
    public static Backdrop Reconstruct(Raster[] frames, Func<int, Homography> poseOf, Vector3? level, LinearImage[] thumbnails)
    {
        SampleFrame InSample(Raster frame, int i) => new(() => ReducedFrame.From(frame.ToLinear().Green), () => (Raster.From(frame.ToLinear()), poseOf(i)));
        static ThumbnailFrame InSmall(LinearImage frame, int i) => new(i, i, grid => CanvasFrame.From(Raster.From(frame.Resized(grid.Width, grid.Height))));

        using var workspace = new Workspace();
        var sample = new SceneSample(
            frames[0].Width, frames[0].Height, [.. frames.Select(InSample)], [.. thumbnails.Select(InSmall)],
            level ?? ColourVectors.Median(Array.ConvertAll(frames, FrameLevel.Of)), IsAnchored: true);
        ReconstructedScene scene = ReconstructedScene.Of(sample, null, Cores.All, workspace);
        return new(scene.Picture, SampleStatistics.FromBytes(scene.Statistics.ToBytes()));
    }

    /// <summary>The mean CIE76 error within a region, after the one gain per channel that fits the whole picture best.</summary>
    public static double Error(LinearImage result, LinearImage truth, Func<int, bool> within)
    {
        LinearImage levelled = LinearImage.From(c =>
        {
            float gain = Quantile.Median([.. Enumerable.Range(0, truth.Red.Area).Select(i => (truth[c].Data[i] + 1e-3f) / (result[c].Data[i] + 1e-3f))]);
            return result[c].Map(value => gain * value);
        });
        return Enumerable.Range(0, truth.Red.Area).Where(within).Average(i => Vector3.Distance(Lab.At(levelled, i), Lab.At(truth, i)));
    }

    public Relit Relight(LinearImage image, Homography? sourceToCanvas = null, RelightOptions? options = null) => Relit.Of(image, Backdrop, sourceToCanvas, options);
}

internal sealed record Relit(LinearImage Clean, Plane Mask, Plane Change, LightFit Lights, float Altered)
{
    public long[] LookAlikes { get; private init; } = [];

    public static Relit Of(LinearImage image, Backdrop backdrop, Homography? sourceToCanvas = null, RelightOptions? options = null)
    {
        using var source = Raster.From(image);
        using var lit = LitFrame.Of(source, sourceToCanvas ?? Homography.Identity, backdrop, options ?? new(), Cores.One);
        using Raster clean = lit.Clean(), mask = lit.Mask(), change = lit.Change();
        return new(clean.ToLinear(), mask.ToLinear().Red, change.ToLinear().Red.Map(Srgb.Encode), lit.Shadows.Lights, lit.Gain.AlteredShare(lit.Comparison.Ground))
        {
            LookAlikes = lit.LookAlikes,
        };
    }
}
