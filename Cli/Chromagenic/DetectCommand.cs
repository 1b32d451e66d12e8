using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;

namespace Evenlight.Cli;

internal static class DetectCommand
{
    public static Command Create()
    {
        var pair = new PairFlags();
        var output = new Option<string>("--out")
        {
            Description = "The labels to write: one grey level for each light.",
            HelpName = "LABELS",
            Required = true,
        };
        var relit = new Option<string>("--relit")
        {
            Description = "Also write the picture with all but the brightest light removed.",
            HelpName = "FILE",
        };
        var lights = new Option<int>("--lights") { Description = "The most lights to look for.", DefaultValueFactory = _ => 2 };
        lights.AcceptOnlyFromAmong("1", "2", "3");
        Option<LabelUnit> unit = Choice.Option<LabelUnit>("--by", "What gets one label, a kind of region or a pixel");
        var command = new ExampleCommand(
            "detect",
            "Find which light falls where, as sun and shade do.",
            "evenlight chromagenic detect plain.png filtered.png --model camera.json --out labels.png --relit even.png")
        {
            output, relit, lights, unit,
        };
        pair.AddTo(command);
        command.SetAction(parsed =>
        {
            string[] outputs = [.. new[] { output, relit }.Select(parsed.GetValue).OfType<string>()];
            Array.ForEach(outputs, path => ImageFile.FormatToWrite(path));
            OutputPaths.RequireApart(outputs, pair.Paths(parsed));
            ChromagenicModel model = pair.ReadModel(parsed);
            (Picture plain, Picture filtered) = pair.ReadPictures(parsed);
            LinearImage twin = FilteredTwin.Register(plain.Image, filtered.Image)
                ?? throw new InputException(
                    $"{string.Join(" and ", pair.Paths(parsed).Take(2))} cannot be registered: they must show one view at one moment.");

            LightMap map = ChromagenicDetection.Detect(plain.Image, twin, model, parsed.GetValue(lights), parsed.GetValue(unit));
            PairFlags.Warn(map.Lights[0].Difference);
            float levelStep = 1f / Math.Max(1, map.Lights.Count - 1);
            ImageFile.WriteMask(outputs[0], map.Labels.Map(label => label * levelStep));
            if (parsed.GetValue(relit) is { } path)
            {
                ImageFile.Write(path, ChromagenicDetection.RemoveOtherLights(plain.Image, map), plain.BitDepth, pair.IsLinear(parsed));
            }

            for (int light = 0; light < map.Lights.Count; light++)
            {
                double share = (double)map.Labels.Pixels.Count(light) / map.Labels.Area;
                int grey = (int)((255 * light * levelStep) + 0.5f);
                Console.WriteLine($"Grey {grey}: {100 * share:F1}% of the picture, under a light like {map.Lights[light].Kelvin:F0} K");
            }
        });
        return command;
    }
}
