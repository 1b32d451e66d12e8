using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Evenlight.Seed;

/// <summary>Rewrites the unusual ways of spelling a time into those that <see cref="NameLayout"/> reads.</summary>
internal static partial class NameSpelling
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    /// <summary>What file systems, shares and sync tools put for a colon: private-use letters, the modifier colon and the ratio sign.</summary>
    private static readonly SearchValues<char> Colons = SearchValues.Create("\uF022\uF03A\uA789\u2236");

    public static ReadOnlySpan<char> Plain(ReadOnlySpan<char> path)
    {
        if (path.Contains('%'))
        {
            path = Uri.UnescapeDataString(path);
        }

        if (!Ascii.IsValid(path))
        {
            // Full-width digits and signs lie at a fixed distance from their plain forms.
            const char FirstWide = '！', LastWide = '～';
            path = string.Concat(path.ToString().Select(letter =>
                Colons.Contains(letter) ? ':' : letter is >= FirstWide and <= LastWide ? (char)(letter - FirstWide + '!') : letter));
            path = OtherMorning().Replace(OtherAfternoon().Replace(path.ToString(), "PM"), "AM");
        }

        path = Rewritten(path, DottedHalfOfDay(), "${half}M");
        path = Rewritten(path, HalfOfDayFirst(), "${time} ${half}");
        path = WithoutRepeatedMonth(path);
        return Rewritten(path, YearLast(), "${year} ${date} ${time}");
    }

    private static ReadOnlySpan<char> Rewritten(ReadOnlySpan<char> path, Regex form, string plain) => form.IsMatch(path) ? form.Replace(path.ToString(), plain) : path;

    /// <summary>A folder may give its month twice, as in 2023/06-June/29. The name goes.</summary>
    private static ReadOnlySpan<char> WithoutRepeatedMonth(ReadOnlySpan<char> path) => !MonthFolder().IsMatch(path) ? path : MonthFolder().Replace(path.ToString(), folder =>
        TimeWords.Month(folder.Groups["name"].ValueSpan) == NameTokens.Number(folder.Groups["number"].ValueSpan) ? $"{folder.Groups["year"]}/{folder.Groups["number"]}/" : folder.Value);

    /// <summary>What follows must be a day, or else the number would be the day.</summary>
    [GeneratedRegex(
        @"(?<![0-9])(?<year>(19|20)[0-9]{2})[-/_. ]((?<number>[01]?[0-9])[-_. (]{0,3}(?<name>\p{L}{3,10})\)?|(?<name>\p{L}{3,10})[-_. (]{1,3}(?<number>[01]?[0-9])\)?)/"
            + @"(?=[0-3]?[0-9](/|[-_. ]*\p{L}+/|[-_. T]+[0-9]{4}|[_ T][0-9]{2}[-.:h][0-9]{2}))",
        RegexOptions.ExplicitCapture)]
    private static partial Regex MonthFolder();

    /// <summary>Japanese, Chinese and Korean.</summary>
    [GeneratedRegex("午前|上午|오전")]
    private static partial Regex OtherMorning();

    [GeneratedRegex("午後|下午|오후")]
    private static partial Regex OtherAfternoon();

    /// <summary>"p.m.", and the Spanish "p. m.".</summary>
    [GeneratedRegex(@"(?<![a-z])(?<half>[ap])[._][\s_]?m(?![a-z])\.?", AnyCase)]
    private static partial Regex DottedHalfOfDay();

    /// <summary>"PM_01-07-37", unless the PM belongs to a time before it.</summary>
    [GeneratedRegex(
        @"(?<![a-z]|[0-9][-_.:h][0-5][0-9][-_.:m][0-5][0-9][\s_-]?(?<![0-9]{4}[-_.][0-9]{2}[-_.][0-9]{2}[\s_-]?))(?<half>[ap]m)[\s_-]?"
            + @"(?<time>(0?[1-9]|1[0-2])([-_.:][0-5][0-9]){1,2}|(?<![0-9]{8}[\s_T-]?[0-9]{4,6}[\s_-]?[ap]m[\s_-]?)(0[1-9]|1[0-2])([0-5][0-9]){1,2})(?![-_.:]?[0-9]{4}|[0-9])",
        AnyCase)]
    private static partial Regex HalfOfDayFirst();

    /// <summary>The output of <c>date</c>: "Jun 29 07:05:09 UTC 2023"; and with dots, as Argus and CoastSnap stations write it.</summary>
    [GeneratedRegex(
        @"(?<![a-z])(?<date>[a-z]{3}[\s_.-]+[0-9]{1,2})[\s_.-]+(?<time>[0-9]{1,2}([-_.:][0-9]{2}){2}([\s_.-][ap]m)?([\s_.-]([a-z]{2,5}([-+][0-9]{1,4})?|[-+][0-9]{2,4}))?)[\s_.-](?<year>(19|20)[0-9]{2})(?![0-9])",
        AnyCase)]
    private static partial Regex YearLast();
}
