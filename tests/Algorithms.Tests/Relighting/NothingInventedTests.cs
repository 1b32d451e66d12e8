using System.Numerics;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Relighting;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Algorithms.Survey;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

/// <summary>The reflectance is evidence, never content; and odd frames in its sample spoil no others.</summary>
public class NothingInventedTests
{
    private static RenderedDay Square => TownSquare.Day();

    private static bool InBox(int x, int y) => x is >= 120 and < 280 && y is >= 100 and < 200;

    private static LinearImage Fogged(LinearImage image) => image.Repainted(i => Vector3.Lerp(image.At(i), new(0.5f), 0.97f));

    [Theory]
    [InlineData(0)]
    [InlineData(0.2f)]
    [InlineData(1)]
    public void A_blank_box_stays_blank(float grey)
    {
        LinearImage boxed = TownSquare.Painted(Square.Scene.Render(RenderedDay.At(10) with { Clock = true }).Image, InBox, (_, _) => new(grey));

        float[] codes = [.. Square.Relight(boxed).Clean.Green.Where(i => InBox((i % 400) - 6, (i / 400) - 6) && InBox((i % 400) + 6, (i / 400) + 6))
            .Select(value => MathF.Round(255 * Srgb.Encode(value)))];

        Assert.InRange(codes.Max() - codes.Min(), 0, 25);
        Assert.InRange(codes.Average(), (255 * Srgb.Encode(grey)) - (grey == 1 ? 15 : 35), (255 * Srgb.Encode(grey)) + 15);
    }

    [Fact]
    public void A_wall_that_the_evening_sun_has_blown_in_red_is_not_darkened()
    {
        LinearImage sunlit = TownSquare.Painted(
            Square.Scene.Render(RenderedDay.At(12) with { Overcast = 1, Clock = true }).Image, (_, y) => y > 215, (_, colour) => Vector3.Min(colour * new Vector3(6, 2.4f, 1.2f), Vector3.One));
        static double Lightness(LinearImage image) => Enumerable.Range(400 * 235, 400 * 20).Average(i => Lab.At(image, i).X);

        Assert.InRange(Lightness(Square.Relight(sunlit).Clean) - Lightness(sunlit), -3, 10);
    }

    [Fact]
    public void Fog_hides_what_it_hid()
    {
        LinearImage fog = Fogged(Square.Scene.Render(RenderedDay.At(10) with { Overcast = 1 }).Image);
        static double Detail(LinearImage image) =>
            Enumerable.Range(400 * 30, 400 * 220).Average(i => Math.Abs(Math.Log(image.Green.Data[i + 400] / image.Green.Data[i])));

        Assert.InRange(Detail(Square.Relight(fog).Clean), 0, 2 * Detail(Raster.From(fog).ToLinear()));
    }

    [Fact]
    public void A_bank_of_fog_takes_neither_the_darkness_nor_the_colour_of_what_it_hides()
    {
        LinearImage Frame(double hour) => TownSquare.Painted(
            Square.Scene.Render(RenderedDay.At(hour) with { Overcast = 1 }).Image, (_, y) => y < 130, (_, colour) => colour * new Vector3(0.3f, 0.6f, 0.2f));
        LinearImage Foggy(double hour) => TownSquare.Painted(Frame(hour), (_, y) => y < 130, (_, colour) => Vector3.Lerp(colour, new(0.45f), 0.85f));
        Backdrop backdrop = RenderedDay.Reconstruct(
            [.. Enumerable.Range(0, 9).Select(i => Raster.From(Frame(8 + i)))], _ => Homography.Identity, Foggy(11), Foggy(12), Foggy(13));
        LinearImage fog = Foggy(12.5), clean = Relit.Of(fog, backdrop, options: new() { OtherDays = backdrop.Statistics.Thumbnails }).Clean;

        Assert.InRange(Enumerable.Range(400 * 30, 400 * 50).Average(i => Vector3.Distance(Lab.At(fog, i), Lab.At(clean, i))), 0, 8);
    }

    [Fact]
    public void The_border_that_a_moved_camera_lost_in_fog_is_fog_too()
    {
        Homography moved = Homography.Translation(20, 0);
        Plane green = Square.Relight(Fogged(Square.Scene.Render(RenderedDay.At(10) with { Overcast = 1, FrameToHome = moved }).Image), moved).Clean.Green;

        float[] codes = [.. green.Where(i => i % 400 < 19 && i / 400 > 40).Select(light => 255 * Srgb.Encode(light))];
        Assert.InRange(codes.Max() - codes.Min(), 0, 25);
    }

    [Fact]
    public void A_look_is_not_fitted_between_a_storm_and_sunshine()
    {
        LinearImage sunny = Square.Reflectance;
        LinearImage stormy = sunny.Repainted(i => sunny.At(i) * MathF.Exp(1.2f * MathF.Sin(i % 400 / 40f)));

        Assert.Null(LookFilter.Matching(sunny, stormy));
        Assert.NotNull(LookFilter.Matching(sunny, sunny.Repainted(i => sunny.At(i) * new Vector3(1.4f, 1, 0.5f))));
    }

