using System.CommandLine;
using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Cli;

/// <summary>What the commands that use the invariant image ask of their input.</summary>
internal static class InvariantInput
{
    public static Option<double?> AngleOption(string description) => new("--angle")
    {
        Description = description,
        HelpName = "DEGREES",
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double degrees) || degrees is not (>= 0 and <= 180))
            {
                result.AddError($"--angle takes degrees from 0 to 180, not '{text}'.");
            }

            return degrees;
        },
    };

    /// <summary>Refuses a grey picture, also one stored as three equal channels.</summary>
    public static LinearImage RequireColour(Picture picture, string path) =>
        picture.Image.IsGrey() ? throw new InputException($"{path} is grey, and the invariant image needs colour.") : picture.Image;
}
