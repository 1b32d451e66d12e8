using System.CommandLine;
using System.CommandLine.Completions;

namespace Evenlight.Cli;

/// <summary>
/// Shell completion. The scripts hand the words typed so far back to this program, so they never go out of date,
/// and leave file names to the shell.
/// </summary>
internal static class CompletionCommand
{
    /// <summary>The first argument by which a script asks what may follow; the last word is the one being typed.</summary>
    public const string Query = "__complete";

    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = $$"""
            _evenlight() {
              local IFS=$'\n'
              COMPREPLY=($(evenlight {{Query}} "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
            }
            complete -o default -F _evenlight evenlight
            """,
        ["zsh"] = $$"""
            _evenlight() {
              local -a found=(${(f)"$(evenlight {{Query}} "${(@)words[2,CURRENT]}" 2>/dev/null)"})
              if (( $#found )); then compadd -a found; else _files; fi
            }
            compdef _evenlight evenlight
            """,
        ["fish"] = $"""complete -c evenlight -a '(evenlight {Query} (commandline -opc)[2..] "$(commandline -ct)" 2>/dev/null)'""",
        ["powershell"] = $$"""
            Register-ArgumentCompleter -Native -CommandName evenlight -ScriptBlock {
              param($word, $command, $cursor)
              $typed = @($command.CommandElements | Select-Object -Skip 1 | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
              evenlight {{Query}} @typed "$word " 2>$null
            }
            """,
    };

    public static Command Create()
    {
        var shell = new Argument<string>("SHELL") { Description = "The shell to print a script for." };
        shell.AcceptOnlyFromAmong([.. Scripts.Keys]);
        var command = new ExampleCommand("completion", "Print a script that completes commands and flags.", "source <(evenlight completion bash)") { shell };
        command.SetAction(parsed => Console.WriteLine(Scripts[parsed.GetRequiredValue(shell)]));
        return command;
    }

    public static IEnumerable<string> Suggestions(Command root, string[] words)
    {
        string typing = words.LastOrDefault("").Trim();
        Command command = words.SkipLast(1).Aggregate(root, (parent, word) => parent.Subcommands.FirstOrDefault(child => child.Name == word) ?? parent);
        Option? awaiting = words.Length > 1 ? command.Options.FirstOrDefault(option => option.Name == words[^2] && option.ValueType != typeof(bool)) : null;
        IEnumerable<string> candidates =
            awaiting is not null ? Values(awaiting)
            : typing.StartsWith('-') ? command.Options.Where(option => !option.Hidden).Select(option => option.Name).Append("--help")
            : command.Subcommands.Where(child => !child.Hidden).Select(child => child.Name).Concat(command.Arguments.SelectMany(Values));
        return candidates.Where(candidate => candidate.StartsWith(typing, StringComparison.Ordinal)).Distinct();

        static IEnumerable<string> Values(Symbol symbol) => symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
    }
}
