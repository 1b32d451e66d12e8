using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Tests;

public class FilterTests
{
    public static TheoryData<int, int> Sizes => new() { { 1, 1 }, { 1, 9 }, { 7, 2 }, { 33, 17 }, { 70, 41 } };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Square_filters_in_place_equal_their_definitions(int width, int height)
    {
        Plane source = Noise(width, height);
        IEnumerable<float> Around(int x, int y) =>
            from dy in Enumerable.Range(-3, 7)
            from dx in Enumerable.Range(-3, 7)
            select source[Math.Clamp(x + dx, 0, width - 1), Math.Clamp(y + dy, 0, height - 1)];

        Plane mean = source.Clone(), largest = source.Clone(), smallest = source.Clone();
        Blur.Box(mean, mean, 3);
        Morphology.Dilate(largest, largest, 3);
        Morphology.Erode(smallest, smallest, 3);

        AssertClose(Plane.From(width, height, (x, y) => Around(x, y).Average()), mean, 1e-5);
        AssertClose(Plane.From(width, height, (x, y) => Around(x, y).Max()), largest, 0);
        AssertClose(Plane.From(width, height, (x, y) => Around(x, y).Min()), smallest, 0);
    }

    [Fact]
    public void A_blurred_point_is_the_Gaussian()
    {
        var point = new Plane(41, 41) { [20, 20] = 1 };
        Plane expected = Plane.From(41, 41, (x, y) => MathF.Exp(-(((x - 20) * (x - 20)) + ((y - 20) * (y - 20))) / 18f) / (18 * MathF.PI));
        AssertClose(expected, Blur.Gaussian(point, 3), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Shrinking_keeps_the_mean(int width, int height)
    {
        Plane source = Noise(70, 41);
        Assert.Equal(source.Pixels.ToArray().Average(), Resample.Resize(source, width, height).Pixels.ToArray().Average(), 1e-4);
    }

    [Fact]
    public void Growing_keeps_a_ramp_in_place()
    {
        Plane grown = Resample.Resize(Plane.From(10, 8, (x, y) => x + (2 * y)), 25, 32);
        Plane expected = Plane.From(25, 32, (x, y) => Math.Clamp(((x + 0.5f) / 2.5f) - 0.5f, 0, 9) + (2 * Math.Clamp(((y + 0.5f) / 4) - 0.5f, 0, 7)));
        AssertClose(expected, grown, 1e-4);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.015, 1.01)]
    [InlineData(0.7, 0.6)]
    public void A_warp_samples_a_smooth_picture_where_the_homography_points(double angle, double zoom)
    {
        static float Picture(double x, double y) => (float)(Math.Sin(x / 4) * Math.Cos(y / 5));
        Homography targetToSource = Homography.Similarity(angle, zoom, 30, 20).Then(Homography.Translation(20.3, 19.6)) with { H31 = 1e-4 };
        var target = new Plane(61, 40);

        Warp.Bicubic(Plane.From(110, 80, (x, y) => Picture(x, y)), target, targetToSource);

        AssertClose(Plane.From(61, 40, (x, y) => Picture(targetToSource.Apply(x, y).X, targetToSource.Apply(x, y).Y)), target, 2e-3);
    }

    [Fact]
    public void The_quick_logarithm_and_exponential_keep_their_stated_accuracy()
    {
        for (float x = -20; x < 20; x += 0.003f)
        {
            Assert.Equal(x, Lanes.Log(new Vector<float>(MathF.Exp(x)))[0], 1e-4);
            Assert.Equal(1, Lanes.Exp(new Vector<float>(x))[0] / MathF.Exp(x), 1e-4);
        }
    }

    private static Plane Noise(int width, int height)
    {
        var random = new Random(width);
        return Plane.From(width, height, (_, _) => random.NextSingle());
    }

    private static void AssertClose(Plane expected, Plane actual, double tolerance) =>
        Assert.InRange(expected.Pixels.ToArray().Zip(actual.Pixels.ToArray(), (a, b) => Math.Abs(a - b)).Max(), 0, tolerance);
}
