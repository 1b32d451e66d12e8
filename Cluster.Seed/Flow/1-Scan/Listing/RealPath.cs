namespace Evenlight.Seed;

/// <summary>Paths without symbolic links, by which two ways to one folder are recognised.</summary>
internal static class RealPath
{
    /// <summary>As many links as Linux follows before it calls them a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>Resolves every link on the way. What does not exist, or leads round in a loop, is left as it is.</summary>
    public static string Of(string path)
    {
        int links = 0;
        return Resolve(Path.GetFullPath(path), ref links);
    }

    /// <summary>Whether a real path is the given real folder or lies within it.</summary>
    public static bool IsWithin(string path, string folder) =>
        Path.GetRelativePath(folder, path) is string way && !Path.IsPathRooted(way) && way.Split(Path.DirectorySeparatorChar)[0] != "..";

    private static string Resolve(string path, ref int links)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        parent = Resolve(parent, ref links);
        path = Path.Join(parent, Path.GetFileName(path));
        return new FileInfo(path).LinkTarget is { } target && ++links <= MostLinks ? Resolve(Path.GetFullPath(target, parent), ref links) : path;
    }
}
