using System.CommandLine;
using System.Numerics;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;

namespace Evenlight.Cli;

internal static class EstimateCommand
{
    public static Command Create()
    {
        var pair = new PairFlags();
        Option<ChromagenicMethod> methodFlag = Choice.Option<ChromagenicMethod>("--method", "How the light is found");
        var json = new Option<bool>("--json") { Description = "Print the result as JSON." };
        var command = new ExampleCommand(
            "estimate", "Find the colour of a scene's light.", "evenlight chromagenic estimate plain.png filtered.png --model camera.json --json");
        pair.AddTo(command);
        command.Options.Add(methodFlag);
        command.Options.Add(json);
        command.SetAction(parsed =>
        {
            ChromagenicModel model = pair.ReadModel(parsed);
            (Picture plain, Picture filtered) = pair.ReadPictures(parsed);
            ChromagenicMethod method = parsed.GetValue(methodFlag);
            LinearImage? twin = method == ChromagenicMethod.Unregistered ? filtered.Image : FilteredTwin.Register(plain.Image, filtered.Image);
            if (twin is null)
            {
                Console.Error.WriteLine("The two pictures cannot be registered, so their brightest pixels are compared instead.");
                method = ChromagenicMethod.Unregistered;
            }

            LightEstimate light = ChromagenicEstimation.Estimate(plain.Image, twin ?? filtered.Image, model, method);
            PairFlags.Warn(light.Difference);
            Vector3 rgb = light.Illuminant;
            Console.WriteLine(parsed.GetValue(json)
                ? new JsonObject
                {
                    ["illuminant"] = new JsonArray(rgb.X, rgb.Y, rgb.Z),
                    ["kelvin"] = Math.Round(light.Kelvin),
                    ["method"] = Choice.NameOf(method),
                    ["pair_difference"] = Choice.NameOf(light.Difference),
                    ["generic_model"] = model.IsGeneric,
                }.ToJsonString()
                : $"Light by {Choice.NameOf(method)}, in linear RGB: {rgb.X:F4} {rgb.Y:F4} {rgb.Z:F4}, about {light.Kelvin:F0} K");
        });
        return command;
    }
}
