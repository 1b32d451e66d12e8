using System.CommandLine;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Cli;

internal static class MatchCommand
{
    private enum BlurChoice
    {
        Auto,
        Always,
        None,
    }

    private enum NoiseChoice
    {
        DampedExponential,
        Polynomial,
        None,
    }

    public static Command Create()
    {
        var source = new Argument<string>("SOURCE") { Description = "The picture to change." };
        var target = new Argument<string>("TARGET") { Description = "A picture from the camera to be matched, of any size." };
        Option<ColourMethod> method = Choice.Option<ColourMethod>("--method", "How colour is matched");
        var sourceMask = new Option<string>("--source-mask") { Description = "Measure the source where this is white.", HelpName = "FILE" };
        var targetMask = new Option<string>("--target-mask") { Description = "Measure the target where this is white.", HelpName = "FILE" };
        Option<int?> outliers = WholeNumber.Option(
            "--outliers", "The most pixels, in per cent, left out because the other picture lacks their colour; 20 by default.", 0, 50);
        Option<int?> iterations = WholeNumber.Option(
            "--iterations", "How often outliers are sought and colour is fitted again; 5 by default.", 0, 100);
        Option<BlurChoice> blur = Choice.Option<BlurChoice>("--blur", "When sharpness is matched");
        Option<NoiseChoice> noise = Choice.Option<NoiseChoice>("--noise", "The noise level function by which missing noise is added");
        var json = new Option<bool>("--json") { Description = "Print what was changed as JSON." };
        var pictures = new PictureFlags();
        var command = new ExampleCommand(
            "match", "Give a picture the colour, sharpness and noise of another camera's.", "evenlight match new.jpg old.jpg --out matched.png")
        {
            source, target, method, sourceMask, targetMask, outliers, iterations, blur, noise, json,
        };
        pictures.AddTo(command);
        command.SetAction(parsed =>
        {
            string sourcePath = parsed.GetRequiredValue(source), targetPath = parsed.GetRequiredValue(target);
            Picture from = pictures.Read(parsed, sourcePath), to = pictures.Read(parsed, targetPath);
            var usual = new MatchOptions();
            MatchedImage matched = CameraMatch.Apply(from.Image, to.Image, new MatchOptions
            {
                Colour = parsed.GetValue(method),
                SourceMask = PictureFlags.ReadMask(parsed.GetValue(sourceMask), from.Image, sourcePath),
                TargetMask = PictureFlags.ReadMask(parsed.GetValue(targetMask), to.Image, targetPath),
                OutlierShare = parsed.GetValue(outliers) / 100f ?? usual.OutlierShare,
                Iterations = parsed.GetValue(iterations) ?? usual.Iterations,
                Blur = parsed.GetValue(blur) switch { BlurChoice.Auto => null, var choice => choice == BlurChoice.Always },
                Noise = parsed.GetValue(noise) switch
                {
                    NoiseChoice.DampedExponential => NoiseModel.DampedExponential,
                    NoiseChoice.Polynomial => NoiseModel.Polynomial,
                    _ => null,
                },
            });
            pictures.Write(parsed, matched.Image, from.BitDepth);
            Console.WriteLine(Describe(matched, parsed.GetValue(json)));
        });
        return command;
    }

    private static string Describe(MatchedImage matched, bool asJson)
    {
        (string method, float blur, float noise) = (Choice.NameOf(matched.Colour), matched.BlurSigma, 255 * matched.NoiseSigma);
        return asJson
            ? new JsonObject { ["method"] = method, ["blur_sigma"] = blur, ["noise_sigma"] = noise }.ToJsonString()
            : $"Colour: {method}. {(blur < 0 ? "Sharpened" : "Blurred")} by {MathF.Abs(blur):F2} px. Noise added: {noise:F2} of 255.";
    }
}
