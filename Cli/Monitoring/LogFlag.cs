using System.CommandLine;

namespace Evenlight.Cli;

/// <summary>The flag that turns standard error into JSON lines.</summary>
internal sealed class LogFlag
{
    private readonly Option<string> format = new Option<string>("--log-format")
    {
        Description = "Write standard error as text, or as one JSON object a line.",
        DefaultValueFactory = _ => "text",
    }.AcceptOnlyFromAmong("text", "json").FromEnvironment();

    public void AddTo(Command command) => command.Options.Add(format);

    /// <summary>Switches <see cref="Console.Error"/> if JSON was asked for, and says whether it was.</summary>
    public bool Apply(ParseResult parsed)
    {
        bool isJson = parsed.GetValue(format) == "json";
        if (isJson)
        {
            JsonLog.TakeOverStandardError();
        }

        return isJson;
    }
}
