namespace Evenlight.Algorithms;

/// <summary>Plausible spectra from formulas, for the generic model and for tests. None is a measurement.</summary>
internal static class ComputedSpectra
{
    /// <summary>A camera with Gaussian sensitivities as wide as those of a common colour mosaic, balanced for 6,500 K.</summary>
    public static Sensor Camera { get; } = GaussianSensor(30).BalancedFor(Spectrum.Planckian(6500));

    /// <summary>A filter that warms any black body by 27 mired and passes three quarters of green light, as an 81B is rated.</summary>
    public static Spectrum WarmingFilter { get; } =
        Spectrum.Of(nanometres => 0.76 * Math.Exp(-27e-6 * Spectrum.SecondRadiationConstant * ((1 / nanometres) - (1 / 550.0))));

    /// <summary>Sensitivities that peak at 605, 540 and 460 nm.</summary>
    /// <param name="sigma">Their standard deviation in nanometres.</param>
    public static Sensor GaussianSensor(double sigma) => new(Bell(605, sigma), Bell(540, sigma), Bell(460, sigma));

    /// <summary>Black bodies from 2,500 to 20,000 K, in equal steps of reciprocal temperature.</summary>
    public static Spectrum[] PlanckianLights(int count) =>
        [.. Enumerable.Range(0, count).Select(i => Spectrum.Planckian(1e6 / double.Lerp(400, 50, i / (count - 1.0))))];

    /// <summary>Smooth reflectances of every hue: a few random waves, the longest strongest, squeezed to lie between 0.03 and 0.9.</summary>
    public static Spectrum[] Surfaces(int count, int seed)
    {
        var dice = new Dice(seed);
        return [.. Enumerable.Range(0, count).Select(_ => Surface(dice))];
    }

    private static Spectrum Surface(Dice dice)
    {
        float saturation = dice.Between(0.2f, 2), level = dice.Between(-2, 1.2f);
        float[] strengths = [.. Enumerable.Range(1, 6).Select(wave => saturation * dice.Between(-1, 1) * MathF.Pow(0.55f, Math.Max(wave - 2, 0)))];
        return Spectrum.Of(nanometres =>
        {
            double phase = Math.PI * Math.Clamp((nanometres - 400) / 300, 0, 1);
            return 0.03 + (0.87 / (1 + Math.Exp(-level - strengths.Select((strength, i) => strength * Math.Cos((i + 1) * phase)).Sum())));
        });
    }

    private static Spectrum Bell(double peak, double sigma) => Spectrum.Of(nanometres => Math.Exp(-0.5 * Math.Pow((nanometres - peak) / sigma, 2)));
}
