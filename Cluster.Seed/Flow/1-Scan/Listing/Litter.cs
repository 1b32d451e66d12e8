using System.Collections.Frozen;

namespace Evenlight.Seed;

/// <summary>What operating systems, file servers and transfer programs leave in an archive.</summary>
internal static class Litter
{
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Names = Set(
        "Thumbs.db", "ehthumbs.db", "desktop.ini", "__MACOSX", "$RECYCLE.BIN", "RECYCLER", "System Volume Information", "lost+found",
        "@eaDir", "@Recycle", "@Recently-Snapshot", "#recycle", "#snapshot");

    /// <summary>Transfers that are still going on, and the previews that cameras put beside their videos.</summary>
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Extensions = Set(
        ".part", ".partial", ".filepart", ".crdownload", ".tmp", ".thm");

    /// <summary>These begin like a TIFF file, whose first picture is only a small preview.</summary>
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> RawExtensions = Set(
        ".dng", ".cr2", ".nef", ".nrw", ".arw", ".pef", ".srw");

    /// <summary>Whether a file or folder of this name is litter. Every hidden one is.</summary>
    public static bool Is(ReadOnlySpan<char> name) =>
        name.StartsWith('.') || Names.Contains(name) || Extensions.Contains(Path.GetExtension(name));

    public static bool IsWithin(ReadOnlySpan<char> path)
    {
        foreach (Range part in path.SplitAny('/', Path.DirectorySeparatorChar))
        {
            if (Is(path[part]))
            {
                return true;
            }
        }

        return false;
    }

    public static bool IsCameraRaw(ReadOnlySpan<char> name) => RawExtensions.Contains(Path.GetExtension(name));

    private static FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Set(params ReadOnlySpan<string> names) =>
        FrozenSet.Create(StringComparer.OrdinalIgnoreCase, names).GetAlternateLookup<ReadOnlySpan<char>>();
}
