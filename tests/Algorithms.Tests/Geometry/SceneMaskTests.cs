using CsCheck;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Tests;

public class SceneMaskTests
{
    private const int Width = 160, Height = 120;

    [Fact]
    public void It_covers_every_pixel_that_shows_the_paint_and_none_that_is_far_from_it() =>
        Gen.Select(Gen.Double[-0.3, 0.3], Gen.Double[0.5, 2], Gen.Double[-30, 30], Gen.Int[1, 20], Gen.Double[3, 30]).Sample(
            (turn, zoom, shift, fineness, radius) =>
            {
                double FromPaint(double x, double y) => double.Hypot(x - 70, y - 55) - radius;

                using var paint = new Raster(Width * fineness, Height * fineness, channels: 1);
                for (int i = 0; i < paint.Pixels.Length; i++)
                {
                    paint.Data[i] = (byte)(FromPaint(((i % paint.Width) + 0.5) / fineness - 0.5, ((i / paint.Width) + 0.5) / fineness - 0.5) < 0 ? 255 : 0);
                }

                Homography toCanvas = Homography.Similarity(turn, zoom, 80, 60).Then(Homography.Translation(shift, -shift / 2));
                Plane covered = new SceneMask(paint, [Homography.Scaling(Width, Height)]).Draw(Width, Height, toCanvas);

                return Enumerable.Range(0, covered.Area).All(i => toCanvas.Apply(i % Width, i / Width) is var (x, y)
                    && (covered.Data[i] == 1 ? FromPaint(x, y) < 6 : FromPaint(x, y) > 0));
            },
            seed: "000020000020",
            iter: 15);

    [Fact]
    public void Paint_at_the_edge_goes_on_beyond_it_and_a_mask_without_a_place_covers_all()
    {
        using var grey = new Raster(Width, 1, channels: 1);
        grey.Pixels.Clear();
        grey.Pixels[..10].Fill(255);

        Plane covered = new SceneMask(grey, [Homography.Scaling(Width, Height)]).Draw(Width, Height, Homography.Translation(-40, 0));

        Assert.Equal((1, 1, 0), (covered[0, 50], covered[49, 50], covered[56, 50]));
        Assert.Equal(Width * Height, new SceneMask(grey, []).Draw(Width, Height, Homography.Identity).Pixels.Count(1f));
    }
}
