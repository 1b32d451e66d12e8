using System.CommandLine;
using System.CommandLine.Parsing;

namespace Evenlight.Cli;

/// <summary>Lets <c>--some-flag</c> be given as <c>EVENLIGHT_SOME_FLAG</c>, for containers and services. The command line wins.</summary>
internal static class EnvironmentFlags
{
    /// <summary>Call it once the option is fully set up: the variable passes through the same parser and validators.</summary>
    public static Option<T> FromEnvironment<T>(this Option<T> option)
    {
        if (Describe(option) is { } text)
        {
            var twin = new Option<T>(option.Name) { CustomParser = option.CustomParser, Arity = option.Arity };
            twin.Validators.AddRange(option.Validators);
            string value = typeof(T) == typeof(bool) || typeof(T) == typeof(bool?) ? AsBoolean(text) : text;
            option.Required = false;
            option.DefaultValueFactory = result =>
                Parse(option, result, new Command("flag") { twin }, [option.Name, value], parsed => parsed.GetValue(twin));
        }

        return option;
    }

    public static Argument<T> FromEnvironment<T>(this Argument<T> argument)
    {
        if (Describe(argument) is { } text)
        {
            var twin = new Argument<T>(argument.Name) { CustomParser = argument.CustomParser };
            argument.Arity = ArgumentArity.ZeroOrOne;
            argument.DefaultValueFactory = result =>
                Parse(argument, result, new Command("flag") { twin }, ["--", text], parsed => parsed.GetValue(twin));
        }

        return argument;
    }

    public static string VariableOf(Symbol flag) => "EVENLIGHT_" + flag.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant();

    /// <summary>Names the variable in the help, and returns its value unless it is empty.</summary>
    private static string? Describe(Symbol flag)
    {
        flag.Description = $"{flag.Description} [env: {VariableOf(flag)}]";
        return Environment.GetEnvironmentVariable(VariableOf(flag)) is { Length: > 0 } text ? text : null;
    }

    private static string AsBoolean(string text) => text.Trim().ToUpperInvariant() switch
    {
        "1" or "YES" or "ON" => "true",
        "0" or "NO" or "OFF" => "false",
        _ => text,
    };

    private static T Parse<T>(Symbol flag, ArgumentResult result, Command command, string[] args, Func<ParseResult, T?> read)
    {
        ParseResult parsed = command.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0)
        {
            return read(parsed)!;
        }

        result.AddError($"{VariableOf(flag)}: {parsed.Errors[0].Message}");
        return default!;
    }
}
