using System.CommandLine;
using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;

namespace Evenlight.Cli;

internal sealed class DeshadowCommand
{
    private readonly Argument<string> image = new("IMAGE") { Description = "The picture with shadows." };
    private readonly PictureFlags pictures = new();
    private readonly Option<string> mask = FileOption("--mask", "Where the shadows are, in white, at the picture's size. Without it they are found.");
    private readonly Option<RemovalMethod> method = Choice.Option<RemovalMethod>("--method", "How the light is restored");
    private readonly Option<BorderMethod> border = Choice.Option<BorderMethod>("--border", "How a shadow's border is drawn");
    private readonly Option<ShadowDetector> detector = Choice.Option<ShadowDetector>("--detector", "How shadows are found");
    private readonly Option<Segmenter> segmenter = Choice.Option<Segmenter>("--segmenter", "How the picture is divided into regions");
    private readonly Option<double?> angle =
        InvariantInput.AngleOption($"The camera's invariant angle, from `evenlight invariant`. Default: {LogChromaticity.TypicalAngle}.");

    private readonly Option<bool> denoise = new("--denoise") { Description = "Sieve the noise out of the lifted shadows." };
    private readonly Option<string> maskOut = FileOption("--mask-out", "Also write the soft mask: white is shadow.");
    private readonly Option<string> depthOut = FileOption("--depth-out", "Also write the share of the light that each pixel lacked.");
    private readonly Option<bool> json = new("--json") { Description = "Print the shadows' share of the picture and their gain as JSON." };

    public static Command Create() => new DeshadowCommand().Build();

    private static Option<string> FileOption(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    private ExampleCommand Build()
    {
        var command = new ExampleCommand("deshadow", "Remove the cast shadows from a single picture.", "evenlight deshadow yard.jpg --out clean.png")
        {
            image,
        };
        pictures.AddTo(command);
        foreach (Option option in (Option[])[mask, method, border, detector, segmenter, angle, denoise, maskOut, depthOut, json])
        {
            command.Options.Add(option);
        }

        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(image);
        string? maskPath = parsed.GetValue(maskOut), depthPath = parsed.GetValue(depthOut);
        foreach (string output in new[] { maskPath, depthPath }.OfType<string>())
        {
            ImageFile.FormatToWrite(output);
        }

        Picture picture = pictures.Read(parsed, path);
        DeshadowResult result = Deshadow.Remove(picture.Image, ReadOptions(parsed, picture, path));
        pictures.Write(parsed, result.Clean, picture.BitDepth);
        if (maskPath is not null)
        {
            ImageFile.WriteMask(maskPath, result.Mask);
        }

        if (depthPath is not null)
        {
            ImageFile.WriteMask(depthPath, result.Depth());
        }

        double share = Enumerable.Range(0, result.Mask.Height).Sum(y => (double)TensorPrimitives.Sum<float>(result.Mask.Row(y))) / result.Mask.Area;
        (float red, float green, float blue) = (result.Gain.X, result.Gain.Y, result.Gain.Z);
        Console.WriteLine((parsed.GetValue(json), share) switch
        {
            (true, _) => new JsonObject { ["shadow_share"] = Math.Round(share, 5), ["gain"] = new JsonArray(red, green, blue) }.ToJsonString(),
            (_, > 0) => $"Lifted {100 * share:F1}% of the picture, by {red:F2} {green:F2} {blue:F2} in linear RGB.",
            _ => "No shadow was found; the picture is unchanged.",
        });
    }

    private DeshadowOptions ReadOptions(ParseResult parsed, Picture picture, string path)
    {
        Plane? given = null;
        if (parsed.GetValue(mask) is { } maskPath)
        {
            given = ImageFile.ReadMask(maskPath);
            PictureFlags.RequireSize(maskPath, given, path, picture.Image.Red);
        }
        else if (parsed.GetValue(detector) == ShadowDetector.Edges)
        {
            InvariantInput.RequireColour(picture, path);
        }

        return new()
        {
            Mask = given,
            Method = parsed.GetValue(method),
            Border = parsed.GetValue(border),
            Detector = parsed.GetValue(detector),
            Segmenter = parsed.GetValue(segmenter),
            Angle = parsed.GetValue(angle),
            Denoise = parsed.GetValue(denoise),
        };
    }
}
