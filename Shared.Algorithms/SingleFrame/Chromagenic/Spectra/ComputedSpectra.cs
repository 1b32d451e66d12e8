using Evenlight.Algorithms.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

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

    /// <summary>
    /// Reflectances of every hue from 0.03 to 0.9, with the soft absorption edges of pigments in the violet, cyan, orange and
    /// far red.
    /// </summary>
    public static Spectrum[] Surfaces(int count, int seed)
    {
        var dice = new Dice(seed);
        return [.. Enumerable.Range(0, count).Select(_ => Surface(dice))];
    }

    private static Spectrum Surface(Dice dice)
    {
        float level = dice.Between(-2.5f, 1), saturation = 1.5f * MathF.Pow(dice.Between(0.1f, 1), 2), slope = dice.Between(-0.2f, 0.5f);
        (float Height, float Middle, float Width)[] edges =
        [
            (dice.Between(0, 0.8f), 390, 20),
            (saturation * dice.Between(-0.6f, 1), dice.Between(470, 530), dice.Between(18, 45)),
            (saturation * dice.Between(-0.6f, 1), dice.Between(560, 620), dice.Between(15, 40)),
            (MathF.Pow(dice.Between(0, 1), 2), 690, 30),
        ];
        return Spectrum.Of(nanometres =>
        {
            double logit = level + (slope * (nanometres - 550) / 150)
                + edges.Sum(edge => edge.Height * Math.Tanh((nanometres - edge.Middle) / edge.Width));
            return 0.03 + (0.87 / (1 + Math.Exp(-logit)));
        });
    }

    private static Spectrum Bell(double peak, double sigma) =>
        Spectrum.Of(nanometres => Math.Exp(-0.5 * Math.Pow((nanometres - peak) / sigma, 2)));
}
