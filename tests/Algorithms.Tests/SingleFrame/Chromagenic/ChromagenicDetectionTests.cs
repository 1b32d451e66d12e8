using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms.Tests;

public class ChromagenicDetectionTests
{
    private static readonly SpectralPairs Rig = SpectralPairs.Weak;
    private static readonly Spectrum[] Lights = [Rig.Light(3200, 0.6), Rig.Light(14000, 0.25), Rig.Light(5200, 0.1)];

    [Theory]
    [InlineData(LabelUnit.MeanShift, 0.97)]
    [InlineData(LabelUnit.Paths, 0.97)]
    [InlineData(LabelUnit.Pixel, 0.9)]
    public void Two_lights_are_told_apart_and_the_brighter_comes_first(LabelUnit unit, double least)
    {
        LightMap map = Detect(1, Disc, mostLights: 3, unit);
        Assert.Equal(2, map.Lights.Count);
        Assert.InRange(Agreement(map, Disc), least, 1);
    }

    [Fact]
    public void A_border_that_is_also_an_edge_between_surfaces_is_found()
    {
        static int Half(int x, int y) => x < 80 ? 0 : 1;

        Assert.Equal(0.5, Math.Abs(Agreement(Detect(2, Half), Half) - 0.5), 0.07);
    }

    [Fact]
    public void Three_lights_get_three_labels()
    {
        static int Stripes(int x, int y) => (x + (y / 4)) / 64;

        Assert.InRange(Agreement(Detect(3, Stripes, mostLights: 3), Stripes), 0.9, 1);
    }

    [Fact]
    public void One_light_gets_one_label()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            LightMap map = Detect(seed, (_, _) => seed % 3, mostLights: 3);
            Assert.Single(map.Lights);
            Assert.Equal(1, Agreement(map, (_, _) => 0));
        }
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.45)] // Stronger than the first light in blue, so no shadow.
    public void Removal_gives_the_picture_under_the_first_light(double strength)
    {
        Spectrum[] surfaces = ComputedSpectra.Surfaces(32, 52), lights = [Lights[0], Rig.Light(14000, strength)];
        (LinearImage plain, LinearImage filtered) = Rig.Mondrian(surfaces, 8, 40, lights, (x, y) => Disc(x / 2, y / 2));
        LinearImage truth = Rig.Mondrian(surfaces, 8, 40, lights).Plain;
        LinearImage relit = ChromagenicDetection.RemoveOtherLights(plain, ChromagenicDetection.Detect(plain, filtered, ChromagenicModel.Generic));
        Assert.InRange(Lab.MeanError(relit, truth), 0, Lab.MeanError(plain, truth) / 4);
    }

    private static int Disc(int x, int y) => Vector2.Distance(new(x, y), new(70, 38)) < 36 ? 1 : 0;

    private static LightMap Detect(int seed, Func<int, int, int> lightAt, int mostLights = 2, LabelUnit unit = default)
    {
        (LinearImage plain, LinearImage filtered) = Rig.Mondrian(ComputedSpectra.Surfaces(32, 50 + seed), 8, 20, Lights, lightAt);
        return ChromagenicDetection.Detect(plain, filtered, ChromagenicModel.Generic, mostLights, unit);
    }

    private static double Agreement(LightMap map, Func<int, int, int> truth) =>
        Enumerable.Range(0, map.Labels.Area).Average(i => map.Labels.Data[i] == truth(i % map.Labels.Width, i / map.Labels.Width) ? 1.0 : 0);
}