    [Fact]
    public void A_snowstorm_is_not_darkened_back_to_the_bare_ground()
    {
        var day = new RenderedDay(new() { Width = 400, Height = 260, Sky = true });
        LinearImage overcast = day.Scene.Render(RenderedDay.At(12) with { Overcast = 1 }).Image;
        LinearImage storm = overcast.Repainted(i => Vector3.Lerp(overcast.At(i), new(0.75f), 0.7f));

        LinearImage clean = day.Relight(storm).Clean;

        double Kept(float sky) => Enumerable.Range(0, 400 * 260).Where(i => day.Backdrop.Scene.Sky.Data[i] == sky).Average(i => clean.Green.Data[i] / storm.Green.Data[i]);

        Assert.InRange(Kept(sky: 0) / Kept(sky: 1), 0.48, 1.1);
    }

    [Fact]
    public void The_guess_in_a_place_with_no_usual_look_gives_way_to_the_light_around_it()
    {
        static Plane Roof(float inside, float outside) => Plane.From(96, 64, (x, y) => x is >= 30 and < 60 && y >= 30 ? inside : outside);
        Opponent light = Opponent.From(_ => Roof(-0.8f, 0.1f));
        var verdict = new Verdict(Trust: Roof(0, 1), Roof(0, 0), Roof(0, 0), light, Change: Roof(1, 0));

        UnsettledPlaces.In(turnover: Roof(0.6f, 0))!.Bridge(light, new(light, Roof(1, 1), Roof(1, 1), default, light, verdict));

        Assert.Equal(0.1f, light.Brightness[45, 63], tolerance: 0.02f);
        Assert.Null(UnsettledPlaces.In(Roof(0.2f, 0)));
    }

    [Fact]
    public void The_fine_layer_is_withdrawn_where_it_would_draw_an_edge_on_a_plain_wall()
    {
        Opponent wall = Opponent.From(axis => Plane.From(96, 64, (x, _) => axis == 0 ? (x < 24 ? -3.5f : -2) : 0));
        Opponent wanted = Opponent.From(axis => Plane.From(96, 64, (x, _) => axis == 0 ? (x < 24 ? 1.5f : x < 72 ? 0 : -0.6f) : 0));
        Plane share = Plane.From(96, 64, (_, _) => 1);

        NewEdges.Withdraw(share, wall, Opponent.From(_ => new(96, 64)), wanted);

        Assert.Equal((1, 0), (share[24, 32], share[72, 32]));
    }

    [Fact]
    public void A_van_that_only_the_reflectance_holds_is_not_painted_in_though_every_look_alike_lacks_it_too()
    {
        static bool InVan(int x, int y) => x is >= 180 and < 220 && y is >= 150 and < 170;
        static RenderedFrame Rendered(double hour) => Square.Scene.Render(RenderedDay.At(hour) with { People = 0, Vehicles = 0 });
        static LinearImage Frame(double hour) => Rendered(hour).Image;
        Backdrop backdrop = RenderedDay.Reconstruct(
            [.. Enumerable.Range(0, 9).Select(i => Raster.From(TownSquare.Painted(Frame(8 + i), InVan, (_, _) => new(0.02f))))],
            _ => Homography.Identity, Frame(12.4), Frame(12.5), Frame(12.6));
        double Contrast(LinearImage image) => image.Green.Where(i => InVan(i % 400, i / 400)).Average() / image.Green.Where(i => InVan(i % 400, (i / 400) + 24)).Average();

        Relit relit = Relit.Of(Frame(12.5), backdrop, options: new() { OtherDays = backdrop.Statistics.Thumbnails });

        Assert.Equal(3, relit.LookAlikes.Length);
        Assert.InRange(Contrast(relit.Clean) / Contrast(Rendered(12.5).ShadowFree), 0.7, 1.5);
    }

    [Theory]
    [InlineData("fog")]
    [InlineData("privacy box")]
    [InlineData("snow")]
    [InlineData("frozen")]
    public void Odd_frames_in_the_sample_spoil_no_other(string oddity)
    {
        LinearImage? Odd(Scene scene, int i, Shot shot) => (oddity, i) switch
        {
            ("fog", >= 8 and < 12) => Fogged(scene.Render(shot).Image),
            ("privacy box", >= 9) => TownSquare.Painted(scene.Render(shot).Image, InBox, (_, _) => new(0.6f)),
            ("snow", 0 or 1 or 5 or 6) => scene.Render(shot with { Snow = 0.6f, Overcast = 1 }).Image,
            ("frozen", >= 3 and < 10) => scene.Render(RenderedDay.At(9.1) with { People = 40 }).Image,
            _ => null,
        };
        Vector3 level = FrameLevel.Of(Square.Backdrop.Picture.ToRaster());
        var day = new RenderedDay(Square.Scene, (scene, i, shot) => Odd(scene, i, shot) ?? scene.Render(shot).Image, level: level);
        var without = new RenderedDay(
            Square.Scene, (scene, i, shot) => Odd(scene, i, shot) is not { } odd ? scene.Render(shot).Image : (oddity, i) is ("frozen", 3) ? odd : null, level: level);
        RenderedFrame frame = Square.Scene.Render(RenderedDay.At(13.1));
        double Error(RenderedDay from, Func<int, bool> within) => RenderedDay.Error(from.Relight(frame.Image).Clean, frame.ShadowFree, within);

        Assert.All(
            (Func<int, bool>[])[i => i / 400 > 20, i => InBox(i % 400, i / 400)], within => Assert.InRange(Error(day, within), 0, Error(without, within) + 1));
        Assert.InRange(Lab.MeanError(day.Reflectance, without.Reflectance), 0, 4);
    }
}
