using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using static Evenlight.Tests.PlantedShadows;

namespace Evenlight.Algorithms.Tests;

public sealed class EvaluationTests
{
    [Fact]
    public void PlainShotsGiveTheShadowsZones()
    {
        LinearImage plain = LinearImage.From(_ => Plane.From(240, 180, (x, _) => 0.4f + (x / 800f)));

        ShadowZones zones = ShadowZones.FromShots(plain, Cast(plain, Ellipse(plain), new(2)));

        Assert.Equal((0, 1), (zones.Edge[120, 90], zones.Inside[120, 90]));
        Assert.Equal((1, 0), (zones.Edge[48, 90], zones.Inside[48, 90]));
        Assert.Equal((0, 0), (zones.Edge[35, 90], zones.Inside[35, 90]));
    }

    [Fact]
    public void DistancesAreThoseOfTheGradientsAlone()
    {
        ShadowZones zones = ShadowZones.FromMask(Plane.From(40, 20, (x, _) => x < 20 ? 1 : 0));

        GradientDistances steep = GradientDistances.Between(Ramp(0, 10), Ramp(4, 50), zones);
        GradientDistances gentle = GradientDistances.Between(Ramp(0, 10), Ramp(1, 90), zones);

        Assert.Equal(4, steep.Edge!.Value, 0.01);
        Assert.Equal(-75, gentle.PercentChangeFrom(steep).Inside!.Value, 0.1);
        Assert.Null(GradientDistances.Between(Ramp(0, 10), Ramp(1, 10), ShadowZones.FromMask(new(40, 20))).Edge);

        static LinearImage Ramp(int slope, int level) =>
            LinearImage.From(_ => Plane.From(40, 20, (x, _) => Srgb.Decode((level + (slope * x)) / 255f)));
    }
}
