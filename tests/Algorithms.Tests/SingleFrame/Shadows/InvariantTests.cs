using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using static Evenlight.Tests.PlantedShadows;

namespace Evenlight.Algorithms.Tests;

public sealed class InvariantTests
{
    /// <summary>By Wien's law a log colour moves along 1 / wavelength; the chart's sensors peak at 605, 540 and 460 nm.</summary>
    private static readonly double TrueAngle = AngleOf(LogChromaticity.Of(new(-1 / 605f, -1 / 540f, -1 / 460f)));

    [Fact]
    public void AChartGivesTheAngleOfWiensLaw()
    {
        (double degrees, double residual) = InvariantAngle.ByChart([Chart(3000), Chart(4500), Chart(8000)]);

        Assert.Equal(TrueAngle, degrees, 1.5);
        Assert.InRange(residual, 0, 0.01);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(95)]
    [InlineData(159)]
    public void EntropyFindsAPlantedAngleWhateverTheWhiteBalance(int degrees)
    {
        LinearImage chart = Chart(5000);
        Vector3 gain = Vector3.Exp(new Vector3(0.5f) + (0.5f * LogChromaticity.WarmAxis(degrees)));
        Plane everywhere = Plane.From(chart.Width, chart.Height, (_, _) => 1);

        double? found = InvariantAngle.ByEntropy(Enumerable.Range(0, 3).Select(frame =>
            Cast(Cast(chart, Ellipse(chart, 0.3f + (0.2f * frame), penumbra: 4), gain), everywhere, new(1 + (0.1f * frame), 1, 1))));

        Assert.Equal(degrees, found!.Value, 2.0);
    }

    [Fact]
    public void OneLightOrNoColourGivesNoAngle()
    {
        Assert.Throws<InputException>(() => InvariantAngle.ByChart([Chart(4000), Chart(4000)]));
        Assert.Null(InvariantAngle.ByEntropy([LinearImage.From(_ => Paving().Red), new LinearImage(1, 1)]));
    }

    [Fact]
    public void TheInvariantsLoseTheShadowAndKeepTheSurfaces()
    {
        LinearImage lit = Paving(), shadowed = Cast(lit, Ellipse(lit), Sun);
        double degrees = AngleOf(LogChromaticity.Of(Vector3.Log(Sun)));

        Plane grey = InvariantImage.Grey(shadowed, degrees);
        LinearImage colour = InvariantImage.Chromaticity(shadowed, degrees);

        Assert.Equal(grey[5, 5], grey[120, 80], 0.01f);
        Assert.InRange(Math.Abs(grey[5, 5] - grey[5, 125]), 0.1f, 1);
        Assert.InRange(Vector3.Distance(colour.At((80 * 240) + 120), lit.At(0) / Vector3.Sum(lit.At(0))), 0, 0.02f);
    }

    [Fact]
    public void TheHueTestRejectsAnEdgeThatTheInvariantCannotSee()
    {
        Vector3 shift = 0.5f * LogChromaticity.WarmAxis(LogChromaticity.TypicalAngle);
        LinearImage orangeAndBlue = LinearImage.From(c => Plane.From(40, 40, (x, _) => 0.3f * MathF.Exp(x < 20 ? shift[c] : -shift[c])));

        Assert.Contains(1, ShadowEdges.Detect(orangeAndBlue, LogChromaticity.TypicalAngle, testHue: false).Pixels.ToArray());
        Assert.DoesNotContain(1, ShadowEdges.Detect(orangeAndBlue, LogChromaticity.TypicalAngle).Pixels.ToArray());
    }

    private static double AngleOf(Vector2 light) => (double.RadiansToDegrees(Math.Atan2(light.Y, light.X)) + 450) % 180;
}
