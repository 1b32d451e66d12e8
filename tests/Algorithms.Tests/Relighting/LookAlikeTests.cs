using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Relighting;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

public class LookAlikeTests
{
    private static Scene Town => TownSquare.Day().Scene;

    [Fact]
    public void The_frames_with_the_nearest_sun_are_taken_and_two_days_are_too_few()
    {
        Backdrop backdrop = With([.. ((double[])[15, 9.1, 16, 8.9, 13, 9.3, 8.7, 14, 9.2]).Select(hour => Frame(hour))]);
        LightThumbnail[] all = backdrop.Statistics.Thumbnails;
        long[] Taken(IEnumerable<LightThumbnail> from) => Relit.Of(Frame(9), backdrop, options: new() { OtherDays = [.. from] }).LookAlikes;

        Assert.Equal([1, 3, 5, 6, 8], Taken(all).Order());
        Assert.Empty(Taken(all.Select(thumbnail => thumbnail with { Day = thumbnail.Day % 2 })));
    }

    [Fact]
    public void Glare_that_comes_back_every_day_is_taken_out_better_with_them()
    {
        static LinearImage Glaring(double hour)
        {
            LinearImage image = Frame(hour);
            return image.Repainted(i => image.At(i) + (new Vector3(0.5f, 0.35f, 0.15f) / (1 + MathF.Pow(float.Hypot((i % 400) - 100, (i / 400) - 80) / 60, 2))));
        }

        Backdrop backdrop = With(Glaring(15.9), Glaring(16.1), Glaring(16.05));
        double Error(LightThumbnail[] otherDays) =>
            Lab.MeanError(Relit.Of(Glaring(16), backdrop, options: new() { OtherDays = otherDays }).Clean, Relit.Of(Frame(16), backdrop).Clean);

        Assert.InRange(Error(backdrop.Statistics.Thumbnails), 0, 0.95 * Error([]));
    }

    [Fact]
    public void A_blown_area_stays_white_though_they_are_blown_too()
    {
        static LinearImage Blown(double hour) => TownSquare.Painted(Frame(hour), (x, y) => x is >= 150 and < 230 && y is >= 120 and < 180, (_, _) => Vector3.One);
        Backdrop backdrop = With(Blown(11.9), Blown(12), Blown(12.1));

        LinearImage clean = Relit.Of(Blown(12), backdrop, options: new() { OtherDays = backdrop.Statistics.Thumbnails }).Clean;

        Assert.InRange(Lab.At(clean, (150 * 400) + 190).X, 94, 100.1);
    }

    private static LinearImage Frame(double hour) => Town.Render(RenderedDay.At(hour)).Image;

    private static Backdrop With(params LinearImage[] thumbnails) =>
        RenderedDay.Reconstruct([.. Enumerable.Range(0, 9).Select(i => Raster.From(Frame(8 + i)))], _ => Homography.Identity, thumbnails);
}
