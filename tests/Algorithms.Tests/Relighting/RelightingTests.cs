using System.Numerics;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Relighting;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

public class RelightingTests
{
    private static readonly Lazy<RenderedDay> UnderSky = new(() => new(new() { Width = 320, Height = 240, Sky = true }));

    private static RenderedDay Square => TownSquare.Day();

    [Theory]
    [InlineData(400, 8.4)]
    [InlineData(400, 12.1)]
    [InlineData(400, 16.2)]
    [InlineData(1000, 8.4)]
    [InlineData(1920, 16.2)]
    public void Shadows_go_and_passers_by_stay(int width, double hour)
    {
        RenderedDay day = TownSquare.Day(width);
        RenderedFrame frame = day.Scene.Render(RenderedDay.At(hour) with { People = 12, Clock = true });
        bool InShadow(int i) => frame.ShadowMask.Data[i] > 0.5f && frame.ObjectMask.Data[i] == 0;
        bool OnObject(int i) => frame.ObjectMask.Data[i] > 0.9f;

        (LinearImage clean, Plane mask, Plane change, LightFit lights, float altered) = day.Relight(frame.Image);

        Assert.InRange(RenderedDay.Error(clean, frame.ShadowFree, InShadow), 0, RenderedDay.Error(frame.Image, frame.ShadowFree, InShadow) / 3);
        Assert.InRange(RenderedDay.Error(clean, frame.ShadowFree, OnObject), 0, RenderedDay.Error(day.Reflectance, frame.ShadowFree, OnObject) / 3);
        Assert.InRange(Enumerable.Range(0, mask.Area).Where(InShadow).Average(i => mask.Data[i]), 0.8, 1);
        Assert.InRange(Enumerable.Range(0, mask.Area).Where(i => frame.ShadowMask.Data[i] == 0).Average(i => mask.Data[i]), 0, 0.08);
        Assert.True(lights.Shade.Y < lights.Sun.Y, "The shade is bluer than the sun.");
        Assert.InRange(change.Where(OnObject).Average(), 0.6, 1);
        Assert.InRange(change.Where(i => frame.ObjectMask.Data[i] == 0).Average(), 0, 0.15);
        Assert.InRange(altered, frame.ShadowMask.ShareAbove(0.5f) / 2, 1);
    }

    [Fact]
    public void An_overcast_frame_has_one_light_and_a_black_mask()
    {
        (_, Plane mask, _, LightFit lights, _) = Square.Relight(Square.Scene.Render(RenderedDay.At(11) with { Overcast = 1, Clock = true }).Image);

        Assert.Equal(lights.Sun, lights.Shade);
        Assert.Equal(0, mask.Pixels.ToArray().Max());
    }

    [Fact]
    public void Exposure_and_white_balance_do_not_reach_the_clean_frame()
    {
        LinearImage Clean(Vector3 gain) => Square.Relight(Square.Scene.Render(RenderedDay.At(10) with { Gain = gain, Clock = true }).Image).Clean;
        Assert.InRange(Lab.MeanError(Clean(new(0.5f, 0.55f, 0.65f)), Clean(new(1.1f, 1, 0.9f))), 0, 1.5);
    }

    [Fact]
    public void A_small_dark_figure_far_from_any_shadow_stays()
    {
        RenderedFrame frame = Square.Scene.Render(RenderedDay.At(12.1) with { People = 0, Vehicles = 0, Clock = true });
        Plane near = Blur.Gaussian(frame.ShadowMask, 9);
        int spot = Enumerable.Range(0, near.Area).Where(i => i % 400 is > 40 and < 360 && i / 400 is > 60 and < 230).MinBy(i => near.Data[i]);
        (int left, int top) = (spot % 400, spot / 400);
        LinearImage withFigure = LinearImage.From(c =>
            Plane.From(400, 260, (x, y) => x - left is >= 0 and < 2 && y - top is >= 0 and < 5 ? 0.3f * frame.Image[c][left, top] : frame.Image[c][x, y]));

        float kept = Square.Relight(withFigure).Clean.Green[left, top + 2] / Square.Relight(frame.Image).Clean.Green[left, top + 2];

        Assert.InRange(kept, 0.2, 0.5);
    }

