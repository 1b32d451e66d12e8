namespace Evenlight.Seed;

/// <summary>Finds a counter that has started again within its folder, so that the natural order of the names is not that of the frames.</summary>
internal static class CounterWrap
{
    /// <summary>Whether the file times, which must differ, put the first part of the natural order after the rest, and change nothing else.</summary>
    /// <param name="inOrder">In natural order.</param>
    public static bool IsShownByFileTimes(FileTable files, int[] inOrder)
    {
        long Changed(int place) => files[inOrder[place]].ModifiedTicks;

        // One file that was edited later makes a step back too.
        int[] stepsBack = [.. Enumerable.Range(1, inOrder.Length - 1).Where(i => Changed(i) < Changed(i - 1)).Take(2)];
        return stepsBack is [int step] && step > 1 && Changed(inOrder.Length - 1) < Changed(0);
    }

    /// <summary>The last name of a folder whose numbers lie at both ends of their range, with most of it unused between.</summary>
    /// <param name="inOrder">In natural order.</param>
    public static string? Suspected(FileTable files, int[] inOrder)
    {
        const int NearTheEnd = 100;
        for (int start = 0, end = 1; start < inOrder.Length; start = end++)
        {
            while (end < inOrder.Length && files[inOrder[end]].Folder == files[inOrder[start]].Folder)
            {
                end++;
            }

            (ReadOnlyMemory<char> first, ReadOnlyMemory<char> last) = (Counter(files, inOrder[start]), Counter(files, inOrder[end - 1]));
            if (first.Length is >= 3 and <= 9 && last.Length == first.Length && Math.Pow(10, last.Length) is var range
                && NameTokens.Number(first.Span) < range / NearTheEnd && NameTokens.Number(last.Span) >= range - (range / NearTheEnd)
                && Enumerable.Range(start + 1, end - start - 1).Any(i => Number(inOrder[i]) - Number(inOrder[i - 1]) > range / 2))
            {
                return files.Source(inOrder[end - 1]);
            }
        }

        return null;

        int Number(int file) => NameTokens.Number(Counter(files, file).Span);
    }

    /// <summary>A name's last run of digits.</summary>
    private static ReadOnlyMemory<char> Counter(FileTable files, int file)
    {
        string stem = Path.GetFileNameWithoutExtension(files.Name(file)).ToString();
        int end = stem.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return stem.AsMemory((stem.AsSpan(0, end).LastIndexOfAnyExceptInRange('0', '9') + 1)..end);
    }
}
