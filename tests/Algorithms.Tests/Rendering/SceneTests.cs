using Evenlight.Algorithms.Pixels;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

/// <summary>Other tests trust the renderer's truth, so it is checked against the pictures themselves.</summary>
public class SceneTests
{
    private static readonly SceneOptions Small = new() { Width = 160, Height = 120, Span = 1.3, Sky = true };
    private static readonly Scene Square = new(Small);

    [Fact]
    public void A_frame_is_its_reflectance_times_its_lights()
    {
        RenderedFrame frame = Square.Render(new() { Blur = 0, People = 5 });
        Assert.InRange(frame.ShadowMask.Pixels.ToArray().Average(), 0.1, 0.6);
        for (int i = 0; i < frame.ShadowMask.Area; i++)
        {
            float light = frame.Light.Shade.Y + (frame.Light.Sun.Y * (1 - frame.ShadowMask.Data[i]));
            Assert.Equal(frame.Reflectance.Green.Data[i] * light, frame.Image.Green.Data[i], 1e-4);
        }
    }

    [Fact]
    public void The_pose_points_from_the_frame_to_the_home_view()
    {
        Plane home = Square.Render(new()).Image.Red, moved = Square.Render(new() { FrameToHome = Homography.Translation(7, -3) }).Image.Red;
        for (int x = 0; x < 150; x++)
        {
            Assert.Equal(home[x + 7, 77], moved[x, 80], 1e-3);
        }
    }

    [Fact]
    public void Traffic_changes_the_reflectance_only_within_its_mask()
    {
        RenderedFrame empty = Square.Render(new() { Blur = 0 }), busy = Square.Render(new() { Blur = 0, People = 10, Vehicles = 6 });
        int[] changed =
        [
            .. Enumerable.Range(0, 160 * 120).Where(i => Math.Abs(empty.Reflectance.Red.Data[i] - busy.Reflectance.Red.Data[i]) > 1e-3),
        ];
        Assert.True(changed.Length > 50);
        Assert.All(changed, i => Assert.True(busy.ObjectMask.Data[i] > 0.99f));
    }

    [Fact]
    public void Night_is_dark_and_cloud_casts_no_shadow()
    {
        Assert.True(Square.Render(new() { Time = new(2024, 9, 10, 23, 0, 0) }).Image.Green.Pixels.ToArray().Max() < 0.01f);
        Assert.Equal(0, Square.Render(new() { Overcast = 1 }).ShadowMask.Pixels.ToArray().Max());
    }

    [Fact]
    public void The_pixels_do_not_depend_on_the_threads()
    {
        var shot = new Shot { People = 4, Noise = 0.01f, Clock = true, Snow = 0.5f };
        Assert.Equal(Square.Render(shot).Image.Blue.Pixels, new Scene(Small, Cores.All).Render(shot).Image.Blue.Pixels);
    }
}
