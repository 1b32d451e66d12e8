using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms;

/// <summary>A power, reflectance, transmittance or sensitivity as a function of wavelength, held from 380 to 780 nm.</summary>
public sealed class Spectrum
{
    private const int Shortest = 380, Longest = 780, Step = 2, Count = ((Longest - Shortest) / Step) + 1;

    /// <summary>Of Planck's law, in nanometre kelvins.</summary>
    internal const double SecondRadiationConstant = 1.4388e7;

    /// <summary>One value every <see cref="Step"/> nanometres.</summary>
    private readonly double[] samples;

    private Spectrum(double[] samples) => this.samples = samples;

    /// <summary>The first and last wavelength that was measured, in nanometres.</summary>
    internal (double From, double To) Measured { get; private init; } = (Shortest, Longest);

    /// <summary>
    /// Resamples measurements taken at any spacing. They are joined by straight lines, which are averaged
    /// over each 2 nm, so that a narrow emission line keeps its power. Beyond the measured range the nearest value holds.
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
        AddLine(Shortest - Step, nanometres[0], values[0], values[0]);
        AddLine(nanometres[^1], Longest + Step, values[^1], values[^1]);
        for (int i = 1; i < nanometres.Length; i++)
        {
            if (!(nanometres[i] > nanometres[i - 1]))
            {
                throw new ArgumentException("The wavelengths must rise.", nameof(nanometres));
            }

            AddLine(nanometres[i - 1], nanometres[i], values[i - 1], values[i]);
        }

        return new(samples) { Measured = (nanometres[0], nanometres[^1]) };

        [MethodImpl(Lanes.Kernel)]
        void AddLine(double start, double end, double first, double last)
        {
            for (int bin = (int)Math.Clamp((start - Shortest) / Step, 0, Count); bin < Count && Wavelength(bin) - (Step / 2.0) < end; bin++)
            {
                double from = Math.Max(start, Wavelength(bin) - (Step / 2.0)), to = Math.Min(end, Wavelength(bin) + (Step / 2.0));
                samples[bin] += to > from ? (to - from) / Step * double.Lerp(first, last, (((from + to) / 2) - start) / (end - start)) : 0;
            }
        }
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

    private static double Wavelength(int bin) => Shortest + (Step * bin);

    internal Spectrum Times(Spectrum other) => new([.. samples.Zip(other.samples, (a, b) => a * b)]);

    internal Spectrum Times(double gain) => new([.. samples.Select(value => value * gain)]) { Measured = Measured };

    internal double Peak() => samples.Max();

    /// <summary>The mean wavelength in nanometres, weighted by the square of the value.</summary>
    internal double Centroid() => Times(this).Dot(Of(nanometres => nanometres)) / Dot(this);

    /// <summary>The integral of the product of two spectra over nanometres.</summary>
    [MethodImpl(Lanes.Kernel)]
    internal double Dot(Spectrum other)
    {
        // Training takes a million of these in a fresh process, where the library's generic kernel is still unoptimised.
        Vector<double> sum = default;
        int bin = 0;
        for (; bin + Vector<double>.Count <= Count; bin += Vector<double>.Count)
        {
            sum += samples.At(bin) * other.samples.At(bin);
        }

        double total = Vector.Sum(sum);
        for (; bin < Count; bin++)
        {
            total += samples[bin] * other.samples[bin];
        }

        return total * Step;
    }
}
