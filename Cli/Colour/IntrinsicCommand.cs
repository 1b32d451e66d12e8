using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Cli;

internal static class IntrinsicCommand
{
    public static Command Create()
    {
        var images = new Argument<string[]>("IMAGE")
        {
            Description = "Aligned pictures of one scene under changing light.",
            Arity = ArgumentArity.OneOrMore,
        };
        var mask = new Option<string>("--mask") { Description = "Use only the part that is white in this picture.", HelpName = "FILE" };
        Option<WeissMethod> method = Choice.Option<WeissMethod>("--method", "What is done with the median gradients");
        var pictures = new PictureFlags();
        var command = new ExampleCommand(
            "intrinsic",
            "Find the reflectance of a scene from a few aligned pictures.",
            "evenlight intrinsic 09.jpg 12.jpg 15.jpg --out reflectance.png")
        {
            images, mask, method,
        };
        pictures.AddTo(command);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(images);
            Picture first = pictures.Read(parsed, paths[0]);
            int bitDepth = first.BitDepth;
            LinearImage Read(string path)
            {
                Picture picture = pictures.Read(parsed, path);
                PictureFlags.RequireSize(path, picture.Image.Red, paths[0], first.Image.Red);
                bitDepth = Math.Max(bitDepth, picture.BitDepth);
                return picture.Image;
            }

            Plane? inside = PictureFlags.ReadMask(parsed.GetValue(mask), first.Image, paths[0]);
            LinearImage reflectance = Weiss.Reflectance(paths.Skip(1).Select(Read).Prepend(first.Image), inside, parsed.GetValue(method));
            pictures.Write(parsed, reflectance, bitDepth);
            if (paths.Length < 3)
            {
                Console.Error.WriteLine("A median of fewer than three pictures cannot outvote a shadow; for one picture, try deshadow.");
            }
        });
        return command;
    }
}
