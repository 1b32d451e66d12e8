using Evenlight.Algorithms.Pixels;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

/// <summary>Aligning and relighting through the public types alone.</summary>
public class LibraryTests
{
    private static readonly Scene Town = new(new SceneOptions { Width = 480, Height = 270, Span = 1.1 });

    [Fact]
    public void A_moved_frame_under_another_sun_is_put_back_and_another_scene_is_not()
    {
        var aligner = new FrameAligner(Town.Render(new() { Overcast = 1 }).Image);
        Homography move = Homography.Similarity(0.005, 1, 240, 135).Then(Homography.Translation(7.3, -4.6));

        AlignedFrame aligned = aligner.Align(Town.Render(RenderedDay.At(15) with { FrameToHome = move }).Image)!;

        (double x, double y) = Homography.FromRows([.. aligned.Homography]).Apply(100, 200);
        Assert.Equal(move.Apply(100, 200).X, x, tolerance: 0.1);
        Assert.Equal(move.Apply(100, 200).Y, y, tolerance: 0.1);
        Assert.Equal((0, 1), (aligned.Shown[2, 135], aligned.Shown[240, 135]));
        Assert.InRange(RenderedDay.Error(aligned.Image, Town.Render(RenderedDay.At(15)).Image, i => aligned.Shown.Data[i] > 0), 0, 2.5);
        Assert.Null(aligner.Align(new Scene(new SceneOptions { Width = 480, Height = 270, Seed = 77, Span = 3 }).Render(new()).Image));
    }

    [Fact]
    public void A_frame_outside_the_sample_loses_its_shadows_unless_they_are_to_be_kept()
    {
        var relighter = new FrameRelighter([.. Enumerable.Range(0, 11).Select(i => Town.Render(RenderedDay.At(7.75 + (0.8 * i)) with { Overcast = i % 4 / 3 }).Image)]);
        RenderedFrame truth = Town.Render(RenderedDay.At(9));
        LinearImage reflectance = relighter.Reflectance();

        (RelitFrame clean, RelitFrame kept) = (relighter.Relight(truth.Image), relighter.Relight(truth.Image, keepShadows: true));

        bool InShade(int i) => truth.ShadowMask.Data[i] > 0.9f;
        Assert.InRange(RenderedDay.Error(clean.Clean, reflectance, InShade), 0, RenderedDay.Error(kept.Clean, reflectance, InShade) / 3);
        Assert.InRange(Enumerable.Range(0, 480 * 270).Where(InShade).Average(i => clean.Shadow.Data[i]), 0.7, 1);
        Assert.InRange(clean.Altered, truth.ShadowMask.ShareAbove(0.5f) / 2, 1);
        Assert.InRange(kept.Altered, 0, clean.Altered / 5);
        Assert.Throws<ArgumentException>(() => relighter.Relight(new LinearImage(10, 10)));
        Assert.Throws<ArgumentException>(() => new FrameRelighter([truth.Image, truth.Image]));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(33, 2)]
    public void A_tiny_black_picture_fits_nothing_and_stays_black(int width, int height)
    {
        var black = new LinearImage(width, height);
        Assert.Null(new FrameAligner(black).Align(black));
        Assert.All(new FrameRelighter([.. Enumerable.Repeat(black, 5)]).Relight(black).Clean.Green.Pixels.ToArray(), light => Assert.InRange(light, 0, 0.001));
    }
}
