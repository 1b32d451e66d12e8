using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace Evenlight.Seed;

/// <summary>The parts of a time that names spell with letters or signs.</summary>
internal static partial class TimeWords
{
    /// <summary>English, German, French, Spanish, Italian and Dutch.</summary>
    private static readonly string[] MonthNames =
    [
        "jan january januar jän jänner janv janvier ene enero gen gennaio januari",
        "feb february februar fév févr février fevrier febrero febbraio februari",
        "mar march mär märz maerz mrz mars marzo mrt maart",
        "apr april avr avril abr abril aprile",
        "may mai mayo mag maggio mei",
        "jun june juni juin junio giu giugno",
        "jul july juli juil juillet julio lug luglio",
        "aug august août aout ago agosto augustus",
        "sep sept september septembre septiembre settembre",
        "oct october okt oktober octobre octubre ott ottobre",
        "nov november novembre noviembre",
        "dec december dez dezember déc décembre decembre dic diciembre dicembre",
    ];

    private static readonly FrozenDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Months = MonthNames
        .SelectMany((names, index) => names.Split(' ').Select(name => KeyValuePair.Create(name, index + 1)))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>From 1 to 12, or 0 if the word names no month.</summary>
    public static int Month(ReadOnlySpan<char> word) => Months.TryGetValue(word, out int month) ? month : 0;

    /// <summary>Reads AM or PM from the start of what follows a time, and moves past it.</summary>
    public static bool? TakeHalfOfDay(ref ReadOnlySpan<char> rest)
    {
        ReadOnlySpan<char> word = NextWord(rest, out int end);
        if (word is not ['a' or 'A' or 'p' or 'P', 'm' or 'M'])
        {
            return null;
        }

        rest = rest[end..];
        return word[0] is 'p' or 'P';
    }

    /// <summary>Reads an offset from UTC from the start of what follows a time.</summary>
    /// <param name="allowsMinus">Whether a hyphen may be a sign. Outside ISO 8601 it far more often precedes a counter.</param>
    public static TimeSpan? Offset(ReadOnlySpan<char> rest, bool allowsMinus)
    {
        ReadOnlySpan<char> word = NextWord(rest, out int end);
        bool isUniversal = word is "UTC" or "utc" or "GMT" || (word is "Z" or "z" && end == 1);
        rest = isUniversal ? rest[end..] : rest;
        if (rest is ['+', ..] || (rest is ['-', ..] && (allowsMinus || word is "UTC" or "GMT")))
        {
            foreach (ValueMatch match in SignedOffset().EnumerateMatches(rest))
            {
                ReadOnlySpan<char> digits = rest[1..match.Length];
                int minutes = (60 * NameTokens.Number(digits[..Math.Min(2, digits.Length)]))
                    + (digits.Length > 2 ? NameTokens.Number(digits[^2..]) : 0);
                return TimeSpan.FromMinutes(rest[0] == '-' ? -minutes : minutes);
            }
        }

        // Only abbreviations with one usual meaning, and which are not also words. ZoneLetters deals with the other meanings.
        int? hours = isUniversal ? 0 : word switch
        {
            "CET" or "MEZ" => 1,
            "CEST" or "MESZ" or "EET" => 2,
            "EEST" => 3,
            "JST" => 9,
            "AEST" => 10,
            "AEDT" => 11,
            "EDT" => -4,
            "EST" or "CDT" => -5,
            "MDT" => -6,
            "MST" or "PDT" => -7,
            "PST" => -8,
            _ => null,
        };
        return hours is { } whole ? TimeSpan.FromHours(whole) : null;
    }

    /// <summary>Reads "+2", "-05:00" or "UTC+5:30", with nothing after it.</summary>
    public static TimeSpan? WholeOffset(string text) => TypedOffset().Match(text) is { Success: true, Groups: var parts }
        ? (parts["sign"].Value == "-" ? -1 : 1) * new TimeSpan(NameTokens.Number(parts["hours"].ValueSpan), NameTokens.Number(parts["minutes"].ValueSpan), 0)
        : null;

    /// <summary>The letters at the start, after at most one separator.</summary>
    private static ReadOnlySpan<char> NextWord(ReadOnlySpan<char> text, out int end)
    {
        int start = text is [' ' or '_' or '-' or '.' or '\u202F', ..] ? 1 : 0;
        for (end = start; end < text.Length && char.IsLetter(text[end]);)
        {
            end++;
        }

        return text[start..end];
    }

    [GeneratedRegex("^(UTC|GMT)?(?<sign>[-+])(?<hours>1[0-4]|0?[0-9])(:?(?<minutes>00|30|45))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex TypedOffset();

    [GeneratedRegex("^[-+]((0[0-9]|1[0-4])[-_:]?(00|30|45)|(?<=\\+)(1[0-4]|0?[0-9]))(?![0-9])", RegexOptions.ExplicitCapture)]
    private static partial Regex SignedOffset();
}
