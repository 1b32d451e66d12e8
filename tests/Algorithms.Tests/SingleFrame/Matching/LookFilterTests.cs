using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests.Colour;

public class LookFilterTests
{
    private static readonly ColourMap NewCamera =
        new(new(0.95f, 0.06f, 0, 0, 0.12f, 0.85f, 0.08f, 0, 0, 0.02f, 0.7f, 0, 0.003f, 0, 0, 1), 0.9f, Encoded: false);

    private static readonly Shot Empty = new() { Overcast = 1, Gain = new(0.7f) };

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(0, 0.5f)]
    public void ACameraIsMatchedAndTheSeasonIsNot(float autumn, float snow)
    {
        Shot later = Empty with { Autumn = autumn, Snow = snow };
        LinearImage busy = Planted.Render(later with { Vehicles = 8, People = 10 });

        LookFilter look = LookFilter.Matching(Planted.Render(later).Changed(NewCamera.Apply), Planted.Render(Empty).Blurred(1.2f))!;

        Assert.InRange(look.BlurSigma, 1.0, 1.4);
        Assert.InRange(Lab.MeanError(busy.Changed(NewCamera.Apply).Changed(look.Colour.Apply), busy), 0, 1.5);
    }

    [Fact]
    public void AGreySceneDoesNotDrainTheColourOfWhatPassesLater()
    {
        LinearImage grey = Planted.Render(Empty).Changed(colour => new(colour.Luminance()));
        Vector3 gains = new(1.2f, 1, 0.8f), red = new(0.5f, 0.05f, 0.05f);

        LookFilter look = LookFilter.Matching(grey.Changed(colour => colour * gains).Noisy(_ => 0.01f), grey)!;

        Assert.InRange(Vector3.Distance(Lab.FromLinear(look.Colour.Apply(red * gains)), Lab.FromLinear(red)), 0, 12);
    }

    [Fact]
    public void AnotherSceneGivesNoLook() => Assert.Null(LookFilter.Matching(Planted.Street, Planted.Mondrian(320, 240, 9, seed: 1)));

    [Theory]
    [InlineData(0, true)]
    [InlineData(1.7f, false)]
    [InlineData(-1, false)]
    public void TheFastPathOnBytesAgreesWithThePlainOne(float sigma, bool encoded)
    {
        LinearImage image = Planted.Mondrian(67, 150, 5, seed: 3).Changed(colour => 1.3f * colour).Rounded();
        var look = new LookFilter(NewCamera with { Encoded = encoded }, sigma);
        using Raster fast = Raster.From(image), plain = Raster.From(look.Apply(image));

        look.Apply(fast, Cores.All);

        Assert.Equal(plain.Pixels.ToArray(), fast.Pixels.ToArray(), (a, b) => Math.Abs(a - b) <= 2);
    }
}
