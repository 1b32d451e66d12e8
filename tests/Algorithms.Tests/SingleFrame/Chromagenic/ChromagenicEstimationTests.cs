using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Algorithms.Tests.Colour;

namespace Evenlight.Algorithms.Tests;

public class ChromagenicEstimationTests
{
    private static readonly SpectralPairs Rig = SpectralPairs.Weak;

    [Theory]
    [InlineData(ChromagenicMethod.Likelihood, 0.6)]
    [InlineData(ChromagenicMethod.Original, 3)]
    [InlineData(ChromagenicMethod.Bright, 3)]
    [InlineData(ChromagenicMethod.Unregistered, 4)]
    public void The_light_on_unseen_surfaces_is_found(ChromagenicMethod method, double medianDegrees)
    {
        double[] errors = [.. Enumerable.Range(0, 9).Select(scene =>
        {
            Spectrum light = Rig.Light(2900 + (800 * scene), 0.4);
            (LinearImage plain, LinearImage filtered) = Rig.Mondrian(ComputedSpectra.Surfaces(32, 100 + scene), 8, 8, [light]);
            return Error(plain, method == ChromagenicMethod.Unregistered ? filtered.Mirrored() : filtered, light, method);
        }).Order()];
        Assert.InRange(errors[4], 0, medianDegrees);
    }

    [Fact]
    public void The_filter_tells_a_reddish_scene_from_a_reddish_light()
    {
        Spectrum daylight = Rig.Light(6500, 0.4);
        Spectrum[] reddish = [.. ComputedSpectra.Surfaces(120, 7).OrderByDescending(surface => surface.Centroid()).Take(32)];
        (LinearImage plain, LinearImage filtered) = Rig.Mondrian(reddish, 8, 8, [daylight]);
        double greyWorld = SpectralPairs.Degrees(plain.ToVectors().Aggregate((sum, pixel) => sum + pixel), Rig.Camera.Response(daylight));
        Assert.InRange(Error(plain, filtered, daylight), 0, greyWorld / 4);
    }

    [Fact]
    public void Clipped_pixels_are_left_out()
    {
        Spectrum light = Rig.Light(4000, 1.6);
        (LinearImage plain, LinearImage filtered) = Rig.Mondrian(ComputedSpectra.Surfaces(48, 5), 8, 8, [light]);
        Assert.True(plain.ToVectors().Count(ChromagenicPair.IsClipped) > plain.Red.Area / 4);
        Assert.InRange(Error(plain.ToSrgb().ToLinear(), filtered.ToSrgb().ToLinear(), light), 0, 1.5);
    }

    [Theory]
    [InlineData(1, 1, PairDifference.None)]
    [InlineData(1.3f, 1.3f, PairDifference.Exposure)]
    [InlineData(1, 1.2f, PairDifference.Balance)]
    public void What_else_the_camera_changed_is_noticed(float gain, float blueGain, PairDifference expected)
    {
        Spectrum light = Rig.Light(5000, 0.4);
        (LinearImage plain, LinearImage filtered) = Rig.Mondrian(ComputedSpectra.Surfaces(32, 9), 8, 8, [light]);
        var changed = LinearImage.From(c => filtered[c].Map(value => value * (c == 2 ? blueGain : gain)));
        LightEstimate estimate = ChromagenicEstimation.Estimate(plain, changed, ChromagenicModel.Generic);
        Assert.Equal(expected, estimate.Difference);
        Assert.Equal(5000, estimate.Kelvin, 600.0);
    }

    [Fact]
    public void One_pixel_gives_an_answer()
    {
        (LinearImage plain, LinearImage filtered) = Rig.Mondrian([Spectrum.Of(_ => 0.5)], 1, 1, [Rig.Light(3500, 0.4)]);
        Assert.All(Enum.GetValues<ChromagenicMethod>(), method => Assert.InRange(Error(plain, filtered, Rig.Light(3500, 1), method), 0, 10));
    }

    [Fact]
    public void Unusable_pairs_are_refused()
    {
        (LinearImage plain, LinearImage filtered) = Rig.Mondrian(ComputedSpectra.Surfaces(4, 1), 2, 8, [Rig.Light(5000, 500)]);
        string Refusal(LinearImage twin, ChromagenicMethod method = default) =>
            Assert.Throws<InputException>(() => ChromagenicEstimation.Estimate(plain, twin, ChromagenicModel.Generic, method)).Message;

        Assert.Contains("16x16", Refusal(filtered.Resized(8, 8)));
        Assert.Contains("grey", Refusal(LinearImage.From(_ => filtered.Green)));
        Assert.All(Enum.GetValues<ChromagenicMethod>(), method => Assert.Contains("clipped", Refusal(filtered, method)));
    }

    private static double Error(LinearImage plain, LinearImage filtered, Spectrum light, ChromagenicMethod method = default) =>
        SpectralPairs.Degrees(
            ChromagenicEstimation.Estimate(plain, filtered, ChromagenicModel.Generic, method).Illuminant, Rig.Camera.Response(light));
}
