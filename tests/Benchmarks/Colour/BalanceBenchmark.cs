using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;

namespace Evenlight.Benchmarks;

/// <summary>
/// Scores every white balance method, as Markdown tables. Arguments, each optional from the last: a CSV of 24 reflectances (wavelength,
/// then a column for each patch); a folder of linear INTEL-TAU pictures, NAME.png with NAME_metadata.json; and three such CSV files
/// to render scenes from: a sensor, lights and surfaces.
/// </summary>
internal static class BalanceBenchmark
{
    /// <summary>The CIE76 error of one just noticeable difference.</summary>
    private const float Jnd = 2.3f;

    private const int Columns = 6, Rows = 4, Cell = 40, Gap = 4, Scenes = 1500;

    private static readonly int[] Temperatures = [2000, 3000, 4000, 5000, 6000, 7000, 8000, 9000];

    public static Task<int> RunAsync(string[] args)
    {
        ScoreChart(args.Length > 0 ? ReadSpectra(args[0]) : ComputedSpectra.Surfaces(Columns * Rows, seed: 1));
        if (args.Length > 1)
        {
            ScorePhotographs(args[1]);
        }

        if (args is [_, _, string sensor, string lights, string surfaces] && ReadSpectra(sensor) is [Spectrum red, Spectrum green, Spectrum blue])
        {
            var scenes = new SpectralScenes(new(red, green, blue), ReadSpectra(lights), ReadSpectra(surfaces));
            ScoreLights([.. Enumerable.Range(0, Scenes).Select(scenes.Render)]);
        }

        return Task.FromResult(0);
    }

    private static void ScoreChart(Spectrum[] patches)
    {
        LinearImage truth = Chart(patches, 6500);
        LinearImage[] charts = Array.ConvertAll(Temperatures, kelvin => Chart(patches, kelvin));
        Console.WriteLine($"| Method | {string.Join(" | ", Temperatures.Select(kelvin => $"{kelvin} K"))} | Mean |");
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", Temperatures.Length + 1))}");
        void Row(string name, Func<LinearImage, LinearImage> balance)
        {
            float[] errors = Array.ConvertAll(charts, chart => ErrorInJnd(balance(chart), truth));
            Console.WriteLine($"| {name} | {string.Join(" | ", errors.Append(errors.Average()).Select(error => $"{error:F1}"))} |");
        }

        Row("none", chart => chart);
        foreach (BalanceMethod method in Enum.GetValues<BalanceMethod>())
        {
            Row($"`{BalanceMethods.NameOf(method)}`", chart => WhiteBalance.Apply(chart, method).Image);
        }
    }

    private static void ScorePhotographs(string folder)
    {
        ScoreLights([.. Directory.GetFiles(folder, "*.png").Select(path =>
        {
            JsonNode light = JsonNode.Parse(File.ReadAllText(path[..^".png".Length] + "_metadata.json"))!["illuminant_color_raw"]!;
            return (ImageFile.Read(path, linear: true).Image, Vector3.Normalize(ColourVectors.ByChannel(c => (float)light[c]!)));
        })]);
    }

    private static void ScoreLights((LinearImage Image, Vector3 Light)[] pictures)
    {
        Console.WriteLine("\n| Method | Median | Mean | Worst |\n|---|--:|--:|--:|");
        foreach (BalanceMethod method in Enum.GetValues<BalanceMethod>())
        {
            float[] degrees = Array.ConvertAll(pictures, picture =>
                float.RadiansToDegrees(
                    MathF.Acos(MathF.Min(Vector3.Dot(WhiteBalance.Apply(picture.Image, method).Illuminant, picture.Light), 1))));
            Console.WriteLine(
                $"| `{BalanceMethods.NameOf(method)}` | {Quantile.Median(degrees):F2}° | {degrees.Average():F2}° | {degrees.Max():F2}° |");
        }
    }

    private static Spectrum[] ReadSpectra(string path)
    {
        double[][] rows = [.. File.ReadLines(path).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), text => double.Parse(text, CultureInfo.InvariantCulture)))];
        double[] Column(int index) => Array.ConvertAll(rows, row => row[index]);
        return [.. Enumerable.Range(1, rows[0].Length - 1).Select(patch => Spectrum.FromSamples(Column(0), Column(patch)))];
    }

    /// <summary>Patches on an 18% grey card, exposed so that a perfect white just stays unclipped.</summary>
    private static LinearImage Chart(Spectrum[] patches, int kelvin)
    {
        var light = Spectrum.Planckian(kelvin);
        Vector3 white = ComputedSpectra.Camera.Response(light);
        Vector3[] colours = Array.ConvertAll(patches, patch => ComputedSpectra.Camera.Response(light.Times(patch)));
        return new LinearImage(Columns * Cell, Rows * Cell).Repainted(i =>
        {
            int x = i % (Columns * Cell), y = i / (Columns * Cell);
            bool onPatch = x % Cell is >= Gap and < Cell - Gap && y % Cell is >= Gap and < Cell - Gap;
            return (onPatch ? colours[(y / Cell * Columns) + (x / Cell)] : 0.18f * white) * 0.9f / white.Largest();
        });
    }

    /// <summary>The mean over the patches' centres, after one gain for all channels has evened the exposure.</summary>
    private static float ErrorInJnd(LinearImage balanced, LinearImage truth)
    {
        int[] centres = [.. Enumerable.Range(0, Columns * Rows)
            .Select(i => (((i / Columns * Cell) + (Cell / 2)) * truth.Width) + (i % Columns * Cell) + (Cell / 2))];
        float gain = centres.Select(truth.At).Mean().Luminance() / centres.Select(balanced.At).Mean().Luminance();
        return centres.Average(i => Vector3.Distance(Lab.FromLinear(gain * balanced.At(i)), Lab.At(truth, i))) / Jnd;
    }
}