    [Fact]
    public void Keeping_shadows_evens_the_exposure_and_removes_nothing()
    {
        RenderedFrame frame = Square.Scene.Render(RenderedDay.At(8.4) with { People = 30, Clock = true });
        LinearImage Kept(float gain) => Square.Relight(frame.Image.Repainted(i => frame.Image.At(i) * gain), options: new() { KeepsShadows = true }).Clean;
        LinearImage kept = Kept(1);
        double Edges(LinearImage image) => Enumerable.Range(0, image.Green.Area - 3)
            .Where(i => frame.ShadowMask.Data[i] > 0.9f && frame.ShadowMask.Data[i + 3] < 0.1f)
            .Average(i => Math.Log((image.Green.Data[i + 3] + 0.004) / (image.Green.Data[i] + 0.004)));

        Assert.InRange(Edges(kept) / Edges(frame.Image), 0.85, 1.1);
        Assert.InRange(TownSquare.Harm(frame.Image, kept, frame.ObjectMask), 0, 0.02);
        Assert.InRange(Lab.MeanError(kept, Kept(0.45f)), 0, 1.5);
    }

    [Theory]
    [InlineData(0.35f, 0.75f)]
    [InlineData(0.35f, 1.4f)]
    [InlineData(1, 1.4f)]
    public void The_sky_keeps_its_hue_whatever_colour_the_ground_needs(float exposure, float warmth)
    {
        Plane sky = UnderSky.Value.Backdrop.Scene.Sky, open = sky.Above(0.99f).Eroded(4);
        LinearImage plain = UnderSky.Value.Scene.Render(RenderedDay.At(11) with { Gain = new(exposure) }).Image;
        LinearImage image = plain.Repainted(i => plain.At(i) * Vector3.Lerp(new(warmth, 1, 1 / warmth), Vector3.One, sky.Data[i]));
        static double Warmth(LinearImage picture, Func<int, bool> within) => Math.Log(picture.Red.Where(within).Average() / picture.Blue.Where(within).Average());

        LinearImage clean = UnderSky.Value.Relight(image).Clean;

        Assert.Equal(Warmth(image, i => open.Data[i] > 0), Warmth(clean, i => open.Data[i] > 0), 0.05);
        Assert.Equal(Warmth(plain, i => sky.Data[i] == 0), Warmth(clean, i => sky.Data[i] == 0), 0.2);
    }

    [Fact]
    public void A_well_lit_frame_hardly_changes_outside_its_shadows_and_a_dull_one_becomes_as_bright()
    {
        Shot good = RenderedDay.At(12.1) with { Gain = new(1.1f), Clock = true };
        RenderedFrame frame = Square.Scene.Render(good);
        Plane near = frame.ShadowMask.Above(0.01f).Dilated(3);
        double Lightness(LinearImage image) => Enumerable.Range(400 * 20, 400 * 240).Where(i => near.Data[i] == 0).Average(i => Lab.At(image, i).X);

        Assert.Equal(Lightness(frame.Image), Lightness(Square.Relight(frame.Image).Clean), 3.0);
        Assert.Equal(Lightness(frame.Image), Lightness(Square.Relight(Square.Scene.Render(good with { Overcast = 1, Gain = new(0.5f) }).Image).Clean), 3.0);
    }

    [Fact]
    public void The_illumination_times_the_clean_frame_is_the_frame()
    {
        RenderedDay day = TownSquare.Day(1000);
        using var source = Raster.From(day.Scene.Render(RenderedDay.At(8.4) with { Clock = true }).Image);
        using var lit = LitFrame.Of(source, Homography.Identity, day.Backdrop, new(), Cores.One);
        (LinearImage clean, LinearImage card) = (lit.Clean().ToLinear(), lit.GreyCard().ToLinear());

        Assert.InRange(Lab.MeanError(clean.Repainted(i => clean.At(i) * card.At(i) / LightPictures.Neutral), source.ToLinear()), 0, 1);
        Assert.InRange(Lab.MeanError(clean, source.ToLinear()), 3, 100);
    }

    [Theory]
    [InlineData(0.5f)]
    [InlineData(1.8f)]
    public void A_clipped_sky_stays_white_whatever_the_ground_needs(float gain)
    {
        LinearImage image = UnderSky.Value.Scene.Render(RenderedDay.At(11) with { Gain = gain * new Vector3(0.8f, 1, 1.2f) }).Image;
        Plane sky = UnderSky.Value.Backdrop.Scene.Sky;
        LinearImage clean = UnderSky.Value.Relight(TownSquare.Painted(image, (x, y) => sky[x, y] > 0.5f, (_, _) => Vector3.One)).Clean;

        Assert.All(Enumerable.Range(0, 3), c => Assert.InRange(clean[c].Where(i => sky.Data[i] == 1).Min(), 0.98, 1));
    }

