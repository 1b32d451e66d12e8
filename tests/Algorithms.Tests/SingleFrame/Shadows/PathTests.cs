using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Regions;
using Evenlight.Algorithms.SingleFrame;
using Xunit.Abstractions;

namespace Evenlight.Algorithms.Tests;

public sealed class PathTests(ITestOutputHelper output)
{
    [Fact]
    public void ACycleVisitsEveryPixelByStepsOfOne()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int width = random.Next(1, 24), height = random.Next(1, 24);

            int[] cycle = HamiltonianCycle.Create(width, height, random);

            Assert.Equal(Enumerable.Range(0, width * height), cycle.Distinct().Order());
            Assert.Equal((width + (width % 2)) * (height + (height % 2)), cycle.Length);
            Assert.DoesNotContain(Steps(cycle), step =>
                Math.Abs((step.From % width) - (step.To % width)) + Math.Abs((step.From / width) - (step.To / width)) > 1);
        }
    }

    [Fact]
    public void ACycleEntersAndLeavesARegionOnce()
    {
        static bool Inside(int pixel) => float.Hypot((pixel % 40 / 2) - 10, (pixel / 40 / 2) - 10) < 6;
        for (int seed = 0; seed < 20; seed++)
        {
            int[] cycle = HamiltonianCycle.Create(40, 40, new Random(seed), (first, second) => Inside(first) != Inside(second));

            Assert.Equal(2, Steps(cycle).Count(step => Inside(step.From) != Inside(step.To)));
        }
    }

    /// <summary>Fredembach 2006, figure 6.2: he needed 26 paths on average and 31 at most.</summary>
    [Fact]
    public void TwoSpiralsOnePixelWideConvergeToTwoRegions()
    {
        Vector3[] spirals = Spirals(256);
        List<int> needed = [];
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            var sets = new DisjointSets(spirals.Length);
            int paths = 0;
            for (; sets.Count > 2 && paths < 100; paths++)
            {
                PathSegmentation.JoinAlong(HamiltonianCycle.Create(256, 256, random), spirals, sets);
            }

            Assert.Equal(spirals.Select(colour => colour == spirals[0] ? 0 : 1), sets.Number());
            needed.Add(paths);
        }

        output.WriteLine($"Paths needed: mean {needed.Average()}, most {needed.Max()}");
        Assert.InRange(needed.Average(), 10, 26);
    }

    [Fact]
    public void BothSegmentationsFindNoisyQuadrants()
    {
        var random = new Random(3);
        LinearImage image = LinearImage.From(c => Plane.From(61, 47, (x, y) =>
            (0.2f + (0.4f * ((x < 30 ? c : 0) + (y < 20 ? 1 : 0)) / 2)) * (1 + (0.04f * random.NextSingle()))));
        foreach (Segments segments in new[] { MeanShift.Segment(image), PathSegmentation.Segment(image) })
        {
            Assert.Equal([600, 620, 810, 837], segments.Areas().Order());
        }
    }

    [Fact]
    public void TheSieveRemovesExtremaUpToItsScaleAndMovesNoEdge()
    {
        Plane clean = Plane.From(32, 32, (x, _) => x < 16 ? 0.25f : 0.75f), specked = clean.Clone();
        (specked[4, 4], specked[5, 4], specked[5, 5], specked[24, 20]) = (1, 1, 1, 0);

        Assert.Equal(clean.Pixels.ToArray(), Sieve.Apply(specked, 3).Pixels.ToArray());
        Assert.Equal(1, Sieve.Apply(specked, 2, paths: 40)[5, 4]);
    }

    /// <summary>Fredembach 2006, table 6.1: the disc is the largest granule, and its place and area must hold still under noise.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ANoisyDiscIsFoundAtItsPlaceAndScale(bool impulses)
    {
        int[][] cycles = Sieve.Cycles(100, 100, 30);
        var random = new Random(4);
        var discs = new List<(double X, double Y, double Area)>();
        for (int trial = 0; trial < 12; trial++)
        {
            Plane image = Plane.From(100, 100, (x, y) =>
            {
                float value = float.Hypot(x - 50, y - 50) <= 10 ? 208 : 112;
                return impulses
                    ? random.NextSingle() < 0.2f ? 255 * random.NextSingle() : value
                    : value + (float)MathNet.Numerics.Distributions.Normal.Sample(random, 0, 24);
            });
            discs.Add(LargestGranule(image, cycles));
        }

        double[] spreads = [Spread(disc => disc.X), Spread(disc => disc.Y), Spread(disc => disc.Area)];
        output.WriteLine($"Deviations of x, y and area: {string.Join(", ", spreads)}; mean area {discs.Average(disc => disc.Area)}");
        Assert.All(discs, disc => Assert.InRange(double.Hypot(disc.X - 50, disc.Y - 50), 0, 1));
        Assert.InRange(discs.Average(disc => disc.Area), 0.85 * 317, 1.15 * 317);
        Assert.InRange(Math.Max(spreads[0], spreads[1]), 0, 0.27);
        Assert.InRange(spreads[2], 0, 0.05 * 317);

        double Spread(Func<(double X, double Y, double Area), double> part) =>
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(discs.Select(part));
    }

    [Fact]
    public void GranularityTellsGrainSizesApartWhateverTheirDirection()
    {
        double[] fine = Features(0.6f, 1, false), coarse = Features(2, 1, false);

        Assert.Equal(15, fine.Length);
        Assert.True(Distance(Features(0.6f, 2, true), fine) < Distance(Features(0.6f, 2, true), coarse));
        Assert.True(Distance(Features(2, 2, true), coarse) < Distance(Features(2, 2, true), fine));

        static double Distance(double[] first, double[] second) => System.Numerics.Tensors.TensorPrimitives.Distance<double>(first, second);

        static double[] Features(float grain, int seed, bool turned)
        {
            var random = new Random(seed);
            Plane noise = Blur.Gaussian(Plane.From(64, 64, (_, _) => 1000 * grain * random.NextSingle()), grain);
            return Sieve.Granularity(Plane.From(64, 64, (x, y) => turned ? noise[y, x / 2] : noise[x / 2, y]), paths: 8);
        }
    }

    [Fact]
    public void TheDenoiserWorksOnlyWithinItsMask()
    {
        var random = new Random(6);
        LinearImage noisy = LinearImage.From(_ => Plane.From(130, 70, (_, _) => 0.4f + (0.2f * random.NextSingle())));
        LinearImage image = LinearImage.From(c => noisy[c].Clone());

        Sieve.Denoise(image, Plane.From(130, 70, (_, y) => y < 35 ? 1 : 0), Cores.One);

        Assert.Equal(noisy.ToVectors()[(130 * 35)..], image.ToVectors()[(130 * 35)..]);
        Assert.InRange(Roughness(image) / Roughness(noisy), 0, 0.6);

        static double Roughness(LinearImage picture) =>
            Enumerable.Range(0, 130 * 34).Average(i => Math.Abs(picture.Red.Data[i] - picture.Red.Data[i + 1]));
    }

    private static IEnumerable<(int From, int To)> Steps(int[] cycle) => cycle.Select((pixel, i) => (pixel, cycle[(i + 1) % cycle.Length]));

    /// <summary>A white line that winds inwards from a corner, leaving a black one between its turns.</summary>
    private static Vector3[] Spirals(int side)
    {
        var pixels = new Vector3[side * side];
        (int x, int y, int dx, int dy) = (0, 0, 1, 0);
        pixels[0] = Vector3.One;
        for (int leg = 0, length = side - 1; length > 0; leg++, length -= leg >= 3 && leg % 2 == 1 ? 2 : 0)
        {
            for (int step = 0; step < length; step++)
            {
                (x, y) = (x + dx, y + dy);
                pixels[(y * side) + x] = Vector3.One;
            }

            (dx, dy) = (-dy, dx);
        }

        return pixels;
    }

    /// <summary>Sieves at growing scales, and takes the largest bright patch that vanishes between two of them.</summary>
    private static (double X, double Y, double Area) LargestGranule(Plane image, int[][] cycles)
    {
        const float HalfContrast = 48;
        int[] largest = [];
        Plane before = image.Clone();
        foreach (int scale in new[] { 4, 16, 64, 1024 })
        {
            Sieve.ApplyInPlace(image, scale, cycles);
            Plane granules = before.Combine(image, (was, now) => was - now).Above(HalfContrast);
            int[] labels = granules.Pieces().Labels;
            largest = Enumerable.Range(0, image.Area).Where(i => granules.Data[i] > 0).GroupBy(i => labels[i])
                .Select(piece => piece.ToArray()).Append(largest).MaxBy(piece => piece.Length)!;
            before = image.Clone();
        }

        return (largest.Average(i => i % 100), largest.Average(i => i / 100), largest.Length);
    }
}
