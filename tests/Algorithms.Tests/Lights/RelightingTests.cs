using System.Numerics;

namespace Evenlight.Algorithms.Tests;

public class RelightingTests
{
    private static readonly Lazy<RenderedDay> Square = new(() => new(new() { Width = 400, Height = 260 }, (_, shot) => shot with { Clock = true }));
    private static readonly Lazy<RenderedDay> UnderSky = new(() => new(new() { Width = 320, Height = 240, Sky = true }));

    [Theory]
    [InlineData(8.4)]
    [InlineData(12.1)]
    [InlineData(16.2)]
    public void Shadows_go_and_passers_by_stay(double hour)
    {
        RenderedFrame frame = Square.Value.Scene.Render(RenderedDay.At(hour) with { People = 12, Clock = true });
        bool InShadow(int i) => frame.ShadowMask.Data[i] > 0.5f && frame.ObjectMask.Data[i] == 0;
        bool OnObject(int i) => frame.ObjectMask.Data[i] > 0.9f;
        using Raster background = Square.Value.Backdrop.Picture.ToRaster();

        (LinearImage clean, Plane mask, LightFit lights) = Square.Value.Relight(frame.Image);

        Assert.InRange(RenderedDay.Error(clean, frame.ShadowFree, InShadow), 0, RenderedDay.Error(frame.Image, frame.ShadowFree, InShadow) / 3);
        Assert.InRange(RenderedDay.Error(clean, frame.ShadowFree, OnObject), 0, RenderedDay.Error(background.ToLinear(), frame.ShadowFree, OnObject) / 2);
        Assert.InRange(Enumerable.Range(0, mask.Area).Where(InShadow).Average(i => mask.Data[i]), 0.8, 1);
        Assert.InRange(Enumerable.Range(0, mask.Area).Where(i => frame.ShadowMask.Data[i] == 0).Average(i => mask.Data[i]), 0, 0.08);
        Assert.True(lights.Shade.Y < lights.Sun.Y, "The shade is bluer than the sun.");
    }

    [Fact]
    public void An_overcast_frame_has_one_light_and_a_black_mask()
    {
        (_, Plane mask, LightFit lights) = Square.Value.Relight(Square.Value.Scene.Render(RenderedDay.At(11) with { Overcast = 1, Clock = true }).Image);

        Assert.Equal(lights.Sun, lights.Shade);
        Assert.Equal(0, mask.Pixels.ToArray().Max());
    }

    [Fact]
    public void Exposure_and_white_balance_do_not_reach_the_clean_frame()
    {
        LinearImage Clean(Vector3 gain) => Square.Value.Relight(Square.Value.Scene.Render(RenderedDay.At(10) with { Gain = gain, Clock = true }).Image).Clean;
        Assert.InRange(Lab.MeanError(Clean(new(0.5f, 0.55f, 0.65f)), Clean(new(1.1f, 1, 0.9f))), 0, 1.5);
    }

    [Fact]
    public void A_small_dark_figure_far_from_any_shadow_stays()
    {
        RenderedFrame frame = Square.Value.Scene.Render(RenderedDay.At(12.1) with { People = 0, Vehicles = 0, Clock = true });
        Plane near = Blur.Gaussian(frame.ShadowMask, 9);
        int spot = Enumerable.Range(0, near.Area).Where(i => i % 400 is > 40 and < 360 && i / 400 is > 60 and < 230).MinBy(i => near.Data[i]);
        (int left, int top) = (spot % 400, spot / 400);
        LinearImage withFigure = LinearImage.From(c =>
            Plane.From(400, 260, (x, y) => x - left is >= 0 and < 2 && y - top is >= 0 and < 5 ? 0.3f * frame.Image[c][left, top] : frame.Image[c][x, y]));

        float kept = Square.Value.Relight(withFigure).Clean.Green[left, top + 2] / Square.Value.Relight(frame.Image).Clean.Green[left, top + 2];

        Assert.InRange(kept, 0.2, 0.5);
    }

    [Fact]
    public void The_clock_shows_its_own_digits()
    {
        RenderedFrame frame = Square.Value.Scene.Render(RenderedDay.At(9.47) with { Clock = true });
        LinearImage clean = Square.Value.Relight(frame.Image).Clean;
        int[] banner = [.. Enumerable.Range(0, 400 * 10).Where(i => i % 400 < 70)];

        Assert.All(banner.Where(i => frame.Image.Green.Data[i] > 0.6f), i => Assert.InRange(clean.Green.Data[i], 0.3, 1));
        Assert.All(banner.Where(i => frame.Image.Green.Data[i] < 0.02f), i => Assert.InRange(clean.Green.Data[i], 0, 0.1));
        Assert.Contains(banner, i => frame.Image.Green.Data[i] > 0.6f);
    }

