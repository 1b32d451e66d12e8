using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using Evenlight.Algorithms;

namespace Evenlight.Cli;

/// <param name="Text">Null if the cell is empty or marks a missing value.</param>
/// <param name="Value">Not a number if the text is none.</param>
internal readonly record struct NumberCell(string? Text, double Value, int Line)
{
    public bool IsBlank => Text is null;

    public bool IsNumber => !IsBlank && double.IsFinite(Value);
}

/// <summary>Reads delimited text as spreadsheets, instruments and people write it: any common encoding, separator and decimal mark.</summary>
internal static partial class NumberTable
{
    private const char Blanks = ' ';
    private static readonly char[] Separators = ['\t', ';', ',', '|', Blanks];
    private static readonly HashSet<string> Missing = new(
        ["", "-", "--", "–", "—", "NA", "N/A", "#N/A", "NaN", "null", "None"], StringComparer.OrdinalIgnoreCase);

    /// <summary>The rows that are neither empty nor comments.</summary>
    public static List<NumberCell[]> Parse(byte[] file, string name)
    {
        string[] lines = [.. Decode(file).ReplaceLineEndings("\n").Split('\n').Select(line => line.TrimStart().StartsWith('#') ? "" : line)];
        string[] sample = [.. lines.Where(line => line.Any(char.IsAsciiDigit)).TakeLast(12)];
        char separator = Separators.MaxBy(guess => Split(sample, guess).Count(row => IsMostlyNumbers(row.Cells)));
        List<(string[] Cells, int Line)> rows = Split(lines, separator);
        bool hasDecimalComma = HasDecimalComma(rows, name);
        NumberCell Cell(string text, int line) => new(Missing.Contains(text) ? null : text, Value(text, hasDecimalComma), line);

        return [.. rows.Select(row => Array.ConvertAll(row.Cells, text => Cell(text, row.Line)))];
    }

    private static string Decode(byte[] file)
    {
        // Without a byte-order mark, UTF-16 shows in the zero bytes of its digits.
        Encoding unmarked = file is [not 0, 0, ..] ? Encoding.Unicode
            : file is [0, not 0, ..] ? Encoding.BigEndianUnicode
            : System.Text.Unicode.Utf8.IsValid(file) ? Encoding.UTF8 : Encoding.Latin1;
        using var reader = new StreamReader(new MemoryStream(file), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().TrimEnd('\x1A', '\0');
    }

    private static List<(string[] Cells, int Line)> Split(string[] lines, char separator)
    {
        string text = string.Join('\n', separator == Blanks ? lines.Select(line => Whitespace().Replace(line.Trim(), "\t")) : lines);
        using var reader = CsvReader.FromText(text, new()
        {
            Separator = separator == Blanks ? '\t' : separator,
            HasHeader = false,
            AllowLineBreaksInQuotes = false,
            TrackLineNumbers = true,
        });
        List<(string[] Cells, int Line)> rows = [];
        while (reader.Read())
        {
            rows.Add((Array.ConvertAll(reader.Current.ToArray(), cell => cell.Trim().Trim('"', '\'')), (int)reader.LineNumber));
        }

        return rows.FindAll(row => row.Cells.Any(cell => cell != ""));
    }

    /// <summary>A number such as 1,234 could be either; any other with a mark settles it for the whole file.</summary>
    private static bool HasDecimalComma(List<(string[] Cells, int Line)> rows, string name)
    {
        (string Text, int Line)? FirstWithDecimal(char mark) => rows
            .SelectMany(row => row.Cells.Where(cell => EndsInFraction(cell, mark)).Select(cell => ((string, int)?)(cell, row.Line)))
            .FirstOrDefault();

        static bool EndsInFraction(string text, char mark) =>
            text.AsSpan().LastIndexOfAny('.', ',') is >= 0 and int last && text[last] == mark
            && IsNumeric(text) && !GroupedWholeNumber().IsMatch(text);

        return (FirstWithDecimal(','), FirstWithDecimal('.')) switch
        {
            ({ } comma, { } point) => throw new InputException(
                $"{name} mixes decimal marks: line {comma.Line} has '{comma.Text}' and line {point.Line} has '{point.Text}'."),
            (var comma, _) => comma is not null,
        };
    }

    private static bool IsMostlyNumbers(string[] cells) => cells.Count(IsNumeric) >= Math.Max(2, cells.Count(cell => cell != "") / 2.0);

    private static bool IsNumeric(string text) =>
        double.IsFinite(Value(text, hasDecimalComma: false)) || double.IsFinite(Value(text, hasDecimalComma: true));

    private static double Value(string text, bool hasDecimalComma)
    {
        if (!hasDecimalComma && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain))
        {
            return plain;
        }

        Match number = Number().Match(hasDecimalComma ? string.Concat(text.Select(c => c switch { ',' => '.', '.' => ',', _ => c })) : text);
        string digits = string.Concat(number.Groups["digits"].Value.Replace('−', '-').Where(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-'));
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value / (text.EndsWith('%') ? 100 : 1)
            : double.NaN;
    }

    [GeneratedRegex(@"^(?<digits>[-+−]?([1-9][0-9]{0,2}([,'’\s][0-9]{3})+|[0-9]*)(\.[0-9]*)?([eE][-+−]?[0-9]+)?)\s*(%|nm|[uµμ]m)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}([.,][0-9]{3})+$")]
    private static partial Regex GroupedWholeNumber();

    [GeneratedRegex(@"[ \t]+")]
    private static partial Regex Whitespace();
}
