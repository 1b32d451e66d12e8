using System.CommandLine;
using System.Globalization;

namespace Evenlight.Cli;

internal static class WholeNumber
{
    /// <summary>A flag that takes a number within limits, or reads its environment variable.</summary>
    public static Option<int?> Option(string name, string description, int least, int most) => new Option<int?>(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int number) || number < least || number > most)
            {
                result.AddError($"{name} takes a whole number from {least} to {most}, not '{result.Tokens[0].Value}'.");
            }

            return number;
        },
    }.FromEnvironment();
}
