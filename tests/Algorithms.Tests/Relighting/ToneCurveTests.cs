using CsCheck;

namespace Evenlight.Algorithms.Tests;

public class ToneCurveTests
{
    private static float[] Values(ToneCurve curve)
    {
        float[] codes = [.. Enumerable.Range(0, 256 + Plane.Slack).Select(code => (float)code)];
        curve.Apply(codes, 256);
        return codes[..256];
    }

    [Fact]
    public void Every_curve_rises_from_black_to_white() =>
        Gen.Select(Gen.Float[0, 255], Gen.Float[-5, 5], Gen.Float[0, 255], Gen.Float[-5, 5], Gen.Float[0, 1], Gen.Float[-1, 1]).Sample(
            (ground, groundExcess, sky, skyExcess, share, red) =>
            {
                float[] values = Values(ToneCurve.UnderSky(new(red, 0, 0), (ground, groundExcess), (sky, skyExcess), share)[0]);
                Assert.Equal(0, values[0]);
                Assert.Equal(255, values[255], 0.01);
                Assert.All(Enumerable.Range(1, 255), code => Assert.True(values[code] > values[code - 1], $"It falls at {code}."));
            },
            seed: "0000000000000",
            iter: 2000);

    [Theory]
    [InlineData(-0.5f)]
    [InlineData(0)]
    [InlineData(0.4f)]
    public void Middle_tones_get_one_gain_on_light(float excess)
    {
        float[] values = Values(ToneCurve.For(excess));
        Assert.All(Enumerable.Range(40, 100), code => Assert.Equal(-excess, Math.Log(Srgb.Decode(values[code] / 255) / Srgb.Decode(code / 255f)), 0.01));
    }

    [Fact]
    public void A_bright_sky_is_spared_the_lift_that_a_dark_ground_needs()
    {
        float[] values = Values(ToneCurve.UnderSky(default, (32, -1.2f), (180, 0), skyShare: 1)[0]);

        Assert.Equal(1.2, Math.Log(Srgb.Decode(values[32] / 255) / Srgb.Decode(32 / 255f)), 0.01);
        Assert.Equal(180, values[180], 0.5);
    }
}
