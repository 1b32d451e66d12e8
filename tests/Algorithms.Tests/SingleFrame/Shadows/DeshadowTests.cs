using System.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Tests.PlantedShadows;

namespace Evenlight.Algorithms.Tests;

public sealed class DeshadowTests
{
    private static readonly LinearImage Lit = Paving();
    private static readonly Plane Shadow = Ellipse(Lit);
    private static readonly LinearImage Shadowed = Cast(Lit, Shadow, Sun);

    public static TheoryData<RemovalMethod, BorderMethod> Methods => new()
    {
        { RemovalMethod.Constant, BorderMethod.Matte },
        { RemovalMethod.Constant, BorderMethod.Inpaint },
        { RemovalMethod.Poisson, BorderMethod.Matte },
        { RemovalMethod.Retinex, BorderMethod.Matte },
        { RemovalMethod.Paths, BorderMethod.Matte },
    };

    [Theory]
    [InlineData(ShadowDetector.Regions, Segmenter.MeanShift)]
    [InlineData(ShadowDetector.Regions, Segmenter.Paths)]
    [InlineData(ShadowDetector.Edges, Segmenter.MeanShift)]
    public void AShadowOverTwoSurfacesIsFoundWithItsGain(ShadowDetector detector, Segmenter segmenter)
    {
        DeshadowResult result = Remove(Shadowed, new() { Detector = detector, Segmenter = segmenter });

        Assert.InRange(ErrorRatio(Lit, Shadowed, result), 0, 0.15);
        Assert.InRange(Vector3.Distance(result.Gain / Sun, Vector3.One), 0, 0.1f);
        Assert.InRange(Enumerable.Range(0, Shadow.Area).Average(i => Math.Abs(Shadow.Data[i] - result.Mask.Data[i])), 0, 0.03);
        Assert.Equal(Shadowed.At(0), result.Clean.At(0));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void EachMethodRemovesAGivenShadow(RemovalMethod method, BorderMethod border) =>
        Assert.InRange(ErrorRatio(Lit, Shadowed, Remove(Shadowed, new() { Mask = Shadow, Method = method, Border = border })), 0, 0.15);

    [Fact]
    public void AGreyPictureLosesItsSoftShadowAndStaysGrey()
    {
        LinearImage lit = LinearImage.From(_ => Lit.Red), shadowed = Cast(lit, Ellipse(lit, penumbra: 3), new(2.5f));

        DeshadowResult result = Remove(shadowed, new());

        Assert.InRange(ErrorRatio(lit, shadowed, result), 0, 0.2);
        Assert.InRange(Enumerable.Range(0, Shadow.Area).Max(i => Math.Abs(result.Clean.Red.Data[i] - result.Clean.Blue.Data[i])), 0, 1e-4);
    }

    [Fact]
    public void ShadowsOfTwoLampsAreLiftedEachByItsOwnStrength()
    {
        LinearImage shadowed = Cast(Cast(Lit, Ellipse(Lit, 0.25f, 0.3f, 0.2f, 2.5f), new(5)), Ellipse(Lit, 0.75f, 0.3f, 0.2f, 2.5f), new(1.8f));

        DeshadowResult result = Remove(shadowed, new());

        Assert.InRange(ErrorRatio(Lit, shadowed, result), 0, 0.15);
        Assert.Equal(1 - (1 / 5f), result.Depth()[60, 54], 0.05f);
        Assert.Equal(1 - (1 / 1.8f), result.Depth()[180, 54], 0.05f);
    }

    [Fact]
    public void AFleckOfSunInAShadowIsNotLifted()
    {
        LinearImage shadowed = Cast(Lit, Shadow.Combine(Ellipse(Lit, 0.5f, 0.4f, 0.015f, 1), (shade, fleck) => shade - fleck), Sun);

        Assert.InRange(Remove(shadowed, new()).Clean.Green[120, 72] / Lit.Green[120, 72], 0.6f, 1.5f);
    }

    [Fact]
    public void PicturesWithoutShadowsKeepEveryBit()
    {
        LinearImage paint = Cast(Lit, Ellipse(Lit, penumbra: 0), new(3));
        LinearImage stain = Cast(Lit, Shadow, new(3, 1.2f, 3));
        foreach (LinearImage image in new[] { Lit, paint, stain, Chart(5000, 240, 180), new LinearImage(64, 48) })
        {
            DeshadowResult result = Remove(image, new());

            Assert.Equal(image.ToVectors(), result.Clean.ToVectors());
            Assert.Equal(Vector3.One, result.Gain);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AnyMaskOnAnySizeGivesFiniteValues(RemovalMethod method, BorderMethod border)
    {
        var random = new Random(5);
        foreach ((int width, int height) in new[] { (1, 1), (300, 1), (16, 16), (17, 61), (45, 33) })
        {
            foreach (float share in new[] { 0, 0.5f, 1 })
            {
                Plane mask = Blur.Gaussian(Plane.From(width, height, (_, _) => random.NextSingle() < share ? 1 : 0), 1);
                LinearImage image = Cast(Paving(width, height), mask.Above(0.5f), Sun);

                LinearImage clean = Remove(image, new() { Mask = mask, Method = method, Border = border, Denoise = true }).Clean;

                Assert.DoesNotContain(clean.ToVectors(), colour => !float.IsFinite(colour.Mean()));
            }
        }
    }

    [Fact]
    public void TheResultDoesNotDependOnTheThreads() =>
        Assert.Equal(Remove(Shadowed, new()).Clean.ToVectors(), Deshadow.Remove(Shadowed).Clean.ToVectors());

    [Fact]
    public void AMaskOfAnotherSizeIsRefused() => Assert.Throws<ArgumentException>(() => Deshadow.Remove(Lit, new() { Mask = new(8, 8) }));

    private static DeshadowResult Remove(LinearImage image, DeshadowOptions options) => Deshadow.Remove(image, options, Cores.One);

    private static double ErrorRatio(LinearImage truth, LinearImage input, DeshadowResult result) =>
        Lab.MeanError(truth, result.Clean) / Lab.MeanError(truth, input);
}
