using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Cli;
using MathNet.Numerics.Statistics;

namespace Evenlight.Benchmarks;

/// <summary>Fredembach's table 3.1: the median angular error in degrees of 1,000 scenes of 1 to 32 surfaces.</summary>
internal static class ChromagenicBenchmark
{
    private const int Scenes = 1000;
    private static readonly int[] SurfaceCounts = [1, 2, 4, 8, 16, 32];

    /// <param name="args">The tables of the sensor, filter, lights and surfaces; with none, computed spectra.</param>
    public static Task<int> RunAsync(string[] args)
    {
        if (args.Length is not (0 or 4))
        {
            Console.Error.WriteLine("usage: chromagenic [SENSOR.csv FILTER.csv LIGHTS.csv SURFACES.csv]");
            return Task.FromResult(2);
        }

        Spectrum[][] tables = [.. args.Select(SpectraTable.Read)];
        LightObservation[] all = tables is [var sensor, [var filter], var lights, var surfaces]
            ? SpectralObservation.Of(new(sensor[0], sensor[1], sensor[2]), filter, lights, surfaces)
            : SpectralObservation.Of(
                ComputedSpectra.Camera, ComputedSpectra.WarmingFilter, ChromagenicModel.GenericLights(), ChromagenicModel.GenericSurfaces());
        ChromagenicModel model = ChromagenicTraining.Fit(all);
        Console.WriteLine($"| Test | Method | {string.Join(" | ", SurfaceCounts)} |");
        Rows("Trained lights", model, all, blended: false);
        Rows("Blends of two", model, all, blended: true);
        Rows("Unseen lights and surfaces", ChromagenicTraining.Fit(Half(all, 0)), Half(all, 1), blended: false);
        return Task.FromResult(0);
    }

    /// <summary>Every other light and every other surface.</summary>
    private static LightObservation[] Half(LightObservation[] all, int parity) =>
        [.. all.Where((_, i) => i % 2 == parity).Select(light => light with { Surfaces = [.. light.Surfaces.Where((_, i) => i % 2 == parity)] })];

    private static void Rows(string test, ChromagenicModel model, LightObservation[] lights, bool blended)
    {
        void Row(string name, Func<PairColour[], Vector3> estimate) =>
            Console.WriteLine($"| {test} | {name} | "
                + string.Concat(SurfaceCounts.Select(count => $"{MedianError(lights, blended, count, estimate):F1} | ")));

        Row("grey world", colours => colours.Aggregate(Vector3.Zero, (sum, colour) => sum + colour.Mean.Plain));
        Row("max RGB", colours => colours.Aggregate(Vector3.Zero, (most, colour) => Vector3.Max(most, colour.Mean.Plain)));
        foreach (ChromagenicMethod method in new[] { ChromagenicMethod.Original, ChromagenicMethod.Bright, ChromagenicMethod.Likelihood })
        {
            Row(Choice.NameOf(method), colours => ChromagenicEstimation.Estimate(colours, model, method).Illuminant);
        }
    }

    private static double MedianError(LightObservation[] lights, bool blended, int count, Func<PairColour[], Vector3> estimate)
    {
        var random = new Random(count);
        return Enumerable.Range(0, Scenes).Select(_ =>
        {
            int[] chosen = [.. Enumerable.Range(0, int.MaxValue).Select(_ => random.Next(lights[0].Surfaces.Length)).Distinct().Take(count)];
            LightObservation[] two =
            [
                .. random.GetItems(lights, 2).Select(light => light with { Surfaces = [.. chosen.Select(i => light.Surfaces[i])] }),
            ];
            LightObservation scene = two[0].Blend(two[1], blended ? random.NextSingle() : 0);
            return SpectralPairs.Degrees(scene.White, estimate([.. scene.Surfaces.Select(pair => new PairColour(pair, 1))]));
        }).ToList().Median();
    }
}
