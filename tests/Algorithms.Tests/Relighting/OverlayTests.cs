using System.Drawing;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

public class OverlayTests
{
    private static readonly Lazy<RenderedDay> Swaying = new(() => new(
        new() { Width = 640, Height = 400 }, (i, shot) => shot with { Clock = true, FrameToHome = Homography.Translation((i % 3) - 1, i % 2) }));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(2.4, -1.7)]
    [InlineData(-25, -12)]
    [InlineData(25, 30)]
    public void The_clock_stands_still_with_its_own_digits_and_is_there_once(double right, double down)
    {
        Shot shot = RenderedDay.At(9.47) with { FrameToHome = Homography.Translation(right, down) };
        LinearImage source = Swaying.Value.Scene.Render(shot with { Clock = true }).Image, bare = Swaying.Value.Scene.Render(shot).Image;
        bool OnBanner(int i) => source.At(i) != bare.At(i);

        LinearImage clean = Swaying.Value.Relight(source, shot.FrameToHome).Clean;

        int[] banner = [.. Enumerable.Range(0, clean.Green.Area).Where(OnBanner)];
        Expect.All(banner.Where(i => source.Green.Data[i] > 0.6f), i => Assert.InRange(clean.Green.Data[i], 0.3, 1));
        Expect.All(banner.Where(i => source.Green.Data[i] < 0.02f), i => Assert.InRange(clean.Green.Data[i], 0, 0.1));
        Assert.InRange(Enumerable.Range(0, 640 * 60).Count(i => !OnBanner(i) && clean.At(i).Length() < 0.03f), 0, banner.Length / 50);
    }

    [Fact]
    public void A_moved_frames_border_continues_its_own_sky_and_not_that_of_other_days()
    {
        const int Width = 640, Rows = 40;
        static LinearImage WithSky(LinearImage image, Func<int, int, float> codeAt) =>
            image.Repainted(i => i / Width < Rows ? new(Srgb.Decode(codeAt(i % Width, i / Width) / 255)) : image.At(i));

        // In the sample the sky always brightens towards its top right corner.
        var day = new RenderedDay(
            new Scene(new() { Width = Width, Height = 400, Sky = true }),
            (scene, i, shot) => WithSky(scene.Render(shot).Image, (x, y) => 150 + (3 * i) + (1.5f * Math.Max(x - 600 - y, 0))));
        Shot shot = RenderedDay.At(9.47) with { FrameToHome = Homography.Translation(-30, 9) };

        Plane codes = day.Relight(WithSky(day.Scene.Render(shot).Image, (_, _) => 170), shot.FrameToHome).Clean.Green.Map(light => 255 * Srgb.Encode(light));

        Assert.All(Enumerable.Range(0, 20 * Width), i => Assert.Equal(codes[300, 20], codes.Data[i], tolerance: 8));
    }

    [Fact]
    public void A_caption_whose_plate_the_scene_shows_through_is_found_with_all_its_lines()
    {
        var scene = new Scene(new() { Width = 640, Height = 400 });
        ReducedFrame Captioned(int frame)
        {
            LinearImage image = scene.Render(RenderedDay.At(8 + frame) with { Gain = new(0.4f + (0.12f * frame)) }).Image, caption = new(640, 400);
            Lettering.Label(caption, $"FOREST CAMERA NORTH 0{frame}:30", 0, 0, 16, opacity: 0);
            Lettering.Label(caption, $"LENS: {110 * frame}", 0, 16, 16, opacity: 0);
            return ReducedFrame.From(Plane.From(640, 400, (x, y) => x < 260 && y < 32
                ? float.Lerp(0.15f * image.Green[x, y], 1, caption.Green[x, y])
                : image.Green[x, y]));
        }

        Overlay overlay = Overlay.Of([.. Enumerable.Range(0, 9).Select(Captioned)]);

        Rectangle box = overlay.OnCanvas(Assert.Single(overlay.Boxes), new(640, 400, Homography.Identity));
        Assert.Equal((0, 0), (box.X, box.Y));
        Assert.InRange(box.Bottom, 29, 56);
    }

    [Fact]
    public void A_steady_sky_around_a_caption_is_no_plate()
    {
        var scene = new Scene(new() { Width = 640, Height = 400 });
        ReducedFrame Captioned(int frame, float plate)
        {
            LinearImage image = scene.Render(RenderedDay.At(8 + frame) with { Gain = new(0.4f + (0.12f * frame)) }).Image;
            image = TownSquare.Painted(image, (_, y) => y < 90, (i, _) => new(0.1f + (i / 640 * 0.001f)));
            Lettering.Label(image, $"CAMPUS CAMERA NORTH 0{frame}:30", 0, 0, 20, plate);
            return ReducedFrame.From(image.Green);
        }

        float Opaque(float plate) => Overlay.Of([.. Enumerable.Range(0, 9).Select(frame => Captioned(frame, plate))]).Opacity.ShareAbove(0.5f);

        Assert.InRange(Opaque(plate: 1), 0.005, 0.04);
        Assert.InRange(Opaque(plate: 0), 0, Opaque(plate: 1));
    }

    [Fact]
    public void A_row_of_windows_at_the_top_is_no_caption()
    {
        Scene scene = TownSquare.Day().Scene;
        ReducedFrame Frame(int i) => ReducedFrame.From(scene.Render(RenderedDay.At(9 + (0.75 * i)) with { Gain = new(0.8f + (0.1f * (i % 4))) }).Image.Green);

        Assert.Empty(Overlay.Of([.. Enumerable.Range(0, 9).Select(Frame)]).Boxes);
    }

    [Fact]
    public void The_reflectance_has_no_clock_to_put_in_a_border()
    {
        Rectangle box = Assert.Single(Swaying.Value.Backdrop.Statistics.Overlay.Boxes);
        Plane green = Swaying.Value.Reflectance.Green;

        Assert.InRange(box.Width * box.Height, 1, green.Area / 25);
        Assert.InRange(green.Where(i => box.Contains(i % 640, i / 640)).Min(), 0.02, 1);
    }

    [Fact]
    public void A_still_scene_under_a_steady_light_is_not_taken_for_print()
    {
        Scene scene = TownSquare.Day().Scene;
        ReducedFrame Frame(int second) => ReducedFrame.From(scene.Render(RenderedDay.At(10 + (second / 3600.0)) with { People = 60 }).Image.Green);

        Assert.Empty(Overlay.Of([.. Enumerable.Range(0, 9).Select(Frame)]).Boxes);
    }
}
