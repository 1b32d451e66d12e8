using System.Globalization;
using System.Text;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Evenlight.Cli;

/// <summary>One value of a TOML file, or the heading of a table, with where it stands.</summary>
/// <param name="Values">As text: one, or those of an array. Null for a table.</param>
internal sealed record TomlEntry(string File, int Line, string[] Key, string[]? Values, bool IsArray = false)
{
    public InputException Mistake(string sentence) => new($"{File}, line {Line}, {string.Join('.', Key)}: {sentence}");

    /// <summary>Gives whatever the reading refuses this entry's place.</summary>
    public T Read<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception refusal) when (refusal is InputException or ArgumentException)
        {
            throw Mistake(refusal.Message);
        }
    }
}

/// <summary>Reads a TOML file as a flat list, so that tables, dotted keys and inline tables all mean the same.</summary>
internal static class TomlEntries
{
    /// <summary>Some thousands of cameras.</summary>
    private const int MostBytes = 1 << 20;

    /// <summary>In UTF-8, or in UTF-16 if it begins with a byte order mark.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static string Text(string path)
    {
        try
        {
            byte[] bytes = WholeFile.Read(path, MostBytes + 1);
            using var reader = new StreamReader(new MemoryStream(bytes), Encoding.UTF8);
            string text = bytes.Length <= MostBytes ? reader.ReadToEnd() : throw new InputException($"{path} is too large for a fleet's file; the limit is {MostBytes >> 20} MiB.");
            return text.IndexOf('\uFFFD') is >= 0 and int fault
                ? throw new InputException($"{path}, line {text.AsSpan(0, fault).Count('\n') + 1}: This is not UTF-8; save the file in that encoding.")
                : text;
        }
        catch (UnreadableImageException fault)
        {
            throw new InputException($"Cannot read {path}: {fault.Message}.", fault);
        }
    }

    /// <exception cref="InputException">It is not TOML.</exception>
    public static List<TomlEntry> Parse(string path, string text)
    {
        // Old Macintosh programs end lines with a bare return, and DOS ends a file with Ctrl-Z.
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').TrimEnd('\u001A');
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, path, validate: true);
        }
        catch (Tomlyn.TomlException fault)
        {
            throw new InputException($"{path}: {fault.Message}", fault);
        }

        if (document.Diagnostics.FirstOrDefault(each => each.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            string line = text.Split('\n').ElementAtOrDefault(error.Span.Start.Line) ?? "", key = line.Split('=')[0].Trim();
            string hint = line.Contains('\\') ? " A path with backslashes goes in single quotes." : line.AsSpan().ContainsAny("“”‘’") ? " Quotes must be straight ones."
                : line.Contains('\u00A0') ? " The line has a no-break space; type it again." : "";
            throw new InputException($"{path}, line {error.Span.Start.Line + 1}, {key[..Math.Min(key.Length, 60)]}: {error.Message.ReplaceLineEndings(" ").TrimEnd('.')}.{hint}");
        }

        return
        [
            .. document.KeyValues.SelectMany(pair => Flatten(path, [], pair)),
            .. document.Tables.SelectMany(table => new TomlEntry(path, table.Name!.Span.Start.Line + 1, Names(table.Name), null) is var heading && table is TableSyntax
                ? table.Items.SelectMany(pair => Flatten(path, heading.Key, pair)).Prepend(heading)
                : throw heading.Mistake("Give each camera a table of its own, such as [cameras.north], in single brackets.")),
        ];
    }

    private static string[] Names(KeySyntax key) =>
        [.. key.DotKeys.Select(part => part.Key).Prepend(key.Key).Select(part => (part as BareKeySyntax)?.Key?.Text ?? ((StringValueSyntax)part!).Value!)];

    private static IEnumerable<TomlEntry> Flatten(string path, string[] above, KeyValueSyntax pair)
    {
        var entry = new TomlEntry(path, pair.Key!.Span.Start.Line + 1, [.. above, .. Names(pair.Key)], null);
        string Text(ValueSyntax? value) => value switch
        {
            StringValueSyntax text => text.Value!,
            BooleanValueSyntax truth => truth.Value ? "true" : "false",
            IntegerValueSyntax whole => whole.Value.ToString(CultureInfo.InvariantCulture),
            FloatValueSyntax number => number.Value.ToString(CultureInfo.InvariantCulture),
            DateTimeValueSyntax time => time.Token!.Text!,
            _ => throw entry.Mistake("A list may hold only texts and numbers."),
        };

        return pair.Value switch
        {
            InlineTableSyntax table => table.Items.SelectMany(item => Flatten(path, entry.Key, item.KeyValue!)).Prepend(entry),
            ArraySyntax array => [entry with { Values = [.. array.Items.Select(item => Text(item.Value))], IsArray = true }],
            _ => [entry with { Values = [Text(pair.Value)] }],
        };
    }
}
