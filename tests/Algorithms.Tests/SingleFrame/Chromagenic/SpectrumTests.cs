using System.Numerics;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms.Tests;

public class SpectrumTests
{
    [Theory]
    [InlineData(2856, 0.4476, 0.4074)] // CIE illuminant A
    [InlineData(6500, 0.3135, 0.3237)]
    public void A_black_body_has_its_published_chromaticity(double kelvin, double x, double y)
    {
        Vector3 xyz = CieObserver.Xyz.Response(Spectrum.Planckian(kelvin));
        Assert.Equal(x, xyz.X / Vector3.Sum(xyz), 0.002);
        Assert.Equal(y, xyz.Y / Vector3.Sum(xyz), 0.002);
    }

    [Theory]
    [InlineData(1900)]
    [InlineData(4321)]
    [InlineData(18000)]
    public void A_black_body_has_its_own_temperature(double kelvin) =>
        Assert.Equal(kelvin, ColourTemperature.OfSpectrum(Spectrum.Planckian(kelvin)), 0.002 * kelvin);

    [Fact]
    public void The_white_of_sRGB_has_the_temperature_of_D65() => Assert.Equal(6504, ColourTemperature.OfLinearSrgb(Vector3.One), 60.0);

    [Fact]
    public void A_line_narrower_than_the_sampling_keeps_its_power()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            double peak = 400 + (300 * random.NextDouble()), halfWidth = 0.05 + (5 * random.NextDouble());
            var line = Spectrum.FromSamples([350, peak - halfWidth, peak, peak + halfWidth, 800], [0, 0, 1, 0, 0]);
            Assert.Equal(halfWidth, line.Dot(Spectrum.Of(_ => 1)), 1e-9);
        }
    }

    [Fact]
    public void Wavelengths_that_do_not_rise_are_refused() => Assert.Throws<ArgumentException>(() => Spectrum.FromSamples([500, 500], [1, 2]));
}
