using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Tests;

/// <summary>Flat scenes with shadows of known shape and gain.</summary>
internal static class PlantedShadows
{
    /// <summary>Sun and sky over sky alone, in linear RGB.</summary>
    public static Vector3 Sun => new(5, 4, 2.9f);

    /// <summary>Grainy paving, with a band of brick across it.</summary>
    public static LinearImage Paving(int width = 240, int height = 180)
    {
        var random = new Random(1);
        Plane grain = Blur.Gaussian(Plane.From(width, height, (_, _) => 0.8f + (0.4f * random.NextSingle())), 0.7f);
        Vector3 stone = new(0.5f, 0.45f, 0.4f), brick = new(0.4f, 0.18f, 0.12f);
        return LinearImage.From(c => Plane.From(width, height, (x, y) => grain[x, y] * (y * 10 / height is 6 or 7 ? brick : stone)[c]));
    }

    /// <summary>An ellipse, placed and sized in shares of the picture, whose edge is blurred by <paramref name="penumbra"/> pixels.</summary>
    public static Plane Ellipse(LinearImage like, float centreX = 0.5f, float centreY = 0.5f, float radius = 0.3f, float penumbra = 2)
    {
        Plane hard = Plane.From(like.Width, like.Height, (x, y) =>
            float.Hypot(((float)x / like.Width) - centreX, ((float)y / like.Height) - centreY) < radius ? 1 : 0);
        return penumbra > 0 ? Blur.Gaussian(hard, penumbra) : hard;
    }

    public static LinearImage Cast(LinearImage lit, Plane shadow, Vector3 gain) =>
        LinearImage.From(c => lit[c].Combine(shadow, (value, share) => value * float.Lerp(1, 1 / gain[c], share)));

    /// <summary>Six by four matte patches in a dark frame, seen by narrow sensors under a Planckian light.</summary>
    public static LinearImage Chart(int kelvin, int width = 96, int height = 64)
    {
        Sensor sensor = ComputedSpectra.GaussianSensor(12).BalancedFor(Spectrum.Planckian(5000));
        Spectrum light = Spectrum.Planckian(kelvin);
        Vector3 white = sensor.Response(light);
        Vector3[] patches =
            [.. ComputedSpectra.Surfaces(24, seed: 3).Select(surface => 0.7f * ((0.08f * white) + sensor.Response(light.Times(surface))) / white.Y)];
        return LinearImage.From(c => Plane.From(width, height, (x, y) =>
            x * 60 / width % 10 == 0 || y * 40 / height % 10 == 0 ? 0.06f * white[c] / white.Y : patches[(y * 4 / height * 6) + (x * 6 / width)][c]));
    }
}
