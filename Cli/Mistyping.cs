using System.CommandLine;
using System.CommandLine.Parsing;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>Explains a command line that failed because of a slip in a command or a flag.</summary>
internal static class Mistyping
{
    /// <summary>Null if no word looks like one.</summary>
    public static string? In(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [string first, ..] && !first.StartsWith('-'))
        {
            string? meant = Spelling.Nearest(first, command.Subcommands.Select(each => each.Name))
                ?? (command is RootCommand && Path.Exists(first) ? $"run {first} --out DIR" : null);
            return $"There is no command '{first}'.{DidYouMean(meant)}";
        }

        // The parser takes an unknown flag for an argument, and then complains of something else.
        IEnumerable<Token> arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
        string[] flags = [.. command.Options.Concat(parsed.RootCommandResult.Command.Options).Select(option => option.Name)];
        string? unknown = arguments.Select(token => token.Value).Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word is ['-', '-' or (>= 'A' and <= 'z'), ..] && !Path.Exists(word))?.Split('=')[0];
        return unknown is null ? null : $"There is no flag '{unknown}'.{DidYouMean(NearestFlag($"--{unknown.TrimStart('-')}", flags))}";
    }

    /// <summary>"--output" is no slip of the finger, but "--out" is meant all the same.</summary>
    private static string? NearestFlag(string word, string[] flags) => Spelling.Nearest(word, flags)
        ?? flags.Where(flag => word.StartsWith(flag, StringComparison.OrdinalIgnoreCase)).MaxBy(flag => flag.Length)
        ?? (word.Length == 3 ? Array.Find(flags, flag => flag.StartsWith(word, StringComparison.Ordinal)) : null);

    private static string DidYouMean(string? word) => word is null ? "" : $" Did you mean '{word}'?";
}
