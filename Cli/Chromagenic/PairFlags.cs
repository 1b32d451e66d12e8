using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Cli;

/// <summary>The arguments of a command that reads a picture, its filtered twin and a model.</summary>
internal sealed class PairFlags
{
    private readonly Argument<string> plain = new("IMAGE") { Description = "The picture without the filter." };
    private readonly Argument<string> filtered = new("FILTERED") { Description = "The same scene through the filter." };
    private readonly Option<string> model = new("--model")
    {
        Description = "From 'chromagenic train'. Default: a generic one.",
        HelpName = "MODEL",
    };
    private readonly Option<bool> linear = new("--linear") { Description = "The pictures are linear, not sRGB." };

    public static (Picture Plain, Picture Filtered) ReadPictures(string plainPath, string filteredPath, bool linear)
    {
        Picture ReadColour(string path) => ImageFile.Read(path, linear) is var picture && !picture.Image.IsGrey()
            ? picture
            : throw new InputException($"{path} is grey, and the chromagenic method needs colour.");

        Picture plain = ReadColour(plainPath), filtered = ReadColour(filteredPath);
        PictureFlags.RequireSize(filteredPath, filtered.Image.Red, plainPath, plain.Image.Red);
        return (plain, filtered);
    }

    /// <summary>Without a path, the generic model. Says on standard error if the model is that one.</summary>
    public static ChromagenicModel ReadModel(string? path)
    {
        ChromagenicModel read = path is null ? ChromagenicModel.Generic : ChromagenicModel.Parse(WholeFile.ReadInput(path), path);
        if (read.IsGeneric)
        {
            Console.Error.WriteLine(ChromagenicModel.GenericNotice);
        }

        return read;
    }

    /// <summary>Says on standard error if the result is less accurate than it could be.</summary>
    public static void Warn(PairDifference difference)
    {
        if (difference != PairDifference.None)
        {
            Console.Error.WriteLine(difference == PairDifference.Exposure
                ? "The two pictures differ in exposure; with the exposure locked the result is more accurate."
                : "The pair does not show the model's filter: the white balance moved, or the camera or filter is another. The result is rough.");
        }
    }

    public void AddTo(Command command)
    {
        command.Arguments.Add(plain);
        command.Arguments.Add(filtered);
        command.Options.Add(model);
        command.Options.Add(linear);
    }

    public bool IsLinear(ParseResult parsed) => parsed.GetValue(linear);

    public IEnumerable<string> Paths(ParseResult parsed) =>
        new[] { parsed.GetValue(plain), parsed.GetValue(filtered), parsed.GetValue(model) }.OfType<string>();

    public (Picture Plain, Picture Filtered) ReadPictures(ParseResult parsed) =>
        ReadPictures(parsed.GetRequiredValue(plain), parsed.GetRequiredValue(filtered), IsLinear(parsed));

    public ChromagenicModel ReadModel(ParseResult parsed) => ReadModel(parsed.GetValue(model));
}
