using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Benchmarks;

/// <summary>
/// Random scenes with a known light: overlapping discs of every size, each of one measured surface, with shading, shade and gloss.
/// Some have a sky, one ruling colour or coloured lamps, and any may be overexposed, since those are what mislead the methods.
/// </summary>
internal sealed class SpectralScenes(Sensor sensor, Spectrum[] lights, Spectrum[] surfaces)
{
    private const int Width = 192, Height = 128, Discs = 400;

    private readonly Sensor camera = sensor.BalancedFor(Spectrum.Planckian(5500));

    public (LinearImage Image, Vector3 Light) Render(int seed)
    {
        var random = new Random(seed);
        Spectrum light = lights[random.Next(lights.Length)];
        Vector3 white = camera.Response(light);
        float Between(float least, float most) => least * MathF.Pow(most / least, random.NextSingle());
        Vector3 Surface() => camera.Response(light.Times(surfaces[random.Next(surfaces.Length)])) / white.Luminance();
        Vector3 Glow(double kelvin) => Vector3.Normalize(camera.Response(Spectrum.Planckian(kelvin)));

        Vector3[] palette = [.. Enumerable.Range(0, (int)Between(5, 80)).Select(_ => Surface())];
        Vector3 unit = white / white.Luminance(), bluer = Glow(9000) / Glow(5500);
        float ruling = random.Next(3) == 0 ? Between(0.3f, 0.7f) : 0;
        Vector3[] pixels = [.. Enumerable.Repeat(0.3f * palette[0], Width * Height)];
        for (int disc = 0; disc < Discs; disc++)
        {
            // Few surfaces are common, and many are rare.
            Vector3 colour = palette[random.NextSingle() < ruling ? 0 : (int)Between(1, palette.Length + 1) - 1];
            colour = random.Next(4) == 0 ? colour * bluer * Between(0.1f, 0.4f) : colour * Between(0.3f, 1);
            Paint(pixels, random, 2 / MathF.Sqrt(random.NextSingle() + 0.002f), colour + (random.Next(20) == 0 ? unit * Between(0.03f, 0.6f) : default));
        }

        if (random.Next(3) == 0)
        {
            Array.Fill(pixels, unit * Glow(Between(5500, 14000)) / Glow(5500) * Between(0.4f, 2), 0, Width * (int)Between(Height / 16, Height / 2));
        }

        for (int lamps = random.Next(5) == 0 ? random.Next(1, 8) : 0; lamps > 0; lamps--)
        {
            Paint(pixels, random, Between(2, 7), Glow(Between(2200, 9000)) * Between(0.5f, 4));
        }

        float exposure = Between(0.4f, 1.8f) / Quantile.Of(Array.ConvertAll(pixels, pixel => pixel.Largest()), 0.97f);
        return (new LinearImage(Width, Height).Repainted(i => Vector3.Min(pixels[i] * exposure, Vector3.One)), Vector3.Normalize(white));
    }

    private static void Paint(Vector3[] pixels, Random random, float radius, Vector3 colour)
    {
        (int centreX, int centreY, float slope) = (random.Next(Width), random.Next(Height), 0.4f * random.NextSingle() / radius);
        for (int y = Math.Max(centreY - (int)radius, 0); y < Math.Min(centreY + radius, Height); y++)
        {
            for (int x = Math.Max(centreX - (int)radius, 0); x < Math.Min(centreX + radius, Width); x++)
            {
                if (float.Hypot(x - centreX, y - centreY) <= radius)
                {
                    pixels[(y * Width) + x] = colour * (1 + (slope * (x - centreX)));
                }
            }
        }
    }
}