    [Fact]
    public void Only_a_real_sky_is_found_and_it_keeps_its_clouds()
    {
        SkyMatte sky = UnderSky.Value.Backdrop.Sky;
        RenderedFrame frame = UnderSky.Value.Scene.Render(RenderedDay.At(13.3));
        int[] inSky = [.. Enumerable.Range(0, sky.Cells.Area).Where(i => sky.Cells.Data[i] > 0.99f)];
        double Clouds(LinearImage image) => MathNet.Numerics.Statistics.Statistics.StandardDeviation(inSky.Select(i => Math.Log(image.Red.Data[i])));

        Assert.Equal(0, Square.Value.Backdrop.Sky.Rows);
        Assert.InRange(inSky.Length, sky.Cells.Area / 50, sky.Cells.Area / 2);
        Assert.InRange(Clouds(UnderSky.Value.Relight(frame.Image).Clean) / Clouds(frame.Image), 0.8, 1.4);
    }

    [Fact]
    public void A_border_that_the_camera_lost_comes_from_the_reflectance()
    {
        Homography moved = Homography.Translation(20, 0);
        LinearImage clean = Square.Value.Relight(Square.Value.Scene.Render(RenderedDay.At(9) with { FrameToHome = moved }).Image, moved).Clean;
        using Raster reflectance = Square.Value.Backdrop.Picture.ToRaster();
        Plane expected = reflectance.ToLinear().Green;

        Assert.All(Enumerable.Range(0, 260), y => Assert.Equal(expected.Row(y)[..19].ToArray(), clean.Green.Row(y)[..19].ToArray()));
    }

    [Fact]
    public void A_full_fade_gives_the_light_of_the_previous_subsequence()
    {
        Backdrop backdrop = Square.Value.Backdrop;
        LinearImage image = Square.Value.Scene.Render(RenderedDay.At(10)).Image;
        LogImage darker = LogImage.From(c => backdrop.Tone[c].Map(log => log - 0.3f));
        float Mean(LogImage? tone) => Square.Value.Relight(image, tone: tone).Clean.Green.Pixels.ToArray().Average();

        Assert.Equal(-0.3, Math.Log(Mean(backdrop.ToneTowards(darker, 1)) / Mean(null)), 0.01);
    }

    /// <summary>Pooled buffers hold whatever was in them before, so a kernel that reads beyond its plane would differ here.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 40)]
    [InlineData(37, 2)]
    [InlineData(67, 45)]
    [InlineData(1001, 19)]
    public void Any_size_works_and_stale_buffers_change_nothing(int width, int height)
    {
        byte[] Run(float stale)
        {
            Soil(stale, width * height);
            var random = new Random(width);
            Raster Noise()
            {
                var raster = new Raster(width, height);
                random.NextBytes(raster.Pixels);
                return raster;
            }

            using var workspace = new Workspace();
            using var sample = new FrameSample(5, width, height);
            for (int i = 0; i < sample.Count; i++)
            {
                sample.Put(i, Noise(), Homography.Translation(random.NextDouble() * 3, -random.NextDouble()));
            }

            var rgb = new ushort[3 * width * height];
            Reconstruction.Solve(sample, LightAnchor.Of(sample.Cells, Cores.One), new Vector3(-2), rgb, Cores.One);
            byte[] statistics = SampleStatistics.Of(sample, rgb).ToBytes();
            var backdrop = new Backdrop(rgb, width, height, SampleStatistics.FromBytes(statistics));
            using var frame = CanvasFrame.Register(Noise(), Homography.Similarity(0.02, 1.01, 0, 0), width, height, Cores.One);
            Illumination light = LightDetection.Of(frame, backdrop, workspace);
            Assert.All(light.Gain.Brightness.Pixels.ToArray(), gain => Assert.True(float.IsFinite(gain)));
            return [.. statistics, .. Relighting.Clean(frame, backdrop, light, null).Pixels, .. LightPictures.Mask(backdrop.Grid, light).Pixels];
        }

        Assert.Equal(Run(float.NaN), Run(-1e30f));
    }

    /// <summary>Fills the pool with buffers of every size up to a few planes, all holding one value.</summary>
    private static void Soil(float value, int area)
    {
        List<float[]> buffers = [];
        for (int length = 1; length < (4 * area) + 4096; length += Math.Max(1000, length / 16))
        {
            buffers.AddRange(Enumerable.Range(0, 30).Select(_ => BufferPool.Rent<float>(length)));
        }

        buffers.ForEach(buffer => Array.Fill(buffer, value));
        buffers.ForEach(BufferPool.Return);
    }
}
