using System.Numerics;
using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Pixels;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

public class DoubtTests
{
    private const int Width = 160, Height = 120, Skyline = 40;

    private static readonly Footprint Unmoved = new(Width, Height, Homography.Identity);
    private static readonly Region Trees = Region.FromCorners("trees", [new(10, 50), new(150, 50), new(150, 110), new(10, 110)], Width, Height);
    private static readonly Vector3 Sky = new(160, 190, 230), Leaves = new(70, 100, 50);

    [Fact]
    public void Each_false_dip_is_named()
    {
        Assert.Equal(Doubts.Infrared, FlagOf(new(200, 180, 215), new(170, 140, 150)));
        Assert.Equal(Doubts.Grey, FlagOf(new(190), new(85)));
        Assert.Equal(Doubts.Covered, FlagOf(new(100, 90, 75), new(100, 90, 75), contrast: 0));
        Assert.Equal(Doubts.Snow, FlagOf(Sky, new(185, 190, 200)));
        Assert.Equal(Doubts.Dark, FlagOf(Sky / 4, Leaves / 4));
        Assert.Equal(Doubts.LowSun, FlagOf(Sky, Leaves, sun: new(4, 270)));
    }

    [Fact]
    public void Autumn_and_haze_are_not_flagged()
    {
        Assert.Null(FlagOf(Sky, new(140, 95, 45)));
        Assert.Null(FlagOf(Sky, new(105, 120, 100), contrast: 0.15f));
    }

    private static string? FlagOf(Vector3 sky, Vector3 leaves, float contrast = 0.3f, SunPosition? sun = null)
    {
        Reading[] usual = [.. Enumerable.Range(0, 20).Select(day => Read(day, Sky, Leaves, 0.3f, null))];
        return new Doubts(usual, new(usual.Select(reading => new List<FinishedFrame> { reading.Frame }))).Of(Read(10, sky, leaves, contrast, sun));
    }

    private static Reading Read(int day, Vector3 sky, Vector3 leaves, float contrast, SunPosition? sun)
    {
        var random = new Random(day);
        using var picture = new Raster(Width, Height);
        for (int i = 0; i < Width * Height; i++)
        {
            Vector3 colour = i / Width < Skyline ? sky : leaves * (1 + (contrast * (random.NextSingle() - 0.5f)));
            (picture.Data[3 * i], picture.Data[(3 * i) + 1], picture.Data[(3 * i) + 2]) = ((byte)colour.X, (byte)colour.Y, (byte)colour.Z);
        }

        var frame = new FinishedFrame(day, day, "", new(DateTime.UnixEpoch.AddDays(day + 0.5)), 1, null, "", Unmoved, sun);
        var colours = RegionColours.Of(picture, new(Width, Height, Unmoved), Trees);
        return new(frame, frame.Time, Trees, colours, Tint.Of(picture), colours.Coordinates);
    }
}