    [Fact]
    public void Only_a_real_sky_is_found_and_it_keeps_its_clouds()
    {
        Plane sky = UnderSky.Value.Backdrop.Scene.Sky;
        RenderedFrame frame = UnderSky.Value.Scene.Render(RenderedDay.At(13.3));
        int[] inSky = [.. Enumerable.Range(0, sky.Area).Where(i => sky.Data[i] > 0.99f)];
        double Clouds(LinearImage image) => MathNet.Numerics.Statistics.Statistics.StandardDeviation(inSky.Select(i => Math.Log(image.Red.Data[i])));

        Assert.Equal(0, Square.Backdrop.Scene.Sky.ShareAbove(0));
        Assert.InRange(inSky.Length, sky.Area / 50, sky.Area / 2);

        // White clouds stay white while the blue between them is dimmed with the ground.
        Assert.InRange(Clouds(UnderSky.Value.Relight(frame.Image).Clean) / Clouds(frame.Image), 0.8, 1.6);
    }

    [Fact]
    public void A_border_that_the_camera_lost_comes_from_the_reflectance()
    {
        Homography moved = Homography.Translation(20, 0);
        LinearImage clean = Square.Relight(Square.Scene.Render(RenderedDay.At(9) with { FrameToHome = moved }).Image, moved).Clean;

        Assert.InRange(RenderedDay.Error(clean, Square.Reflectance, i => i % 400 < 19 && i / 400 > 20), 0, 3);
    }

    [Fact]
    public void A_full_fade_gives_the_light_of_the_previous_subsequence()
    {
        Backdrop backdrop = Square.Backdrop;
        LinearImage image = Square.Scene.Render(RenderedDay.At(10)).Image;
        LogImage darker = LogImage.From(c => backdrop.Statistics.Tone[c].Map(log => log - 0.3f));
        float Mean(float share) => Square.Relight(image, options: new() { Fade = (darker, share) }).Clean.Green.Pixels.ToArray().Average();

        Assert.Equal(-0.3, Math.Log(Mean(1) / Mean(0)), 0.03);
    }

    /// <summary>Pooled buffers hold whatever was in them before, so a kernel that reads beyond its plane would differ here.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 40)]
    [InlineData(37, 2)]
    [InlineData(67, 45)]
    [InlineData(1001, 19)]
    [InlineData(13, 1601)]
    [InlineData(3301, 25)]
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

            Backdrop backdrop = RenderedDay.Reconstruct(
                [.. Enumerable.Range(0, 5).Select(_ => Noise())], i => Homography.Translation(0.7 * i, -0.2 * i), [.. Enumerable.Range(0, 4).Select(_ => Noise().ToLinear())]);
            using Raster source = Noise();
            Homography pose = Homography.Similarity(0.02, 1.01, 0, 0);
            var options = new RelightOptions { OtherDays = backdrop.Statistics.Thumbnails, Fade = (backdrop.Statistics.Tone, 1), Diagnostics = new() };
            using LitFrame lit = LitFrame.Of(source, pose, backdrop, options, Cores.One), kept = LitFrame.Of(source, pose, backdrop, new() { KeepsShadows = true }, Cores.One);
            Assert.All(lit.Gain.Clean.Brightness.Pixels.ToArray(), gain => Assert.True(float.IsFinite(gain)));
            Raster[] pictures = [lit.Clean(), kept.Clean(), lit.Mask(), lit.Change(), lit.GreyCard(), options.Diagnostics.Sheet(lit, source)];
            return [.. pictures.SelectMany(picture => picture.Pixels.ToArray())];
        }

        Assert.Equal(Run(float.NaN), Run(-1e30f));
    }

    /// <summary>Fills the pool with buffers of every size up to a few planes, all holding one value.</summary>
    private static void Soil(float value, int area)
    {
        List<float[]> buffers = [];
        for (int length = 1; length < (16 * area) + 16384; length += Math.Max(1000, length / 16))
        {
            buffers.AddRange(Enumerable.Range(0, 30).Select(_ => BufferPool.Rent<float>(length)));
        }

        buffers.ForEach(buffer => Array.Fill(buffer, value));
        buffers.ForEach(BufferPool.Return);
    }
}
