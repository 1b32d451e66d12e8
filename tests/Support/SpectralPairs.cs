using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Rendering;

namespace Evenlight.Tests;

/// <summary>Pictures without a filter and through it, computed wavelength by wavelength.</summary>
internal sealed record SpectralPairs(Sensor Camera, Spectrum Filter)
{
    /// <summary>A typical camera behind a filter as strong as an 85B, whose effect survives 8-bit JPEG.</summary>
    public static SpectralPairs Strong { get; } = new(
        ComputedSpectra.Camera, Spectrum.Of(nanometres => 0.9 * Math.Exp(-1900 * ((1 / nanometres) - (1 / 780.0)))));

    public static SpectralPairs Weak { get; } = new(ComputedSpectra.Camera, ComputedSpectra.WarmingFilter);

    public static double Degrees(Vector3 first, Vector3 second) =>
        double.RadiansToDegrees(Math.Atan2(Vector3.Cross(first, second).Length(), Vector3.Dot(first, second)));

    public ChromagenicModel Train() =>
        ChromagenicModel.Train(Camera, Filter, ChromagenicModel.GenericLights(), ChromagenicModel.GenericSurfaces());

    /// <summary>A black body scaled so that a white surface gives this much green.</summary>
    public Spectrum Light(double kelvin, double green) => Spectrum.Planckian(kelvin).Times(green / Camera.Green.Dot(Spectrum.Planckian(kelvin)));

    public SurfacePair Observe(Spectrum light, Spectrum surface) =>
        new(Camera.Response(light.Times(surface)), Camera.Response(light.Times(surface).Times(Filter)));

    /// <summary>Square patches, row after row.</summary>
    /// <param name="lightAt">For a pixel, an index into <paramref name="lights"/>.</param>
    public (LinearImage Plain, LinearImage Filtered) Mondrian(
        Spectrum[] surfaces, int columns, int side, Spectrum[] lights, Func<int, int, int>? lightAt = null)
    {
        SurfacePair[][] colours = [.. lights.Select(light => surfaces.Select(surface => Observe(light, surface)).ToArray())];
        return Draw(
            columns * side, surfaces.Length / columns * side, (x, y) => colours[lightAt?.Invoke(x, y) ?? 0][(y / side * columns) + (x / side)]);
    }

    /// <summary>
    /// A rendered frame in sun and skylight. Each pixel's spectrum passes smoothly from its blue through its green to its
    /// red reflectance, in the logarithm, so that the spectra lie in no three-dimensional space and are unlike the training set.
    /// </summary>
    public (LinearImage Plain, LinearImage Filtered) Outdoors(RenderedFrame frame)
    {
        const int Width = 20;
        Spectrum sun = Light(5000, 0.65), sky = Light(12000, 0.22);
        (Vector3 Mix, SurfacePair Sun, SurfacePair Sky)[] bands = [.. Enumerable.Range(0, 16).Select(band =>
        {
            float middle = 400 + (Width * band), pastBlue = Ramp.Smooth(440, 550, middle), red = Ramp.Smooth(530, 630, middle);
            var window = Spectrum.Of(nanometres => Math.Max(0, 1 - (Math.Abs(nanometres - middle) / Width)));
            return (new Vector3(red, pastBlue - red, 1 - pastBlue), Observe(sun, window), Observe(sky, window));
        })];
        return Draw(frame.Reflectance.Width, frame.Reflectance.Height, (x, y) =>
        {
            var logs = Vector3.Log(frame.Reflectance.At((y * frame.Reflectance.Width) + x) + new Vector3(0.005f));
            SurfacePair sum = default;
            foreach ((Vector3 mix, SurfacePair inSun, SurfacePair inShade) in bands)
            {
                sum += (inShade + (inSun * (1 - frame.ShadowMask[x, y]))) * MathF.Exp(Vector3.Dot(mix, logs));
            }

            return sum * frame.Shot.Gain.Y;
        });
    }

    private static (LinearImage Plain, LinearImage Filtered) Draw(int width, int height, Func<int, int, SurfacePair> colourAt)
    {
        LinearImage plain = new(width, height), filtered = new(width, height);
        for (int i = 0; i < width * height; i++)
        {
            SurfacePair colour = colourAt(i % width, i / width);
            plain.Set(i, colour.Plain);
            filtered.Set(i, colour.Filtered);
        }

        return (plain, filtered);
    }
}
