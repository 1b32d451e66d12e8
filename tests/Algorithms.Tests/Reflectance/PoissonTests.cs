using Evenlight.Algorithms.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Evenlight.Algorithms.Tests.Colour;

public class PoissonTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 9)]
    [InlineData(9, 1)]
    [InlineData(2, 2)]
    [InlineData(7, 19)]
    [InlineData(30, 5)]
    [InlineData(53, 3)]
    [InlineData(131, 2)]
    public void AgreesWithTheDenseNormalEquations(int width, int height)
    {
        var random = new Random(width + (100 * height));
        Plane dx = Noise(width, height, random), dy = Noise(width, height, random), anchor = Noise(width, height, random);

        AssertClose(Dense(dx, dy, new Plane(width, height), 1e-9), Poisson.Solve(dx, dy, Cores.One), 1e-4);
        foreach (float lambda in new[] { 1e-7f, 0.01f, 50 })
        {
            AssertClose(Dense(dx, dy, anchor, lambda), Poisson.SolveScreened(dx, dy, anchor, lambda, Cores.One), 1e-4);
        }
    }

    [Fact]
    public void GivesBackAnImageOfEveryWidth()
    {
        var random = new Random(1);
        for (int width = 1; width <= 260; width++)
        {
            AssertRoundTrip(Noise(width, 1 + random.Next(40), random), 1e-4);
        }
    }

    [Theory]
    [InlineData(6000, 4000)]
    [InlineData(4999, 100)]
    public void StaysAccurateOnLargeImages(int width, int height)
    {
        var random = new Random(2);
        AssertRoundTrip(Plane.From(width, height, (x, y) => (3f * x / width * y / height) + (0.2f * random.NextSingle())), 1e-3);
    }

    [Fact]
    public void GivesTheSameBitsInPlaceAndOnAnyNumberOfThreads()
    {
        var random = new Random(3);
        Plane dx = Noise(300, 70, random), dy = Noise(300, 70, random), anchor = Noise(300, 70, random);
        Plane expected = Poisson.SolveScreened(dx, dy, anchor, 0.001f, Cores.One);

        Poisson.SolveScreened(dx, dy, anchor, 0.001f, anchor, Cores.All);

        Assert.Equal(expected.Pixels.ToArray(), anchor.Pixels.ToArray());
    }

    private static Plane Noise(int width, int height, Random random) => Plane.From(width, height, (_, _) => random.NextSingle() - 0.3f);

    private static void AssertRoundTrip(Plane image, double tolerance)
    {
        (Plane dx, Plane dy) = Poisson.Gradient(image);
        float mean = (float)image.Data.Take(image.Area).Average(value => (double)value);
        Poisson.Solve(dx, dy, dx, Cores.One);
        AssertClose(image.Map(value => value - mean), dx, tolerance);
    }

    private static void AssertClose(Plane expected, Plane actual, double tolerance)
    {
        float worst = 0;
        for (int i = 0; i < expected.Area; i++)
        {
            worst = MathF.Max(worst, MathF.Abs(expected.Data[i] - actual.Data[i]));
        }

        Assert.True(worst <= tolerance, $"Off by {worst} at {expected.Width} x {expected.Height}.");
    }

    private static Plane Dense(Plane dx, Plane dy, Plane anchor, double lambda)
    {
        int width = dx.Width, area = dx.Area;
        Matrix<double> normal = Matrix<double>.Build.DenseIdentity(area) * lambda;
        Vector<double> side = Vector<double>.Build.Dense(area, i => lambda * anchor.Data[i]);
        void Link(int from, int to, float step)
        {
            normal[from, from]++;
            normal[to, to]++;
            normal[from, to] = normal[to, from] = -1;
            side[from] -= step;
            side[to] += step;
        }

        for (int i = 0; i < area; i++)
        {
            if (i % width < width - 1)
            {
                Link(i, i + 1, dx.Data[i]);
            }

            if (i + width < area)
            {
                Link(i, i + width, dy.Data[i]);
            }
        }

        Vector<double> solution = normal.Cholesky().Solve(side);
        return Plane.From(width, dx.Height, (x, y) => (float)solution[(y * width) + x]);
    }
}
