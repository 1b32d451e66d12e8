namespace Evenlight.Imaging;

/// <summary>The order in which people count names: <c>img2</c> before <c>img10</c>, whatever the case.</summary>
/// <remarks>NaturalSort.Extension puts <c>a (2).jpg</c> before <c>a.jpg</c>, and .NET's NumericOrdering does nothing under invariant globalization.</remarks>
internal static class NaturalOrder
{
    /// <summary>A total order: only equal names compare as equal.</summary>
    public static int Compare(ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        int shared = a.CommonPrefixLength(b);
        int i = a[..shared].LastIndexOfAnyExceptInRange('0', '9') + 1, j = i;
        while (i < a.Length && j < b.Length)
        {
            int difference;
            if (char.IsAsciiDigit(a[i]) && char.IsAsciiDigit(b[j]))
            {
                ReadOnlySpan<char> x = TakeNumber(a, ref i), y = TakeNumber(b, ref j);
                difference = x.Length != y.Length ? x.Length - y.Length : x.SequenceCompareTo(y);
            }
            else
            {
                difference = Rank(a[i++]) - Rank(b[j++]);
            }

            if (difference != 0)
            {
                return difference;
            }
        }

        return i < a.Length ? 1 : j < b.Length ? -1 : a.SequenceCompareTo(b);
    }

    /// <summary>By folder first, and then by name.</summary>
    public static int CompareSources(string a, string b)
    {
        (int first, int second) = (a.LastIndexOf('/') + 1, b.LastIndexOf('/') + 1);
        return Compare(a.AsSpan(0, first), b.AsSpan(0, second)) is not 0 and int byFolder ? byFolder : Compare(a.AsSpan(first), b.AsSpan(second));
    }

    /// <summary>The end of a folder's name or of a stem comes first, so that <c>a.jpg</c> precedes <c>a (2).jpg</c>.</summary>
    private static int Rank(char letter) => letter switch
    {
        '/' => -2,
        '.' => -1,
        _ => char.ToLowerInvariant(letter),
    };

    private static ReadOnlySpan<char> TakeNumber(ReadOnlySpan<char> text, scoped ref int at)
    {
        int start = at;
        while (at < text.Length && char.IsAsciiDigit(text[at]))
        {
            at++;
        }

        return text[start..at].TrimStart('0');
    }
}
