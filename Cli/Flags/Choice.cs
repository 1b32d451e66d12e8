using System.CommandLine;
using System.Text.Json;

namespace Evenlight.Cli;

internal static class Choice
{
    /// <summary>A flag that takes a member of an enumeration, named as in <c>grey-world</c>. The first is the default.</summary>
    public static Option<T> Option<T>(string name, string description)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] names = Array.ConvertAll(values, NameOf);
        var option = new Option<T>(name)
        {
            Description = $"{description}: {names[0]} (the default), {string.Join(", ", names[1..])}.",
            HelpName = "NAME",
            CustomParser = result =>
            {
                int index = Array.FindIndex(names, known => known.Equals(result.Tokens[0].Value, StringComparison.OrdinalIgnoreCase));
                if (index < 0)
                {
                    result.AddError($"{name} takes one of {string.Join(", ", names)}, not '{result.Tokens[0].Value}'.");
                }

                return values[Math.Max(index, 0)];
            },
        };
        option.CompletionSources.Clear();
        option.CompletionSources.Add(names);
        return option;
    }

    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
