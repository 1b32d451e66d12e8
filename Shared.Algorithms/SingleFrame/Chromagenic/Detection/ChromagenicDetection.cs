using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>What gets one label.</summary>
public enum LabelUnit
{
    /// <summary>Regions by <see cref="Algorithms.MeanShift"/>, labelled together with their neighbours. It measures best.</summary>
    MeanShift,

    /// <summary>The same on regions by <see cref="PathSegmentation"/>, which is faster.</summary>
    Paths,

    /// <summary>Each pixel by itself, which needs a pair all but free of noise.</summary>
    Pixel,
}

/// <summary>Which light falls where.</summary>
/// <param name="Labels">For each pixel, an index into <paramref name="Lights"/>.</param>
/// <param name="Lights">The candidates that tell the areas apart best, that of the brightest area first. They need not be the true lights.</param>
/// <param name="Gains">For each light, the factors on linear RGB that turn it into the first.</param>
public sealed record LightMap(Plane Labels, IReadOnlyList<LightEstimate> Lights, IReadOnlyList<Vector3> Gains)
{
    /// <summary>Whether the lights meet without a penumbra, so that the steps between regions gave the gains exactly.</summary>
    internal bool HasCrispBorders { get; init; }
}

/// <summary>
/// Chromagenic illuminant detection (Fredembach 2006, sections 4.2 and 4.3): the best subset of a model's lights, and where
/// each falls.
/// </summary>
/// <remarks>
/// The pair must be registered. Lights of one colour cannot be told apart, however much they differ in strength.
/// Sun and skylight differ so little that JPEG coding usually hides it, and the result is then one light.
/// </remarks>
public static class ChromagenicDetection
{
    /// <summary>
    /// Nats per unit of weight, and in all, that a further light must explain; under one light, odd surfaces explain somewhat
    /// less.
    /// </summary>
    private const float GainPerWeight = 0.27f, LeastGain = 2;

    /// <summary>Nats per unit of weight that a light is excused if its whole border shows one step, which odd surfaces seldom do.</summary>
    private const float StepCredit = 0.6f;

    /// <summary>A penumbra spreads the step over several regions; then less than this share of a border shows it whole.</summary>
    private const float CrispShare = 0.5f;

    /// <summary>Labels the lights of a pair. A scene with one light gets one label.</summary>
    /// <param name="mostLights">From 1 to 3.</param>
    /// <exception cref="InputException">The sizes differ, the pictures are grey, or no pixel is usable.</exception>
    public static LightMap Detect(LinearImage plain, LinearImage filtered, ChromagenicModel model, int mostLights = 2, LabelUnit unit = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfLessThan(mostLights, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(mostLights, 3);
        var regions = new PairRegions(new ChromagenicPair(plain, filtered), unit);
        if (regions.Samples.TotalWeight == 0)
        {
            throw new InputException("Every pixel of the pair is clipped or black.");
        }

        var search = new SubsetSearch(regions.Largest, model, Math.Min(mostLights, 2));
        RegionLabelling best = Enumerable.Range(1, mostLights)
            .Select(count => new RegionLabelling(regions, search.Best(count), search.Calibration))
            .MinBy(labelling => Price(labelling, regions.Samples.TotalWeight))!;
        Plane labels = unit == LabelUnit.Pixel ? LabelPixels(plain, filtered, best.Lights, search.Calibration) : regions.Paint(best.Labels, plain);
        return new(labels, [.. best.Lights.Select(light => new LightEstimate(light.White, light.Kelvin, search.Difference))], best.Gains)
        {
            HasCrispBorders = best.StepShare > CrispShare * (best.Lights.Length - 1),
        };
    }

    /// <summary>Brings every other light's area to the first light, with a measured penumbra if it is a shadow.</summary>
    public static LinearImage RemoveOtherLights(LinearImage plain, LightMap map)
    {
        ArgumentNullException.ThrowIfNull(plain);
        ArgumentNullException.ThrowIfNull(map);
        return Enumerable.Range(1, map.Lights.Count - 1).Aggregate(plain, (image, light) => LightRemoval.Of(image, map, light, Cores.All).Clean);
    }

    private static float Price(RegionLabelling labelling, float weight) =>
        labelling.Cost + (labelling.Lights.Length * (LeastGain + (GainPerWeight * weight))) - (StepCredit * labelling.StepShare * weight);

    [MethodImpl(Lanes.Kernel)]
    private static Plane LabelPixels(LinearImage plain, LinearImage filtered, CandidateLight[] lights, Calibration calibration)
    {
        var labels = new Plane(plain.Width, plain.Height);
        var row = new SurfacePair[plain.Width];
        for (int y = 0; y < plain.Height; y++)
        {
            for (int x = 0, i = y * row.Length; x < row.Length; x++, i++)
            {
                row[x] = new(plain.At(i), filtered.At(i));
            }

            var samples = new PairSamples(row, []);
            int[] cheapest = RegionLabelling.Cheapest([.. lights.Select(light => light.Costs(samples, calibration))], row.Length);
            for (int x = 0; x < row.Length; x++)
            {
                labels[x, y] = cheapest[x];
            }
        }

        return labels;
    }
}
