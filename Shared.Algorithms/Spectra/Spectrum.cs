using System.Numerics.Tensors;

namespace Evenlight.Algorithms;

/// <summary>A power, reflectance, transmittance or sensitivity as a function of wavelength, held from 380 to 780 nm.</summary>
public sealed class Spectrum
{
    internal const int Shortest = 380, Longest = 780, Step = 2, Count = ((Longest - Shortest) / Step) + 1;

    /// <summary>Of Planck's law, in nanometre kelvins.</summary>
    internal const double SecondRadiationConstant = 1.4388e7;

    private readonly double[] samples;

    private Spectrum(double[] samples) => this.samples = samples;

    /// <summary>One value every <see cref="Step"/> nanometres.</summary>
    internal ReadOnlySpan<double> Samples => samples;

    /// <summary>
    /// Resamples measurements taken at any spacing. They are joined by straight lines, which are averaged
    /// over each 2 nm, so that a narrow emission line keeps its power. Beyond the measured range the value is 0.
    /// </summary>
    /// <param name="nanometres">Strictly rising.</param>
    /// <param name="values">One for each wavelength.</param>
    public static Spectrum FromSamples(ReadOnlySpan<double> nanometres, ReadOnlySpan<double> values)
    {
        if (nanometres.Length < 2 || nanometres.Length != values.Length || !TensorPrimitives.IsFiniteAll(values))
        {
            throw new ArgumentException("A spectrum needs at least two wavelengths, and one finite value for each.", nameof(values));
        }

        double[] samples = new double[Count];
        for (int i = 1; i < nanometres.Length; i++)
        {
            double start = nanometres[i - 1], end = nanometres[i];
            if (!(end > start))
            {
                throw new ArgumentException("The wavelengths must rise.", nameof(nanometres));
            }

            for (int bin = (int)Math.Clamp((start - Shortest) / Step, 0, Count); bin < Count && Wavelength(bin) - (Step / 2.0) < end; bin++)
            {
                double from = Math.Max(start, Wavelength(bin) - (Step / 2.0)), to = Math.Min(end, Wavelength(bin) + (Step / 2.0));
                samples[bin] += Math.Max(to - from, 0) / Step * double.Lerp(values[i - 1], values[i], (((from + to) / 2) - start) / (end - start));
            }
        }

        return new(samples);
    }

    /// <summary>The power of a black body by Planck's law, as 1 at 560 nm.</summary>
    public static Spectrum Planckian(double kelvin)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(kelvin, 100);
        double Radiance(double nanometres) => Math.Pow(nanometres, -5) / (Math.Exp(SecondRadiationConstant / (nanometres * kelvin)) - 1);

        return Of(nanometres => Radiance(nanometres) / Radiance(560));
    }

    /// <summary>Samples a function of the wavelength in nanometres.</summary>
    internal static Spectrum Of(Func<double, double> valueAt) => new([.. Enumerable.Range(0, Count).Select(bin => valueAt(Wavelength(bin)))]);

    internal static double Wavelength(int bin) => Shortest + (Step * bin);

    internal Spectrum Times(Spectrum other) => new([.. samples.Zip(other.samples, (a, b) => a * b)]);

    internal Spectrum Times(double gain) => new([.. samples.Select(value => value * gain)]);

    internal Spectrum Plus(Spectrum other) => new([.. samples.Zip(other.samples, (a, b) => a + b)]);

    /// <summary>The integral of the product of two spectra over nanometres.</summary>
    internal double Dot(Spectrum other) => TensorPrimitives.Dot<double>(samples, other.samples) * Step;
}
