namespace Evenlight.Seed;

/// <summary>A path as its runs of digits and names of months, with the text between them. One instance serves path after path.</summary>
internal sealed class NameTokens
{
    /// <summary>Bounds the work on a name made of random digits.</summary>
    private const int MostTokens = 40;

    private readonly (int Start, int End, int Month)[] tokens = new (int, int, int)[MostTokens];
    private char[] text = [];
    private int length;

    public int Count { get; private set; }

    public static int Number(ReadOnlySpan<char> digits)
    {
        int value = 0;
        foreach (char digit in digits)
        {
            value = (10 * value) + digit - '0';
        }

        return value;
    }

    public NameTokens Read(ReadOnlySpan<char> path)
    {
        path = NameSpelling.Plain(path);
        text = text.Length < path.Length ? new char[2 * path.Length] : text;
        path.CopyTo(text);
        (length, Count) = (path.Length, 0);
        for (int start = 0, end = 1; start < path.Length && Count < MostTokens; start = end++)
        {
            bool isNumber = char.IsAsciiDigit(path[start]), isWord = char.IsLetter(path[start]);
            while (end < path.Length && (isNumber ? char.IsAsciiDigit(path[end]) : isWord && char.IsLetter(path[end])))
            {
                end++;
            }

            int month = isWord ? TimeWords.Month(path[start..end]) : 0;
            if (isNumber || month > 0)
            {
                tokens[Count++] = (start, end, month);
            }
        }

        return this;
    }

    /// <summary>Empty for the name of a month, and past the last token.</summary>
    public ReadOnlySpan<char> Digits(int token) =>
        token < Count && tokens[token].Month == 0 ? text.AsSpan(tokens[token].Start..tokens[token].End) : [];

    /// <summary>The month that a token names in letters, or 0.</summary>
    public int Month(int token) => token < Count ? tokens[token].Month : 0;

    /// <summary>The text between a token and the one before it.</summary>
    public ReadOnlySpan<char> Gap(int token) => token < Count ? text.AsSpan((token == 0 ? 0 : tokens[token - 1].End)..tokens[token].Start) : [];

    /// <summary>All the text after a token.</summary>
    public ReadOnlySpan<char> After(int token) => text.AsSpan(tokens[token].End..length);

    /// <summary>Whether only punctuation, a unit such as <c>h</c> or <c>年</c>, or an ordinal's ending lies before a token.</summary>
    public bool FollowsClosely(int token)
    {
        ReadOnlySpan<char> gap = Gap(token), word = gap.Trim(" _-.,/:");
        bool isSlight = word is [] or "st" or "nd" or "rd" or "th" || (word is [char unit] && char.IsLetter(unit));
        return token < Count && (word is "month=" or "day=" or "hour=" || (gap.Length <= 4 && isSlight));
    }
}
