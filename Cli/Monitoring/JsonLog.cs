using System.Text;
using System.Text.Json.Nodes;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary>
/// Writes events as JSON lines, and wraps each line of text that it is given as one, so that a log collector never meets
/// anything else.
/// </summary>
internal sealed class JsonLog(TextWriter target) : TextWriter
{
    /// <summary>What <see cref="Invocation"/> puts before the sentence that ends a command.</summary>
    private const string ErrorPrefix = "evenlight: ";

    private readonly StringBuilder line = new();

    /// <summary>The log that stands in for standard error, if one does.</summary>
    public static JsonLog? Current { get; private set; }

    public override Encoding Encoding => target.Encoding;

    public static void TakeOverStandardError() => Console.SetError(Current ??= new JsonLog(Console.Error));

    public void WriteEvent(string level, string name, JsonObject fields)
    {
        fields.Insert(0, "time", Json.Instant(DateTimeOffset.UtcNow));
        fields.Insert(1, "level", level);
        fields.Insert(2, "event", name);
        target.WriteLine(fields.ToJsonString());
    }

    public override void Write(char value)
    {
        if (value is not ('\n' or '\r'))
        {
            line.Append(value);
        }
        else if (line.Length > 0)
        {
            string text = line.ToString();
            line.Clear();
            bool isError = text.StartsWith(ErrorPrefix, StringComparison.Ordinal);
            string level = isError ? "error" : text.StartsWith("Warning: ", StringComparison.Ordinal) ? "warning" : "info";
            WriteEvent(level, "message", new JsonObject { ["message"] = isError ? text[ErrorPrefix.Length..] : text });
        }
    }
}
