using System.Numerics;
using BenchmarkDotNet.Attributes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Relighting;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Benchmarks;

/// <summary>Each step of the default job on one thread, for a rendered frame of 1920 × 1080.</summary>
[MemoryDiagnoser]
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The buffers live as long as the process.")]
public class Kernels
{
    private const int Width = 1920, Height = 1080, Sample = 27, Renderings = 5;
    private static readonly Homography Shaken = Homography.Similarity(0.004, 1.001, Width / 2, Height / 2).Then(Homography.Translation(3.3, -2.6));

    private readonly FrameSample sample = new(Sample, Width, Height, Overlay.None);
    private readonly ushort[] reflectance = new ushort[3 * Width * Height];
    private readonly byte[] file;
    private readonly Raster source;
    private readonly ScreenedSample screened;
    private readonly Opponent anchor;
    private readonly Backdrop backdrop;
    private readonly LitFrame lit;

    public Kernels()
    {
        var scene = new Scene(new() { Width = Width, Height = Height });
        Raster[] day = [.. Enumerable.Range(0, Renderings).Select(i =>
            Raster.From(scene.Render(new() { Time = new DateTime(2024, 9, 10, 8 + (2 * i), 0, 0), People = 6, Vehicles = 2, Noise = 0.008f }).Image))];
        for (int i = 0; i < Sample; i++)
        {
            sample.Put(i, day[i % Renderings], Shaken);
        }

        screened = ScreenedSample.Of(sample.Cells, findsChange: true, Cores.One);
        (source, file, anchor) = (day[0], FrameCodec.EncodeJpeg(day[0], quality: 85), LightAnchor.Of(screened, Cores.One));
        MedianAndPoisson();
        var picture = CanvasFrame.From16Bit(reflectance, Width, Height);
        var cells = new Scenery(Opponent.Take(sample.Grid.Logs(picture, new Workspace())), screened.Sky, screened.Turnover);
        backdrop = new(picture, SampleStatistics.Of(sample.Grid, cells, sample.Overlay, Aim.Of(screened.Frames, cells, sample.Grid), []));
        lit = LitFrame.Of(source, Shaken, backdrop, new(), Cores.One);
    }

    [Benchmark]
    public void DecodeQuarter() => FrameCodec.Decode(file, shrink: 4).Dispose();

    [Benchmark]
    public void Decode() => FrameCodec.Decode(file).Dispose();

    [Benchmark]
    public void Warp() => CanvasFrame.Register(source, Shaken, Width, Height, Cores.One).Dispose();

    [Benchmark]
    public void WarpAndFindGain() => LitFrame.Of(source, Shaken, backdrop, new(), Cores.One).Dispose();

    [Benchmark]
    public void JudgeByNetwork()
    {
        using var workspace = new Workspace();
        LightNetwork.Relighting.Judge(lit.Comparison.Graded, backdrop.Scene, 0, workspace);
    }

    [Benchmark]
    public void ApplyGainAndEncode()
    {
        using var workspace = new Workspace();
        FrameCodec.EncodeJpeg(new GainRows(lit, workspace), default).Dispose();
    }

    [Benchmark]
    public byte[] DrawAndEncodeMask()
    {
        using Raster mask = lit.Mask();
        return FrameCodec.EncodePng(mask);
    }

    [Benchmark]
    public object Screen() => ScreenedSample.Of(sample.Cells, findsChange: true, Cores.One);

    [Benchmark]
    public object Anchor() => LightAnchor.Of(screened, Cores.One);

    [Benchmark]
    public void MedianAndPoisson() => Reconstruction.Solve(sample, screened, anchor, new Vector3(-2), reflectance, Cores.One);

    [Benchmark]
    public byte[] Statistics() => backdrop.Statistics.ToBytes();

    [Benchmark]
    public void EncodeReflectance() => FrameCodec.EncodePng16(reflectance, Width, Height).Dispose();
}
