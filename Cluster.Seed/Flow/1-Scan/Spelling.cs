namespace Evenlight.Seed;

/// <summary>Finds the word that was probably meant.</summary>
internal static class Spelling
{
    /// <summary>The known word that is fewest slips away, if that is at most one in three letters; or the only one that the word begins.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        const int LongestWord = 64, ShortestStart = 3;
        string[] all = [.. known];
        if (word.Length > LongestWord || all.Length == 0)
        {
            return null;
        }

        (string nearest, int slips) = all.Select(other => (other, Slips(word.ToUpperInvariant(), other.ToUpperInvariant()))).MinBy(each => each.Item2);
        return slips <= Math.Max(1, word.TrimStart('-').Length / 3) ? nearest
            : word.TrimStart('-').Length >= ShortestStart && Array.FindAll(all, other => other.StartsWith(word, StringComparison.OrdinalIgnoreCase)) is [string only]
                ? only
            : null;
    }

    /// <summary>Letters added, dropped, changed or swapped: the optimal string alignment distance.</summary>
    private static int Slips(string first, string second)
    {
        int[][] slips = [.. Enumerable.Range(0, first.Length + 1).Select(i => Enumerable.Range(i, second.Length + 1).ToArray())];
        for (int i = 1; i <= first.Length; i++)
        {
            for (int j = 1; j <= second.Length; j++)
            {
                int changed = slips[i - 1][j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1);
                bool isSwap = i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1];
                slips[i][j] = Math.Min(Math.Min(slips[i - 1][j], slips[i][j - 1]) + 1, isSwap ? Math.Min(changed, slips[i - 2][j - 2] + 1) : changed);
            }
        }

        return slips[^1][^1];
    }
}
