using System.Text.RegularExpressions;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>
/// The shell patterns of --include and --exclude, over paths within the archive, in any case. <c>*</c>, <c>?</c> and <c>[a-z]</c> stay
/// within one name, and <c>**</c> crosses folders. A pattern without a slash may match at any depth. Matching a folder or a video matches all within it.
/// </summary>
/// <remarks>FileSystemName and FileSystemGlobbing have no <c>[a-z]</c>; DotNet.Glob and Glob misread <c>[^a]</c> and <c>a/**.jpg</c>.</remarks>
internal sealed partial class PathGlobs(ScanOptions options)
{
    private readonly Regex[] include = [.. options.Include.Select(Translate)], exclude = [.. options.Exclude.Select(Translate)];

    public bool IsEmpty => include.Length + exclude.Length == 0;

    /// <param name="isFolder">A folder need not be included itself, since what is in it may be.</param>
    public bool Selects(string path, bool isFolder = false) => !Matches(exclude, path) && (isFolder || include.Length == 0 || Matches(include, path));

    private static bool Matches(Regex[] patterns, string path) => Array.Exists(patterns, pattern => pattern.IsMatch(path));

    private static Regex Translate(string glob)
    {
        string path = glob.Replace('\\', '/').TrimEnd('/');
        string body =
            Piece().Replace(path.StartsWith("./", StringComparison.Ordinal) ? path[2..] : path.TrimStart('/'), piece => piece.Value switch
        {
            "**/" => "(.*/)?",
            "**" => ".*",
            "*" => "[^/]*",
            "?" => "[^/]",
            ['[', '!' or '^', _, .., ']'] set => $"[^/{set[2..]}",
            ['[', _, .., ']'] set => set,
            string letter => Regex.Escape(letter),
        });
        try
        {
            return new(
                $"{(path.Contains('/') ? "^" : "(^|/)")}{body}(/|(#[0-9]{{6,10}})?\\z)",
                RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new InputException($"'{glob}' is not a valid pattern for --include or --exclude.", failure);
        }
    }

    [GeneratedRegex(@"\*\*/?|\[[^\]/]+\]|.", RegexOptions.Singleline)]
    private static partial Regex Piece();
}
