using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Algorithms.Survey;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

public sealed class RegistrationTests
{
    private const int Width = 320, Height = 240;
    private static readonly Scene Town = new(new SceneOptions { Span = 1.4, Oversampling = 2 });
    private static readonly Shot Dull = new() { Overcast = 1, Noise = 0.01f, Blur = 0.7f };
    private static readonly Plane Home = Town.Render(Dull).Image.Green;

    [Theory]
    [InlineData(0.3, -0.4, 0, 1)]
    [InlineData(7.5, 3.25, 0.8, 1)]
    [InlineData(-30, 14, 0, 1)]
    [InlineData(4, -9, -3, 1)]
    [InlineData(0, 0, 0, 1.1)]
    [InlineData(-12, 5, 2, 0.93)]
    public void A_planted_move_is_found_through_shadows_and_traffic(double x, double y, double degrees, double zoom)
    {
        Homography planted = Homography.Similarity(double.DegreesToRadians(degrees), zoom, Width / 2, Height / 2).Then(Homography.Translation(x, y));

        Assert.InRange(ErrorOf(planted), 0, 0.12);
    }

    [Fact]
    public void Perspective_is_fitted_where_there_is_some() =>
        Assert.InRange(ErrorOf(new Homography(1, 0.004, 2, 0, 1, -1, 4e-5, -2e-5, 1)), 0, 0.12);

    [Fact]
    public void Another_scene_does_not_fit() =>
        Assert.Null(PairRegistration.Align(Plane.From(Width, Height, (x, y) => Home[x, Height - 1 - y]), Home));

    [Fact]
    public void Pictures_of_any_size_without_texture_do_not_fit()
    {
        var random = new Random(1);
        for (int i = 0; i < 60; i++)
        {
            int limit = i % 2 == 0 ? 40 : 300;
            Plane Noise() =>
                Plane.From(random.Next(1, limit), random.Next(1, i % 3 == 0 ? 40 : limit), (_, _) => i % 5 == 0 ? 0 : random.NextSingle());
            Assert.Null(PairRegistration.Align(Noise(), Noise()));
        }
    }

    [Fact]
    public void An_overlay_that_outweighs_the_scene_does_not_pull_the_fit()
    {
        ReducedFrame Frame(int index, double shift) => ReducedFrame.From(Printed(Town.Render(Dull with
        {
            Time = Dull.Time.AddHours(index),
            Gain = new(0.6f + (0.15f * index)),
            FrameToHome = Homography.Translation(shift, 0),
        }).Image.Green));
        Reference reference = MedianReference.Build([.. Enumerable.Range(0, 5).Select(index => Frame(index, 0))], Cores.One).Reference;

        Assert.InRange(ErrorOf(Frame(2, 0.6), reference, Homography.Translation(0.6, 0)), 0, 0.1);
    }

    [Fact]
    public void An_ignored_region_does_not_pull_the_fit()
    {
        // Two thirds of the picture stay where they are, as a window frame would.
        Plane moved = Town.Render(Dull with { FrameToHome = Homography.Translation(3, 0) }).Image.Green;
        var frame = ReducedFrame.From(Plane.From(Width, Height, (x, y) => x < 210 ? Home[x, y] : moved[x, y]));
        Reference With(Plane? mask) => MedianReference.Build([ReducedFrame.From(Home)], Cores.One, ignore: mask).Reference;

        Assert.InRange(ErrorOf(frame, With(null), Homography.Translation(3, 0)), 2, 4);
        Assert.InRange(ErrorOf(frame, With(Plane.From(32, 24, (x, _) => x < 21 ? 1 : 0)), Homography.Translation(3, 0)), 0, 0.15);
    }

    [Fact]
    public void An_ignored_region_still_shows_tears()
    {
        Plane leftHalf = Plane.From(2, 1, (x, _) => 1 - x);
        byte[] stored = MedianReference.Build([ReducedFrame.From(Home)], Cores.One, ignore: leftHalf).Reference.ToBytes();
        Reference reference = Reference.FromBytes(stored, "a.ref");
        using var registration = new PatchRegistration(ReducedFrame.From(Plane.From(Width, Height, (x, y) => Home[(x + 220) % Width, y])));

        Assert.InRange(registration.FindTear(reference, registration.Align(reference))!.Value.Shift * Width, 96, 104);
    }

    [Fact]
    public void A_stored_reference_registers_as_before_and_damage_is_refused()
    {
        byte[] bytes = MedianReference.Build([ReducedFrame.From(Home)], Cores.One).Reference.ToBytes();

        Assert.InRange(ErrorOf(ReducedFrame.From(Home), Reference.FromBytes(bytes, "a.ref"), Homography.Identity), 0, 0.01);
        Assert.Contains("a.ref", Assert.Throws<InputException>(() => Reference.FromBytes(bytes[..^9], "a.ref")).Message);
        bytes[4]++;
        Assert.Contains("version", Assert.Throws<InputException>(() => Reference.FromBytes(bytes, "a.ref")).Message);
    }

    [Fact]
    public void Sharpness_follows_the_lens_and_not_the_contrast()
    {
        static Optics Of(Plane plane) => Optics.Of(ReducedFrame.From(plane));
        float usual = Of(Home).Sharpness;

        Assert.InRange(Of(Home.Map(value => 0.2f + (0.3f * value))).Sharpness / usual, 0.9, 1.1);
        Assert.InRange(Of(Blur.Gaussian(Home, 1.2f)).Sharpness / usual, 0, 0.8);
        Assert.InRange(Of(Town.Render(Dull with { Noise = 0.04f }).Image.Green).Noise / Of(Home).Noise, 2, 5);
    }

    /// <summary>A strip of the scene under a blank sky, with blocks of hard print on it.</summary>
    private static Plane Printed(Plane scene) => Plane.From(Width, Height, (x, y) =>
        y is >= 30 and < 70 && x < 240 ? ((x / 3 * 7) + (y / 3 * x / 5)) % 3 == 0 ? 1 : 0 : y < 190 ? scene[0, 0] : scene[x, y]);

    private static double ErrorOf(ReducedFrame frame, Reference reference, Homography planted)
    {
        using var registration = new PatchRegistration(frame);
        return Misalignment.Between(reference.PoseOf(frame.SourceToReduced, registration.Align(reference)), planted, Width, Height);
    }

    private static double ErrorOf(Homography planted)
    {
        Plane moved = Town.Render(Dull with { Overcast = 0, Vehicles = 4, People = 10, Gain = new(0.5f), FrameToHome = planted }).Image.Green;
        return Misalignment.Between(PairRegistration.Align(moved, Home)!.Value, planted, Width, Height);
    }
}
