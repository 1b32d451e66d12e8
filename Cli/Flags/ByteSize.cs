using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Evenlight.Cli;

/// <summary>Sizes as people write them: <c>700M</c>, <c>1.5GB</c>, <c>2Gi</c>. Units are powers of 1024; a bare number is bytes.</summary>
internal static partial class ByteSize
{
    public static long? Parse(string text)
    {
        Match match = Pattern().Match(text.Trim().ToUpperInvariant());
        if (!match.Success)
        {
            return null;
        }

        int power = match.Groups["unit"].Success ? "KMGT".IndexOf(match.Groups["unit"].Value, StringComparison.Ordinal) + 1 : 0;
        double bytes = double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture) * Math.Pow(1024, power);
        return bytes < 1L << 60 ? (long)bytes : null;
    }

    public static Option<long?> Option(string name, string description, long least) => new Option<long?>(name)
    {
        Description = description,
        HelpName = "SIZE",
        CustomParser = result =>
        {
            long? bytes = Parse(result.Tokens[0].Value);
            if (bytes is null || bytes < least)
            {
                result.AddError($"{name} takes a size of at least {least >> 20}M, such as 800M or 2G, not '{result.Tokens[0].Value}'.");
            }

            return bytes;
        },
    }.FromEnvironment();

    [GeneratedRegex(@"^(?<number>[0-9]+(\.[0-9]+)?) ?((?<unit>[KMGT])I?)?B?$")]
    private static partial Regex Pattern();
}
