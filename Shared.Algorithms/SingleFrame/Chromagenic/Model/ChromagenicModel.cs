using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>
/// What one filter does to one camera's colours under each of many lights (Fredembach 2006, chapter 3).
/// It holds the lights that it was trained on, and blends of them.
/// </summary>
public sealed class ChromagenicModel
{
    internal const string GenericNotice =
        "Using the generic model (black-body lights, a typical camera, a light warming filter); 'chromagenic train' makes an accurate one.";

    private static readonly Lazy<ChromagenicModel> LazyGeneric = new(() =>
    {
        ChromagenicModel trained = Train(ComputedSpectra.Camera, ComputedSpectra.WarmingFilter, GenericLights(), GenericSurfaces());
        return new(trained.Lights, trained.Blends, isGeneric: true);
    });

    internal ChromagenicModel(CandidateLight[] lights, CandidateLight[] blends, bool isGeneric = false) =>
        (Lights, Blends, IsGeneric) = (lights, blends, isGeneric);

    /// <summary>A model from computed spectra: black bodies, smooth surfaces, Gaussian sensitivities and a filter rated like an 81B.</summary>
    public static ChromagenicModel Generic => LazyGeneric.Value;

    /// <summary>Whether this is <see cref="Generic"/>, which knows nothing of the camera and filter in use.</summary>
    public bool IsGeneric { get; }

    internal CandidateLight[] Lights { get; }

    internal CandidateLight[] Blends { get; }

    /// <summary>Trains on spectra, over the wavelengths at which all of them were measured.</summary>
    /// <param name="sensor">The camera's sensitivities, with the white balance that its pictures have.</param>
    /// <param name="filter">The transmittance, from 0 to 1.</param>
    /// <param name="lights">From 2 to 1,000 lights, at any scale.</param>
    /// <param name="surfaces">From 12 to 20,000 reflectances.</param>
    /// <exception cref="InputException">The filter is neutral or blocks a channel, or the spectra are too few or too short.</exception>
    public static ChromagenicModel Train(Sensor sensor, Spectrum filter, IReadOnlyList<Spectrum> lights, IReadOnlyList<Spectrum> surfaces)
    {
        ArgumentNullException.ThrowIfNull(sensor);
        ArgumentNullException.ThrowIfNull(filter);
        ArgumentNullException.ThrowIfNull(lights);
        ArgumentNullException.ThrowIfNull(surfaces);
        ChromagenicTraining.CheckCounts(lights.Count, surfaces.Count);
        return ChromagenicTraining.Fit(SpectralObservation.Of(sensor, filter, lights, surfaces));
    }

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    /// <param name="json">UTF-8.</param>
    /// <param name="name">What an error calls the model, such as its path.</param>
    /// <exception cref="InputException">The model is damaged, or of a newer version.</exception>
    public static ChromagenicModel Parse(ReadOnlyMemory<byte> json, string name) => ModelFile.Read(json, name);

    /// <summary>The model as versioned JSON in UTF-8.</summary>
    public byte[] ToJson() => ModelFile.Write(this);

    internal static Spectrum[] GenericLights() => ComputedSpectra.PlanckianLights(36);

    internal static Spectrum[] GenericSurfaces() => ComputedSpectra.Surfaces(600, seed: 1);

    /// <summary>At most <paramref name="count"/> lights for searches whose cost grows fast: trained ones first, evenly thinned.</summary>
    internal CandidateLight[] Shortlist(int count) => Lights.Length > count
        ? [.. Enumerable.Range(0, count).Select(i => Lights[i * Lights.Length / count])]
        : [.. Lights.Concat(Blends).Take(count)];
}
