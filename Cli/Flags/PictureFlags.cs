using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Cli;

/// <summary>The flags of a command that reads pictures and writes one.</summary>
internal sealed class PictureFlags
{
    private readonly Option<string> output = new("--out")
    {
        Description = "The picture to write: .png, .jpg, .tif, .webp or .ppm.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<bool> linear = new("--linear") { Description = "The pictures read and written are linear, not sRGB." };

    public void AddTo(Command command)
    {
        command.Options.Add(output);
        command.Options.Add(linear);
    }

    /// <summary>Null without a path. A mask must have its picture's size and select something.</summary>
    public static Plane? ReadMask(string? path, LinearImage picture, string picturePath)
    {
        if (path is null)
        {
            return null;
        }

        Plane mask = ImageFile.ReadMask(path);
        RequireSize(path, mask, picturePath, picture.Red);
        return System.Numerics.Tensors.TensorPrimitives.Max<float>(mask.Pixels) > 0.5f
            ? mask
            : throw new InputException($"The mask {path} selects nothing: it must be white where the picture is to be used.");
    }

    public static void RequireSize(string path, Plane plane, string otherPath, Plane other)
    {
        if (!plane.HasSizeOf(other))
        {
            throw new InputException($"{path} has {plane.Width}×{plane.Height} pixels, but {otherPath} has {other.Width}×{other.Height}.");
        }
    }

    /// <summary>Refuses a name for the output first, so that no work is lost to it.</summary>
    public Picture Read(ParseResult parsed, string path)
    {
        ImageFile.FormatToWrite(parsed.GetRequiredValue(output));
        return ImageFile.Read(path, parsed.GetValue(linear));
    }

    public void Write(ParseResult parsed, LinearImage image, int bitDepth) =>
        ImageFile.Write(parsed.GetRequiredValue(output), image, bitDepth, parsed.GetValue(linear));
}
