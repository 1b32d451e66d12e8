using System.Text;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// Where outputs go. A name begins with the frame's number in the ledger, so no two collide on any file
/// system and none is reserved on Windows; the rest is there to be recognised.
/// </summary>
internal static class OutputNames
{
    public const string Report = "report.html";

    /// <summary>A copy of the newest clean frame.</summary>
    public const string Latest = "latest.jpg";

    /// <summary>The folder to which the pictures of frames whose originals are gone are moved, under the paths that they had.</summary>
    public const string Retired = "retired";

    public const string StatisticsFolder = $"{OutputFolder.Private}/statistics";

    /// <summary>Few enough for a file manager to open at once.</summary>
    private const int FilesPerFolder = 1000;

    /// <summary>In characters of up to three bytes: within any file system's 255, and far from Windows' 260 for a path.</summary>
    private const int LongestLabel = 64;

    /// <summary>The folders that hold products, each below a folder that is named for its view.</summary>
    public static IReadOnlyList<string> ProductFolders { get; } = [.. Products.All.Names(), ProductSets.Reflectance, Retired];

    /// <param name="isLossless">Whether the pictures in colour are PNG files too.</param>
    public static ProductPaths OfFrame(long id, string source, DateTime? time, int view, bool isLossless = false)
    {
        string type = isLossless ? "png" : "jpg";
        string month = time is null ? "undated" : $"{time:yyyy-MM}";
        string name = $"view-{view}/{month}_{id / FilesPerFolder:D4}/{id:D7}_{Label(source)}";
        return new(
            $"clean/{name}.{type}", $"mask/{name}.png", $"registered/{name}.{type}", $"illumination/{name}.{type}", $"invariant/{name}.png",
            $"change/{name}.png", $"diagnostics/{name}.{type}");
    }

    public static string Reflectance(long subsequence, DateTime? start, int view) => start is null
        ? $"reflectance/view-{view}/undated_{subsequence / FilesPerFolder:D2}/{subsequence:D5}.png"
        : $"reflectance/view-{view}/{start:yyyy}/{start:yyyy-MM-dd}_{subsequence:D5}.png";

    public static string Statistics(long subsequence) => $"{StatisticsFolder}/{subsequence / FilesPerFolder:D2}/{subsequence:D5}.bin";

    /// <summary>The end of the source's path without its extension, in characters that are safe in any shell, URL and file system.</summary>
    private static string Label(string source)
    {
        ReadOnlySpan<char> stem = source.AsSpan(0, source.Length - (Video.NameWithin(source) is null ? Path.GetExtension(source.AsSpan()).Length : 0));
        var label = new StringBuilder();
        foreach (char character in stem[Math.Max(0, stem.Length - LongestLabel)..])
        {
            label.Append(char.IsLetterOrDigit(character) || character == '-' ? character : '_');
        }

        return label.ToString();
    }
}
