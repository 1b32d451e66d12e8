using System.CommandLine;
using System.Numerics;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Cli;

internal static class BalanceCommand
{
    public static Command Create()
    {
        var image = new Argument<string>("IMAGE") { Description = "The picture to balance." };
        Option<BalanceMethod> method = Choice.Option<BalanceMethod>("--method", "How the light is found");
        var json = new Option<bool>("--json") { Description = "Print the light and the method as JSON." };
        var pictures = new PictureFlags();
        var command = new ExampleCommand("balance", "Remove the colour of the light from a picture.", "evenlight balance dusk.jpg --out neutral.jpg")
        {
            image, method, json,
        };
        pictures.AddTo(command);
        command.SetAction(parsed =>
        {
            Picture picture = pictures.Read(parsed, parsed.GetRequiredValue(image));
            BalancedImage balanced = WhiteBalance.Apply(picture.Image, parsed.GetValue(method));
            pictures.Write(parsed, balanced.Image, picture.BitDepth);

            Vector3 light = balanced.Illuminant;
            string name = Choice.NameOf(parsed.GetValue(method));
            Console.WriteLine(parsed.GetValue(json)
                ? new JsonObject { ["illuminant"] = new JsonArray(light.X, light.Y, light.Z), ["method"] = name }.ToJsonString()
                : $"Light by {name}, in linear RGB: {light.X:F4} {light.Y:F4} {light.Z:F4}");
        });
        return command;
    }
}
