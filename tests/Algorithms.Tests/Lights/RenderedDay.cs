using System.Numerics;

namespace Evenlight.Algorithms.Tests;

/// <summary>A rendered day on a fixed camera, and the backdrop that is reconstructed from it.</summary>
internal sealed class RenderedDay
{
    private const int Frames = 13;

    public RenderedDay(SceneOptions options, Func<int, Shot, Shot>? adjust = null)
    {
        Scene = new(options);
        using var sample = new FrameSample(Frames, options.Width, options.Height);
        for (int i = 0; i < Frames; i++)
        {
            Shot shot = At(7.75 + (0.75 * i)) with { Overcast = i % 5 == 2 ? 1 : 0, Gain = new(0.8f + (0.1f * (i % 4))) };
            using var raster = Raster.From(Scene.Render(adjust?.Invoke(i, shot) ?? shot).Image);
            sample.Put(i, raster, Homography.Identity);
        }

        var rgb = new ushort[3 * options.Width * options.Height];
        Reconstruction.Solve(sample, LightAnchor.Of(sample.Cells, Cores.One), new Vector3(-1.9f), rgb, Cores.One);
        Backdrop = new(rgb, options.Width, options.Height, SampleStatistics.FromBytes(SampleStatistics.Of(sample, rgb).ToBytes()));
    }

    public Scene Scene { get; }

    public Backdrop Backdrop { get; }

    public static Shot At(double hour) => new() { Time = new DateTime(2024, 9, 10).AddHours(hour), People = 5, Vehicles = 2, Noise = 0.006f };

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

    public (LinearImage Clean, Plane Mask, LightFit Lights) Relight(LinearImage image, Homography? sourceToCanvas = null, LogImage? tone = null)
    {
        using var workspace = new Workspace();
        using var source = Raster.From(image);
        using var frame = CanvasFrame.Register(source, sourceToCanvas ?? Homography.Identity, image.Width, image.Height, Cores.One);
        Illumination light = LightDetection.Of(frame, Backdrop, workspace);
        using Raster clean = Relighting.Clean(frame, Backdrop, light, tone), mask = LightPictures.Mask(Backdrop.Grid, light);
        return (clean.ToLinear(), mask.ToLinear().Red, light.Lights);
    }
}
