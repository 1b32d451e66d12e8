using System.Numerics;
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
    public RenderedDay(Scene scene, Func<Scene, int, Shot, LinearImage?> record, Func<int, Homography?>? poseOf = null)
    {
        Scene = scene;
        Shot ShotOf(int i) => At(7.75 + (0.75 * i)) with { Overcast = i % 5 == 2 ? 1 : 0, Gain = new(0.8f + (0.1f * (i % 4))) };
        Raster[] frames = [.. Enumerable.Range(0, Frames).Select(i => record(scene, i, ShotOf(i))).OfType<LinearImage>().Select(Raster.From)];
        Backdrop = Reconstruct(frames, i => poseOf?.Invoke(i) ?? Homography.Identity);
    }

    public Scene Scene { get; }

    public Backdrop Backdrop { get; }

    public LinearImage Reflectance => Backdrop.Picture.ToRaster().ToLinear();

    public static Shot At(double hour) => new() { Time = new DateTime(2024, 9, 10).AddHours(hour), People = 5, Vehicles = 2, Noise = 0.006f };

    public static Backdrop Reconstruct(Raster[] frames, Func<int, Homography> poseOf)
    {
        (int width, int height) = (frames[0].Width, frames[0].Height);
        using var sample = new FrameSample(frames.Length, width, height, Overlay.Of([.. frames.Select(frame => ReducedFrame.From(frame.ToLinear().Green))]));
        Cores.All.For(frames.Length, i => sample.Put(i, frames[i], poseOf(i)));
        var rgb = new ushort[3 * width * height];
        ScreenedSample screened = ScreenedSample.Of(sample.Cells, findsChange: true, Cores.All);
        Reconstruction.Solve(sample, screened, LightAnchor.Of(screened, Cores.All), new Vector3(-1.9f), rgb, Cores.All);
        var picture = CanvasFrame.From16Bit(rgb, width, height);
        return new(picture, SampleStatistics.FromBytes(SampleStatistics.Of(picture, screened.Sky, screened.Turnover, sample.Overlay).ToBytes()));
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

    public Relit Relight(LinearImage image, Homography? sourceToCanvas = null, LogImage? tone = null, bool keepsShadows = false)
    {
        using var workspace = new Workspace();
        using var source = Raster.From(image);
        using var frame = CanvasFrame.Register(source, sourceToCanvas ?? Homography.Identity, image.Width, image.Height, Cores.One);
        using var print = new Print(source, frame, Backdrop.Overlay);
        Illumination light = LightDetection.Of(frame, Backdrop, workspace);
        light = keepsShadows ? light.KeepingShadows(Backdrop, workspace) : light;
        using Raster clean = Relighting.Clean(frame, print, Backdrop, light, tone);
        using Raster mask = LightPictures.Mask(Backdrop.Grid, light), change = LightPictures.Change(Backdrop.Grid, light);
        return new(clean.ToLinear(), mask.ToLinear().Red, change.ToLinear().Red.Map(Srgb.Encode), light.Shadows.Lights, light.AlteredShare(Backdrop));
    }
}

internal sealed record Relit(LinearImage Clean, Plane Mask, Plane Change, LightFit Lights, float Altered);
