using System.Text.RegularExpressions;

namespace Evenlight.Seed;

/// <summary>
/// Finds the small copies that webcam software keeps beside its frames. A name alone proves nothing (a camera may look at
/// Thumb Butte), so a copy must also be much smaller than the files it would be a copy of.
/// </summary>
internal static partial class Thumbnails
{
    /// <summary>A copy of half the width has about a third of the bytes.</summary>
    private const int LeastSizeRatio = 2;

    /// <summary>Software keeps a few sizes of a frame at most, so far more small files than large ones are the frames themselves.</summary>
    private const int MostCopiesPerFrame = 4;

    /// <summary>The files that are not thumbnails.</summary>
    public static int[] Remove(FileTable files)
    {
        var isCopy = new bool[files.Count];
        MarkNamed(files, isCopy);
        MarkTwins(files, isCopy);
        return [.. Enumerable.Range(0, files.Count).Where(file => !isCopy[file] || files[file].Clock == FileClock.Video)];
    }

    /// <summary>Files that say so in their name or folder.</summary>
    private static void MarkNamed(FileTable files, bool[] isCopy)
    {
        (long count, double bytes, double otherBytes) = (0, 0, 0);
        for (int file = 0; file < files.Count; file++)
        {
            isCopy[file] = ThumbnailWord().IsMatch(files.BorrowSource(file));
            count += isCopy[file] ? 1 : 0;
            bytes += isCopy[file] ? files[file].Bytes : 0;
            otherBytes += isCopy[file] ? 0 : files[file].Bytes;
        }

        long others = files.Count - count;
        if (count > MostCopiesPerFrame * others || LeastSizeRatio * bytes * others > otherBytes * count)
        {
            Array.Clear(isCopy);
        }
    }

    /// <summary>Files such as <c>x_small.jpg</c>, <c>x-320x180.jpg</c>, <c>x.jpg.1.jpg</c> or <c>small/x.jpg</c> where there is a larger <c>x.jpg</c>.</summary>
    private static void MarkTwins(FileTable files, bool[] isCopy)
    {
        List<(int File, long Original)> suspects = [];
        for (int file = 0; file < files.Count; file++)
        {
            ReadOnlySpan<char> stem = Stem(files, file);
            foreach (ValueMatch mark in SizeMark().EnumerateMatches(stem))
            {
                suspects.Add((file, FileTable.Hash(string.Concat(stem[..mark.Index], stem[(mark.Index + mark.Length)..]))));
            }
        }

        if (suspects.Count == 0)
        {
            return;
        }

        var originalBytes = new Dictionary<long, long>();
        suspects.ForEach(suspect => originalBytes[suspect.Original] = 0);
        for (int file = 0; file < files.Count; file++)
        {
            long stem = FileTable.Hash(Stem(files, file));
            if (originalBytes.TryGetValue(stem, out long bytes))
            {
                originalBytes[stem] = Math.Max(bytes, files[file].Bytes);
            }
        }

        suspects.ForEach(suspect => isCopy[suspect.File] |= originalBytes[suspect.Original] > LeastSizeRatio * files[suspect.File].Bytes);
    }

    private static ReadOnlySpan<char> Stem(FileTable files, int file) => files.BorrowSource(file)[..^Path.GetExtension(files.Name(file)).Length];

    [GeneratedRegex("(?<![a-z])(thumb(nail)?s?|tn)(?![a-z])|[-_.]th[.][a-z]+$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex ThumbnailWord();

    [GeneratedRegex(
        "[-_.](small|sm|s|t|mini|preview|[0-9]{2,4}x[0-9]{2,4})$|[.](jpe?g|png)([-_.][^/]*)?$|(?<=^|/)(small|mini|previews?)[-_/]",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex SizeMark();
}
