namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// The CIE 1931 2° observer by the multi-lobe Gaussian fit of Wyman, Sloan and Shirley (2013),
/// which gives the chromaticity of smooth spectra to about 0.002.
/// </summary>
internal static class CieObserver
{
    /// <summary>Responds with X, Y and Z.</summary>
    public static Sensor Xyz { get; } = new(
        Spectrum.Of(nm => (1.056 * Lobe(nm, 599.8, 37.9, 31.0)) + (0.362 * Lobe(nm, 442.0, 16.0, 26.7)) - (0.065 * Lobe(nm, 501.1, 20.4, 26.2))),
        Spectrum.Of(nm => (0.821 * Lobe(nm, 568.8, 46.9, 40.5)) + (0.286 * Lobe(nm, 530.9, 16.3, 31.1))),
        Spectrum.Of(nm => (1.217 * Lobe(nm, 437.0, 11.8, 36.0)) + (0.681 * Lobe(nm, 459.0, 26.0, 13.8))));

    private static double Lobe(double nanometres, double peak, double widthBelow, double widthAbove) =>
        Math.Exp(-0.5 * Math.Pow((nanometres - peak) / (nanometres < peak ? widthBelow : widthAbove), 2));
}
