using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests.Colour;

public class CameraMatchTests
{
    private static readonly LinearImage Street = Planted.Street;

    /// <summary>Symmetric, so that it is the map that moves colours least.</summary>
    private static readonly ColourMap Cast =
        new(new(0.85f, 0.05f, 0, 0, 0.05f, 0.9f, 0.02f, 0, 0, 0.02f, 0.8f, 0, 0.05f, 0, 0.02f, 1), 1, Encoded: true);

    private static readonly Matrix4x4 TurnedHues = new(0.7f, 0.2f, -0.05f, 0, -0.05f, 0.75f, 0.2f, 0, 0.25f, 0, 0.8f, 0, 0.02f, 0, 0.01f, 1);

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 1)]
    [InlineData(false, 1.2f)]
    public void AnyAffineChangeComesBackForOneScene(bool encoded, float exponent)
    {
        LinearImage target = Street.Changed(new ColourMap(TurnedHues, exponent, encoded).Apply).Rounded();

        MatchedImage matched = CameraMatch.Apply(Street, target);

        Assert.Equal((ColourMethod.Paired, 0f, 0f), (matched.Colour, matched.BlurSigma, matched.NoiseSigma));
        Assert.InRange(Lab.MeanError(matched.Image, target), 0, 0.5);
    }

    [Fact]
    public void ACameraThatPointsALittleAsideIsRegisteredFirst()
    {
        var change = new ColourMap(TurnedHues, 1, Encoded: true);
        var shot = new Shot { Overcast = 1, Gain = new(0.8f) };
        Homography aside = Homography.Similarity(0.01, 1, 160, 120).Then(Homography.Translation(9, -5));
        LinearImage source = Planted.Render(shot), target = Planted.Render(shot with { FrameToHome = aside }).Changed(change.Apply);

        MatchedImage matched = CameraMatch.Apply(source, target.Resized(400, 300), new() { Blur = false });

        Assert.Equal(ColourMethod.Paired, matched.Colour);
        Assert.InRange(Lab.MeanError(matched.Image, source.Changed(change.Apply)), 0, 1);
    }

    [Fact]
    public void ShadowsClippedInOnePictureDoNotSkewItsDistribution()
    {
        LinearImage truth = Street.Changed(colour => Vector3.Max(colour.Encoded() - new Vector3(0, 0, 0.13f), Vector3.Zero).Decoded());

        Assert.InRange(Lab.MeanError(CameraMatch.Apply(Street, truth.Mirrored()).Image, truth), 0, 1);
    }

    [Theory]
    [InlineData(ColourMethod.Auto)]
    [InlineData(ColourMethod.Pca)]
    [InlineData(ColourMethod.HistogramLab)]
    [InlineData(ColourMethod.HistogramPca)]
    public void ACastComesBackFromDistributionsAlone(ColourMethod method)
    {
        LinearImage truth = Street.Changed(Cast.Apply);

        MatchedImage matched = CameraMatch.Apply(Street, truth.Mirrored(), new() { Colour = method });

        Assert.NotEqual(ColourMethod.Paired, matched.Colour);
        Assert.InRange(Lab.MeanError(matched.Image, truth), 0, 1);
    }

    [Fact]
    public void HistogramsFollowAToneCurveThatNoAffineMapCan()
    {
        static Vector3 Wavy(Vector3 lab) => lab with { X = lab.X + (6 * MathF.Sin(lab.X / 10)) };
        LinearImage truth = Street.Changed(colour => Lab.ToLinear(Wavy(Lab.FromLinear(colour))));
        double ErrorOf(ColourMethod method) =>
            Lab.MeanError(CameraMatch.Apply(Street, truth, new() { Colour = method, Blur = false, Noise = null }).Image, truth);

        Assert.InRange(ErrorOf(ColourMethod.HistogramLab), 0, 0.5 * ErrorOf(ColourMethod.MongeKantorovich));
    }

    [Fact]
    public void AnObjectInOnePictureIsLeftOutAsAnOutlierOrByAMask()
    {
        LinearImage truth = Street.Changed(Cast.Apply);
        var plain = new MatchOptions { Colour = ColourMethod.MongeKantorovich, Blur = false, Noise = null, OutlierShare = 0 };
        var mask = Plane.From(Street.Width, Street.Height, (x, y) => x is > 100 and < 170 && y is > 100 and < 170 ? 0 : 1);
        LinearImage target = truth.Repainted(i => mask.Data[i] > 0 ? truth.At(i) : new(0.7f, 0.02f, 0.6f));
        double ErrorOf(MatchOptions options) => Lab.MeanError(CameraMatch.Apply(Street, target, options).Image, truth);

        Assert.InRange(ErrorOf(plain), 8, 100);
        Assert.InRange(ErrorOf(plain with { OutlierShare = 0.2f }), 0, 2.5);
        Assert.InRange(ErrorOf(plain with { SourceMask = mask, TargetMask = mask }), 0, 0.5);
    }

    [Theory]
    [InlineData(0.7f, 0)]
    [InlineData(1.5f, 5)]
    [InlineData(3, 2)]
    public void BlurAndNoiseComeBackTogetherWithColour(float sigma, float codes)
    {
        LinearImage target = Street.Blurred(sigma).Changed(Cast.Apply).Noisy(_ => codes / 255).Rounded();

        MatchedImage matched = CameraMatch.Apply(Street, target);

        Assert.InRange(matched.BlurSigma, 0.9 * sigma, 1.1 * sigma);
        Assert.InRange(255 * matched.NoiseSigma, 0.85 * codes, 1.15 * codes);
    }

    [Fact]
    public void BlurIsFoundAcrossSizesAndASofterSourceIsSharpened()
    {
        LinearImage soft = Street.Blurred(2);
        var options = new MatchOptions { Colour = ColourMethod.None, Noise = null };
        MatchedImage sharpened = CameraMatch.Apply(soft, Street, options);

        Assert.InRange(CameraMatch.Apply(Street, soft.Resized(160, 120), options).BlurSigma, 1.8, 2.2);
        Assert.InRange(sharpened.BlurSigma, -2.2, -1.8);
        Assert.True(Lab.MeanError(sharpened.Image, Street) < Lab.MeanError(soft, Street));
    }

    [Theory]
    [InlineData(NoiseModel.DampedExponential)]
    [InlineData(NoiseModel.Polynomial)]
    public void ANoiseLevelFunctionPassesFromOneSceneToAnother(NoiseModel model)
    {
        static float SigmaAt(float level) => 0.1f * MathF.Sqrt(level) * MathF.Exp(-2 * level);
        LinearImage source = Planted.Mondrian(320, 240, 24, seed: 1), target = Planted.Mondrian(400, 300, 24, seed: 2).Noisy(SigmaAt);

        LinearImage noisy = CameraMatch.Apply(source, target, new() { Colour = ColourMethod.None, Noise = model }).Image;

        var added = source.ToVectors().Zip(noisy.ToVectors(), (before, after) => (Level: Srgb.Encode(before.Y), After: Srgb.Encode(after.Y)));
        Assert.All(added.GroupBy(pixel => (int)(5 * pixel.Level)), band => Assert.InRange(
            Math.Sqrt(band.Average(pixel => Math.Pow((pixel.After - pixel.Level) / SigmaAt(pixel.Level), 2))), 0.85, 1.15));
    }

    [Fact]
    public void TextureIsNotTakenForNoise()
    {
        LinearImage flat = Planted.Mondrian(320, 240, 40, seed: 1), busy = Planted.Mondrian(320, 240, 3, seed: 2).Blurred(0.5f);

        Assert.Equal(0, CameraMatch.Apply(flat, busy).NoiseSigma);
    }

    [Fact]
    public void TinyAndFlatPicturesGiveNumbers()
    {
        LinearImage[] pictures = [new(1, 1), new LinearImage(30, 1).Repainted(_ => Vector3.One), Planted.Mondrian(12, 12, 3, seed: 1)];
        foreach (ColourMethod method in Enum.GetValues<ColourMethod>())
        {
            foreach ((LinearImage source, LinearImage target) in pictures.SelectMany(source => pictures.Select(target => (source, target))))
            {
                LinearImage matched = CameraMatch.Apply(source, target, new() { Colour = method, Blur = true, Iterations = 1 }).Image;

                Assert.All(matched.ToVectors(), pixel => Assert.True(float.IsFinite(Vector3.Sum(pixel)), $"{method}"));
            }
        }
    }

    [Fact]
    public void RefusesBadMasksAndOptions()
    {
        Assert.Throws<ArgumentException>(() => CameraMatch.Apply(Street, Street, new() { SourceMask = new(3, 3) }));
        Assert.Throws<ArgumentException>(() => CameraMatch.Apply(Street, Street, new() { TargetMask = new(Street.Width, Street.Height) }));
        Assert.Throws<ArgumentOutOfRangeException>(() => CameraMatch.Apply(Street, Street, new() { OutlierShare = 1 }));
    }
}
