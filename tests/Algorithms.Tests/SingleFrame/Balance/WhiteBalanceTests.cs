using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms.Tests.Colour;

public class WhiteBalanceTests
{
    private static readonly Vector3 Tungsten = new(1, 0.7f, 0.4f);
    private static readonly LinearImage Surfaces = Planted.Mondrian(160, 120, 6, seed: 1), Lit = Surfaces.Changed(colour => colour * Tungsten);

    public static TheoryData<BalanceMethod> Methods => [.. Enum.GetValues<BalanceMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void FindsAPlantedLightAndRemovesIt(BalanceMethod method)
    {
        BalancedImage balanced = WhiteBalance.Apply(Lit, method);

        // The cast is 19 degrees.
        Assert.InRange(SpectralPairs.Degrees(balanced.Illuminant, Tungsten), 0, 3);
        Assert.InRange(SpectralPairs.Degrees(balanced.Image.ToVectors().Mean(), Vector3.One), 0, 3);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void GivesNumbersForTinyFlatAndOneColouredPictures(BalanceMethod method)
    {
        foreach ((int width, int height) in new[] { (1, 1), (1, 9), (7, 6) })
        {
            foreach (Vector3 colour in new[] { Vector3.Zero, Vector3.One, Vector3.UnitX, new(0.2f) })
            {
                BalancedImage balanced = WhiteBalance.Apply(new LinearImage(width, height).Repainted(_ => colour), method);

                Assert.Equal(1, balanced.Illuminant.Length(), 1e-4);
                Assert.All(balanced.Image.ToVectors(), pixel => Assert.True(float.IsFinite(Vector3.Sum(pixel))));
            }
        }
    }

    [Theory]
    [InlineData(BalanceMethod.Combined)]
    [InlineData(BalanceMethod.GreyWorld)]
    [InlineData(BalanceMethod.WhitePatch)]
    [InlineData(BalanceMethod.EdgeBased)]
    public void ABlownSkyNeitherMisleadsNorTakesOnAColour(BalanceMethod method)
    {
        BalancedImage balanced = WhiteBalance.Apply(Lit.Repainted(i => i < Lit.Red.Area * 0.4 ? Vector3.One : Lit.At(i)), method);

        Assert.InRange(SpectralPairs.Degrees(balanced.Illuminant, Tungsten), 0, 3);
        Assert.Equal(1, balanced.Image.At(0).Smallest(), 1e-4);
    }

    [Fact]
    public void ALargeLawnMisleadsGreyWorldButNotTheEdges()
    {
        LinearImage garden = Lit.Repainted(i => i > Lit.Red.Area / 2 ? new Vector3(0.1f, 0.5f, 0.1f) * Tungsten : Lit.At(i));

        Assert.InRange(SpectralPairs.Degrees(WhiteBalance.Apply(garden, BalanceMethod.GreyWorld).Illuminant, Tungsten), 10, 90);
        Assert.InRange(SpectralPairs.Degrees(WhiteBalance.Apply(garden, BalanceMethod.EdgeBased).Illuminant, Tungsten), 0, 3);
    }

    [Theory]
    [InlineData(BalanceMethod.LocalDivide)]
    [InlineData(BalanceMethod.LocalSubtract)]
    [InlineData(BalanceMethod.Retinex)]
    public void LocalMethodsEvenALightThatChangesAcrossThePicture(BalanceMethod method)
    {
        LinearImage twoLights = Surfaces.Repainted(i => Surfaces.At(i) * Vector3.Lerp(Tungsten, new(0.4f, 0.7f, 1), i % 160 / 160f));
        static double LeftAgainstRight(LinearImage image) => SpectralPairs.Degrees(
            image.ToVectors().Where((_, i) => i % 160 < 80).Mean(), image.ToVectors().Where((_, i) => i % 160 >= 80).Mean());

        Assert.InRange(LeftAgainstRight(WhiteBalance.Apply(twoLights, method).Image), 0, 0.4 * LeftAgainstRight(twoLights));
    }

    [Fact]
    public void TheDirectLocalAverageIsWhereEbnersIterationSettles()
    {
        const float P = 0.02f;
        Plane colour = Planted.Mondrian(23, 17, 4, seed: 2).Red, average = new(23, 17);
        for (int step = 0; step < 700; step++)
        {
            Plane last = average;
            float At(int x, int y) => last[Math.Clamp(x, 0, 22), Math.Clamp(y, 0, 16)];
            average = Plane.From(23, 17, (x, y) => (P * colour[x, y]) + ((1 - P) * (At(x - 1, y) + At(x + 1, y) + At(x, y - 1) + At(x, y + 1)) / 4));
        }

        Assert.Equal(average.Pixels.ToArray(), LocalSpaceAverage.Of(colour, P).Pixels.ToArray(), (a, b) => MathF.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void FastAceIsNearTheSumOverAllPairs()
    {
        Plane encoded = Planted.Street.Green.Map(Srgb.Encode), fast = AutomaticColourEqualisation.Response(encoded);
        var random = new Random(1);
        float[] errors = [.. Enumerable.Range(0, 100).Select(_ => random.Next(encoded.Area)).Select(pixel =>
        {
            double sum = 0, weights = 0;
            for (int other = 0; other < encoded.Area; other++)
            {
                int dx = (pixel % encoded.Width) - (other % encoded.Width), dy = (pixel / encoded.Width) - (other / encoded.Width);
                double weight = other == pixel ? 0 : 1 / Math.Sqrt((dx * dx) + (dy * dy));
                sum += weight * Math.Clamp(AutomaticColourEqualisation.Slope * (encoded.Data[pixel] - encoded.Data[other]), -1, 1);
                weights += weight;
            }

            return (float)Math.Abs((sum / weights) - fast.Data[pixel]);
        })];

        Assert.InRange(errors.Average(), 0, 0.01);
        Assert.InRange(errors.Max(), 0, 0.04);
    }

    [Theory]
    [InlineData(BalanceMethod.GreyWorld)]
    [InlineData(BalanceMethod.HistogramStretch)]
    public void TheMapOfAMethodDoesWhatTheMethodDoes(BalanceMethod method) =>
        Assert.InRange(Lab.MeanError(Lit.Changed(WhiteBalance.AsMap(Lit, method).Apply), WhiteBalance.Apply(Lit, method).Image), 0, 0.5);
}
