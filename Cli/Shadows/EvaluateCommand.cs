using System.CommandLine;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;

namespace Evenlight.Cli;

internal sealed class EvaluateCommand
{
    private readonly Argument<string> result = new("RESULT") { Description = "The picture whose shadows were removed." };
    private readonly Option<string> input = new("--input") { Description = "The picture with its shadows.", HelpName = "FILE", Required = true };
    private readonly Option<string> truth = new("--truth") { Description = "The same scene without shadows.", HelpName = "FILE", Required = true };
    private readonly Option<string> mask = new("--mask")
    {
        Description = "The true shadows, in white. By default they are where the input is darker than the truth.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> plain = new("--plain")
    {
        Description = "Derive the true shadows from two shots of a plain surface in the scene's place: without, then with the shadow.",
        HelpName = "LIT SHADOWED",
        Arity = new(2, 2),
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> linear = new("--linear") { Description = "The pictures are linear, not sRGB." };
    private readonly Option<bool> json = new("--json") { Description = "Print the scores as JSON." };

    public static Command Create() => new EvaluateCommand().Build();

    private static JsonObject ToJson(GradientDistances zones) =>
        new() { ["edge"] = zones.Edge, ["inside"] = zones.Inside, ["outside"] = zones.Outside };

    private static string Row(string name, double? before, double? after, double? change) =>
        $"{name,-18}{Cell(before)}{Cell(after)}{Cell(change, "+0.0'%';-0.0'%';0.0'%'")}".TrimEnd();

    private static string Cell(double? value, string format = "F2") =>
        (value?.ToString(format, System.Globalization.CultureInfo.InvariantCulture) ?? "-").PadLeft(10);

    private ExampleCommand Build()
    {
        var command = new ExampleCommand(
            "evaluate",
            "Score a shadow removal against a picture without shadows.",
            "evenlight evaluate clean.png --input yard.jpg --truth overcast.jpg")
        {
            result, input, truth, mask, plain, linear, json,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        string truthPath = parsed.GetRequiredValue(truth);
        LinearImage wanted = ImageFile.Read(truthPath, parsed.GetValue(linear)).Image;
        LinearImage shadowed = Read(parsed.GetRequiredValue(input)), cleaned = Read(parsed.GetRequiredValue(result));
        ShadowZones zones = (parsed.GetValue(mask), parsed.GetValue(plain)) switch
        {
            (not null, [_, _]) => throw new InputException("Give either --mask or --plain, not both."),
            ({ } path, _) => ShadowZones.FromMask(OfRightSize(path, ImageFile.ReadMask(path))),
            (_, [string lit, string shaded]) => ShadowZones.FromShots(Read(lit), Read(shaded)),
            _ => ShadowZones.FromShots(wanted, shadowed),
        };
        GradientDistances before = GradientDistances.Between(wanted, shadowed, zones), after = GradientDistances.Between(wanted, cleaned, zones);
        GradientDistances change = after.PercentChangeFrom(before);
        double labBefore = Lab.MeanError(wanted, shadowed), labAfter = Lab.MeanError(wanted, cleaned);
        Console.WriteLine(parsed.GetValue(json)
            ? new JsonObject
            {
                ["gradient_distance"] =
                    new JsonObject { ["input"] = ToJson(before), ["result"] = ToJson(after), ["change_percent"] = ToJson(change) },
                ["lab_error"] = new JsonObject { ["input"] = labBefore, ["result"] = labAfter },
            }.ToJsonString()
            : string.Join(
                Environment.NewLine,
                $"{"",-18}{"input",10}{"result",10}{"change",10}",
                Row("Gradients: edge", before.Edge, after.Edge, change.Edge),
                Row("           inside", before.Inside, after.Inside, change.Inside),
                Row("           outside", before.Outside, after.Outside, change.Outside),
                Row("Lab error", labBefore, labAfter, GradientDistances.PercentChange(labAfter, labBefore))));

        LinearImage Read(string path)
        {
            LinearImage image = ImageFile.Read(path, parsed.GetValue(linear)).Image;
            OfRightSize(path, image.Red);
            return image;
        }

        Plane OfRightSize(string path, Plane plane)
        {
            PictureFlags.RequireSize(path, plane, truthPath, wanted.Red);
            return plane;
        }
    }
}
