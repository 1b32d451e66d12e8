using System.Numerics;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;

namespace Evenlight.Algorithms.Tests;

public class AimTests
{
    private static readonly Grid Cells = Grid.For(320, 192).Coarser;

    [Fact]
    public void A_place_that_the_sun_does_not_brighten_is_aimed_at_the_brightness_that_it_has()
    {
        Opponent scene = Textured(new(-1.6f, 0.3f, 0), span: 1.6f);

        Opponent lift = LiftOf(scene, n => Lit(scene, (x, _) => n % 3 == 0 && x >= 50 ? 0.4f : 0));

        Assert.Equal(0, lift.Brightness.Where(i => i % Cells.Width < 30).Average(), 0.06);
        Assert.Equal(0.4, lift.Brightness.Where(i => i % Cells.Width > 70).Average(), 0.06);
    }

    [Fact]
    public void Frames_that_are_bright_with_haze_are_no_good_frames()
    {
        Opponent scene = Textured(new(-1.8f, 0.3f, 0), span: 2.4f);

        Opponent lift = LiftOf(scene, n => Lit(scene, (x, y) => n % 4 == 0 ? -0.6f * (scene.Brightness[x, y] + 0.8f) : 0));

        Assert.Equal(0, lift.Brightness.Where(_ => true).Average(), 0.15);
    }

    [Fact]
    public void Nor_are_overexposed_frames()
    {
        Opponent scene = Textured(new(-1.5f, 0.3f, 0), span: 2);

        Assert.Equal(0, LiftOf(scene, n => Lit(scene, (_, _) => n % 4 == 0 ? 0.9f : 0)).Brightness.Where(_ => true).Average(), 0.05);
    }

    [Fact]
    public void A_blue_sky_is_found_though_it_never_changes()
    {
        Opponent ground = Textured(new(-2, 0.6f, 0), span: 2);
        Plane all = ground.Tint.Map(_ => 1);
        Opponent scene = Opponent.From(axis => Plane.From(Cells.Width, Cells.Height, (x, y) => y < 40 ? new Vector3(-1.4f, -0.9f, 0)[axis] : ground[axis][x, y]));

        Plane sky = SkyDetection.Find(scene, [.. Enumerable.Repeat(new SampleCells(scene, all, all), 5)]);

        Assert.Equal((1, 0), (sky[80, 20], sky[80, 70]));
    }

    [Theory]
    [InlineData(0, 0.6)]
    [InlineData(0.6f, 0)]
    public void Snow_that_the_camera_always_exposes_as_grey_is_lifted_and_a_dark_forest_is_not(float tint, double expected)
    {
        Opponent scene = Textured(new(-2.2f, 0, tint), span: 0.8f);

        Assert.Equal(expected, LiftOf(scene, _ => scene).Brightness.Where(_ => true).Average(), 0.05);
    }

    private static Opponent Textured(Vector3 middle, float span)
    {
        var random = new Random(4);
        return Opponent.From(axis => Plane.From(Cells.Width, Cells.Height, (_, _) => middle[axis] + (axis == 0 ? span * (random.NextSingle() - 0.5f) : 0)));
    }

    private static Opponent Lit(Opponent scene, Func<int, int, float> light) =>
        scene with { Brightness = Plane.From(Cells.Width, Cells.Height, (x, y) => scene.Brightness[x, y] + light(x, y)) };

    private static Opponent LiftOf(Opponent scene, Func<int, Opponent> frameAt)
    {
        Plane none = new(Cells.Width, Cells.Height), all = none.Map(_ => 1);
        Aim aim = Aim.Of([.. Enumerable.Range(0, 12).Select(n => new SampleCells(frameAt(n), all, all))], new Scenery(scene, none, none), Cells);
        return aim.Apply(scene, Cells, new Workspace()).Less(scene, new Workspace());
    }
}
