using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

/// <summary>What is in a frame is in its clean frame, however much it looks like a shadow.</summary>
public class NothingErasedTests
{
    [Theory]
    [InlineData(400, 0.08f)]
    [InlineData(1000, 0.08f)]
    [InlineData(1000, 0.35f)]
    [InlineData(1920, 0.08f)]
    [InlineData(1920, 0.35f)]
    public void Black_and_grey_things_stay(int width, float brightness)
    {
        RenderedDay day = TownSquare.Day(width);
        RenderedFrame frame = day.Scene.Render(RenderedDay.At(12.1) with { People = 25, Vehicles = 8, Clock = true });
        LinearImage dull = frame.Image.Repainted(i =>
            Vector3.Lerp(frame.Image.At(i), new(brightness * Vector3.Sum(frame.Image.At(i)) / 3), frame.ObjectMask.Data[i]));
        bool OnThing(int i) => frame.ObjectMask.Data[i] > 0.9f;

        LinearImage clean = day.Relight(dull).Clean;

        Assert.InRange(TownSquare.Harm(dull, clean, frame.ObjectMask), 0, 0.15);
        Assert.InRange(clean.Green.Where(OnThing).Average(), 0, 0.6 * day.Reflectance.Green.Where(OnThing).Average());
    }

    [Fact]
    public void The_measure_of_harm_fails_a_gloomy_frame_and_an_emptied_one()
    {
        RenderedFrame frame = TownSquare.Day().Scene.Render(RenderedDay.At(12.1) with { People = 25, Vehicles = 8 });

        Assert.Equal(0, TownSquare.Harm(frame.Image, frame.Image, frame.ObjectMask));
        Assert.InRange(TownSquare.Harm(frame.Image, frame.Image.Repainted(i => frame.Image.At(i) * 0.3f), frame.ObjectMask), 0.3, 1);
        Assert.InRange(TownSquare.Harm(frame.Image, TownSquare.Day().Reflectance, frame.ObjectMask), 0.3, 1);
    }

    [Theory]
    [InlineData(0.25f, 1)]
    [InlineData(2.5f, 1)]
    [InlineData(0.25f, 0)]
    public void Cars_of_a_few_cells_stay_in_a_large_picture(float paint, float overcast)
    {
        RenderedDay day = TownSquare.Day(1920);
        LinearImage empty = day.Scene.Render(RenderedDay.At(12.1) with { People = 0, Vehicles = 0, Overcast = overcast, Clock = true }).Image;
        static bool InCar(int x, int y) => y > 300 && x % 170 < 30 && y % 130 < 14;
        Vector3 ground = ColourVectors.Median(empty.ToVectors());
        LinearImage parked = TownSquare.Painted(empty, InCar, (i, _) => ground * (i / 1920 % 130 is >= 3 and < 7 && i % 1920 % 170 is >= 7 and < 23 ? 0.08f : paint));

        Assert.InRange(TownSquare.Harm(parked, day.Relight(parked).Clean, Plane.From(1920, empty.Height, (x, y) => InCar(x, y) ? 1 : 0)), 0, 0.1);
    }

    [Theory]
    [InlineData(400)]
    [InlineData(1920)]
    public void A_crowd_stays_whole(int width)
    {
        RenderedFrame frame = TownSquare.Day(width).Scene.Render(RenderedDay.At(12.6) with { People = 250, Clock = true });
        Assert.InRange(TownSquare.Harm(frame.Image, TownSquare.Day(width).Relight(frame.Image).Clean, frame.ObjectMask), 0, 0.15);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(9)]
    public void Vehicles_that_park_for_hours_stay_while_they_are_there_and_leave_no_ghost(int framesParked)
    {
        Scene scene = TownSquare.Day(1000).Scene;
        RenderedFrame arrival = scene.Render(RenderedDay.At(7) with { People = 0, Vehicles = 8, Overcast = 1 });
        LinearImage Parked(Shot shot)
        {
            RenderedFrame street = scene.Render(shot with { Vehicles = 0 });
            Vector3 light = (street.Light.Sun + street.Light.Shade) * shot.Gain;
            return street.Image.Repainted(i => Vector3.Lerp(street.Image.At(i), arrival.Reflectance.At(i) * light, arrival.ObjectMask.Data[i]));
        }

        var day = new RenderedDay(scene, (_, i, shot) => i < framesParked ? Parked(shot) : scene.Render(shot with { Vehicles = 0 }).Image);
        LinearImage during = Parked(RenderedDay.At(10.1));
        RenderedFrame after = scene.Render(RenderedDay.At(16.4) with { Vehicles = 0, Overcast = 1 });
        bool InBay(int i) => arrival.ObjectMask.Data[i] > 0.9f;

        Assert.InRange(TownSquare.Harm(during, day.Relight(during).Clean, arrival.ObjectMask), 0, 0.1);
        Assert.InRange(RenderedDay.Error(day.Relight(after.Image).Clean, after.Image, InBay), 0, RenderedDay.Error(during, after.Image, InBay) / 6);
    }

    [Theory]
    [InlineData(400)]
    [InlineData(1000)]
    public void Autumn_stays_though_the_reflectance_is_green(int width)
    {
        RenderedDay day = TownSquare.Day(width);
        Shot summer = RenderedDay.At(11.2) with { Clock = true };
        (LinearImage green, LinearImage brown) = (day.Scene.Render(summer).Image, day.Scene.Render(summer with { Autumn = 1 }).Image);
        int[] plants = [.. Enumerable.Range(0, green.Red.Area).Where(i => Vector3.Distance(green.At(i), brown.At(i)) > 0.02f)];
        double Greenness(LinearImage image) =>
            plants.Sum(i => Srgb.Encode(image.Green.Data[i])) / Enumerable.Range(0, 3).Sum(c => plants.Sum(i => Srgb.Encode(image[c].Data[i])));

        double swing = Greenness(day.Relight(green).Clean) - Greenness(day.Relight(brown).Clean);

        Assert.InRange(swing / (Greenness(green) - Greenness(brown)), 0.8, 1.2);
    }
}
