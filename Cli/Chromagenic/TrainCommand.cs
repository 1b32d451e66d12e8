using System.CommandLine;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Evenlight.Algorithms;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;

namespace Evenlight.Cli;

internal sealed partial class TrainCommand
{
    /// <summary>No filter passes this many times the light, even with the exposure made up; such a table is in percent.</summary>
    private const double PercentAbove = 4;

    /// <summary>Of the light, at the wavelength that it passes best. Beyond these, a table seldom holds transmittances.</summary>
    private const double DarkestFilter = 0.35, ClearestFilter = 1.05;

    private readonly Option<string> sensor = Table("--sensor", "The camera's three sensitivities. Default: a typical camera's.");
    private readonly Option<string> filter = Table("--filter", "The filter's transmittance.");
    private readonly Option<string> lights = Table("--lights", "The lights that may occur. Default: black bodies.");
    private readonly Option<string> surfaces = Table("--surfaces", "Typical reflectances. Default: computed ones.");
    private readonly Option<string[]> charts = new("--charts")
    {
        Description = "Instead of spectra: photographs of a colour chart, plain then filtered, for each of several lights.",
        HelpName = "PLAIN FILTERED ...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> grid = new("--grid")
    {
        Description = "The chart's patches, across and down. Default: 6x4.",
        HelpName = "COLUMNSxROWS",
    };
    private readonly Option<string> corners = new("--corners")
    {
        Description = "The corners of the chart's grid in pixels, clockwise from the top left. Default: the picture's own.",
        HelpName = "X,Y,X,Y,X,Y,X,Y",
    };

    private readonly Option<bool> linear = new("--linear") { Description = "The photographs are linear, not sRGB." };
    private readonly Option<string> output = new("--out") { Description = "The model to write, as JSON.", HelpName = "MODEL", Required = true };

    public static Command Create()
    {
        var train = new TrainCommand();
        var command = new ExampleCommand(
            "train",
            "Make a model of one camera and filter, from spectra or from photographs of a chart.",
            "evenlight chromagenic train --sensor camera.csv --filter 81b.csv --lights lights.csv --surfaces surfaces.csv --out camera.json")
        {
            train.sensor, train.filter, train.lights, train.surfaces, train.charts, train.grid, train.corners, train.linear, train.output,
        };
        command.SetAction(train.Run);
        return command;
    }

    private static Option<string> Table(string name, string description) => new(name) { Description = description, HelpName = "CSV" };

    private static Spectrum[] ReadExactly(string path, int count, string what, bool isFilter = false)
    {
        Spectrum[] spectra = SpectraTable.Parse(WholeFile.ReadInput(path), path, isFilter);
        return spectra.Length == count ? spectra : throw new InputException($"{path} holds {spectra.Length} spectra, but {what} has {count}.");
    }

    private static Sensor ReadSensor(string path)
    {
        // Whatever the order of the columns, red is the longest.
        Spectrum[] channels = [.. ReadExactly(path, 3, "a sensor").OrderByDescending(channel => channel.Centroid())];
        return new(channels[0], channels[1], channels[2]);
    }

    private static Spectrum ReadFilter(string path)
    {
        Spectrum filter = ReadExactly(path, 1, "a filter", isFilter: true)[0];
        filter = filter.Peak() > PercentAbove ? filter.Times(0.01) : filter;
        if (filter.Peak() is < DarkestFilter or > ClearestFilter)
        {
            Console.Error.WriteLine(
                $"Warning: by {path} the filter transmits at most {filter.Peak():P0}. If its values are optical densities, head their column \"density\".");
        }

        return filter;
    }

    [GeneratedRegex(@"^\s*([1-9][0-9]?)\s*[xX×]\s*([1-9][0-9]?)\s*$")]
    private static partial Regex GridPattern();

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(output);
        string[] photographs = parsed.GetValue(charts) ?? [];
        string[] tables = [.. new[] { sensor, filter, lights, surfaces }.Select(parsed.GetValue).OfType<string>()];
        if (photographs.Length > 0 ? tables.Length > 0 : parsed.GetValue(filter) is null)
        {
            throw new InputException("Give either --filter, with any of --sensor, --lights and --surfaces, or --charts.");
        }

        OutputPaths.RequireApart([path], [.. tables, .. photographs]);
        ChromagenicModel model = photographs.Length > 0 ? FromCharts(parsed, photographs) : FromSpectra(parsed);
        WholeFile.Write(path, temporary => File.WriteAllBytes(temporary, model.ToJson()));
        Console.WriteLine(
            $"Trained on {model.Lights.Length} lights from {model.Lights.Min(light => light.Kelvin):F0} to {model.Lights.Max(light => light.Kelvin):F0} K"
            + $" and {model.Blends.Length} blends of them: {path}");
    }

    private ChromagenicModel FromSpectra(ParseResult parsed)
    {
        T ReadOr<T>(Option<string> flag, Func<string, T> read, Func<T> computed)
        {
            if (parsed.GetValue(flag) is { } path)
            {
                return read(path);
            }

            Console.Error.WriteLine($"Without {flag.Name}, generic computed spectra stand in.");
            return computed();
        }

        return ChromagenicModel.Train(
            ReadOr(sensor, ReadSensor, () => ComputedSpectra.Camera),
            ReadFilter(parsed.GetRequiredValue(filter)),
            ReadOr(lights, SpectraTable.Read, ChromagenicModel.GenericLights),
            ReadOr(surfaces, SpectraTable.Read, ChromagenicModel.GenericSurfaces));
    }

    private ChromagenicModel FromCharts(ParseResult parsed, string[] photographs)
    {
        if (photographs.Length % 2 != 0)
        {
            throw new InputException($"--charts takes pairs, plain then filtered, but {photographs[^1]} has no twin.");
        }

        ChartLayout layout = ReadLayout(parsed);
        ChromagenicTraining.CheckCounts(photographs.Length / 2, layout.Columns * layout.Rows);
        return ChromagenicTraining.Fit([.. photographs.Chunk(2).Select(paths =>
        {
            (Picture plain, Picture filtered) = PairFlags.ReadPictures(paths[0], paths[1], parsed.GetValue(linear));
            return ChartObservation.Of(plain.Image, filtered.Image, layout, $"{paths[0]} and {paths[1]}");
        })]);
    }

    private ChartLayout ReadLayout(ParseResult parsed)
    {
        Match size = GridPattern().Match(parsed.GetValue(grid) ?? "6x4");
        if (!size.Success)
        {
            throw new InputException($"--grid takes columns and rows, such as 6x4, not '{parsed.GetValue(grid)}'.");
        }

        float[]? numbers = parsed.GetValue(corners)?.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(text => float.TryParse(text, CultureInfo.InvariantCulture, out float number) ? number : float.NaN).ToArray();
        if (numbers is not null && (numbers.Length != 8 || !numbers.All(float.IsFinite)))
        {
            throw new InputException($"--corners takes eight numbers, the x and y of four corners, not '{parsed.GetValue(corners)}'.");
        }

        return new(
            int.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture),
            int.Parse(size.Groups[2].Value, CultureInfo.InvariantCulture),
            numbers?.Chunk(2).Select(point => new Vector2(point)).ToArray());
    }
}
