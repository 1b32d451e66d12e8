using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;

namespace Evenlight.Cli;

internal sealed class InvariantCommand
{
    private readonly Argument<string[]> images = new("IMAGE")
    {
        Description = "Pictures of one camera. The angle comes from all of them; what is written shows the first.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> output =
        new("--out") { Description = "The picture to write. Without it, only print the angle.", HelpName = "FILE" };
    private readonly Option<Product> show = Choice.Option<Product>("--show", "What to write");
    private readonly Option<double?> angle = InvariantInput.AngleOption("Use this angle instead of finding it.");
    private readonly Option<(int Columns, int Rows)?> chart = new("--chart")
    {
        Description = "Calibrate: the pictures show one chart, cropped to its patches, under lights of different temperature. Such as 6x4.",
        HelpName = "COLUMNSxROWS",
        CustomParser = result =>
        {
            int[] sides =
                [.. result.Tokens[0].Value.Split('x', 'X').Select(side => int.TryParse(side, CultureInfo.InvariantCulture, out int n) ? n : 0)];
            if (sides is [> 0, > 0])
            {
                return (sides[0], sides[1]);
            }

            result.AddError($"--chart takes columns and rows, such as 6x4, not '{result.Tokens[0].Value}'.");
            return null;
        },
    };

    private readonly Option<bool> linear = new("--linear") { Description = "The pictures read are linear, not sRGB." };
    private readonly Option<bool> json = new("--json") { Description = "Print the angle as JSON." };

    private enum Product
    {
        Grey,
        Chromaticity,
        Edges,
    }

    public static Command Create() => new InvariantCommand().Build();

    private ExampleCommand Build()
    {
        var command = new ExampleCommand(
            "invariant",
            "Find a camera's invariant angle, and write a picture that light does not change.",
            "evenlight invariant noon.jpg dusk.jpg --out grey.png")
        {
            images, output, show, angle, chart, linear, json,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        string? outPath = parsed.GetValue(output);
        if (outPath is not null)
        {
            ImageFile.FormatToWrite(outPath);
        }

        string[] paths = parsed.GetRequiredValue(images);
        Picture first = ImageFile.Read(paths[0], parsed.GetValue(linear));
        IEnumerable<LinearImage> all = paths.Skip(1)
            .Select(path => InvariantInput.RequireColour(ImageFile.Read(path, parsed.GetValue(linear)), path))
            .Prepend(InvariantInput.RequireColour(first, paths[0]));
        (double degrees, double? residual) = (parsed.GetValue(angle), parsed.GetValue(chart)) switch
        {
            (not null, not null) => throw new InputException("Give either --angle or --chart, not both."),
            ({ } given, _) => (given, null),
            (_, { } grid) => ((double, double?))InvariantAngle.ByChart(all, grid.Columns, grid.Rows),
            _ => (InvariantAngle.ByEntropy(all)
                ?? throw new InputException($"{paths[0]} has too few well exposed colours to show the angle: give more pictures, or --angle."), null),
        };
        if (outPath is not null)
        {
            Write(outPath, first, degrees, parsed.GetValue(show));
        }

        Console.WriteLine(parsed.GetValue(json)
            ? new JsonObject { ["angle"] = Math.Round(degrees, 2), ["residual"] = residual }.ToJsonString()
            : $"Invariant angle: {degrees:F1} degrees" + (residual is null ? "" : $"; the patches lie {residual:F4} from their lines"));
    }

    private static void Write(string path, Picture picture, double degrees, Product product)
    {
        LinearImage image = picture.Image;
        if (product == Product.Edges)
        {
            Plane edges = ShadowEdges.Detect(image.Within(RegionGraph.WorkingArea), degrees);
            ImageFile.WriteMask(path, Resample.Resize(edges, image.Width, image.Height));
        }
        else if (product == Product.Chromaticity)
        {
            ImageFile.Write(path, InvariantImage.Chromaticity(image, degrees), picture.BitDepth);
        }
        else
        {
            // The values are made for display already, so no curve is applied.
            Plane grey = InvariantImage.Grey(image, degrees);
            ImageFile.Write(path, new(grey, grey, grey), picture.BitDepth, linear: true);
        }
    }
}
