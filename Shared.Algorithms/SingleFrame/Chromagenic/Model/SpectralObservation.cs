using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Computes what a camera would record of surfaces under lights (Fredembach's equations 3.1 and 3.2).</summary>
internal static class SpectralObservation
{
    /// <summary>Nanometres. With less than this, a good part of the blue or the red channel is missing.</summary>
    private const double NeededFrom = 430, NeededTo = 660;

    public static LightObservation[] Of(Sensor sensor, Spectrum filter, IReadOnlyList<Spectrum> lights, IReadOnlyList<Spectrum> surfaces)
    {
        Spectrum[] all = [sensor.Red, sensor.Green, sensor.Blue, filter, .. lights, .. surfaces];
        double from = all.Max(spectrum => spectrum.Measured.From), to = all.Min(spectrum => spectrum.Measured.To);
        if (from > NeededFrom || to < NeededTo)
        {
            throw new InputException($"The spectra share only {from:0} to {to:0} nm, and training needs at least {NeededFrom} to {NeededTo} nm.");
        }

        Sensor camera = sensor.Times(Spectrum.Of(nanometres => nanometres >= from && nanometres <= to ? 1 : 0));
        return [.. lights.Select((light, index) =>
        {
            Vector3 white = camera.Response(light);
            if (!Vector3.GreaterThanAll(white, Vector3.Zero) || !float.IsFinite(white.Mean()))
            {
                throw new InputException($"Light {index + 1} gives no usable response in one of the sensor's channels.");
            }

            Sensor plain = camera.Times(light.Times(1 / Vector3.Sum(white))), filtered = plain.Times(filter);
            return new LightObservation(
                white / Vector3.Sum(white),
                (float)ColourTemperature.OfSpectrum(light),
                [.. surfaces.Select(surface => new SurfacePair(plain.Response(surface), filtered.Response(surface)))]);
        })];
    }
}
