using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>What to do with files that hold frames, but are not read.</summary>
internal static class Unpacking
{
    private const string Videos = "videos", Packed = "packed files";

    private static readonly string[] VideoEndings =
        [".mp4", ".m4v", ".mov", ".avi", ".mkv", ".webm", ".mpg", ".mpeg", ".ts", ".mts", ".wmv", ".flv", ".h264", ".h265", ".mjpeg", ".mjpg"];

    private static readonly string[] TarEndings = [".tar", ".tar.gz", ".tgz", ".tar.bz2", ".tar.xz", ".txz", ".tar.zst"], OtherEndings = [".7z", ".rar"];

    /// <summary>The words under which such files are counted, or null for any other file.</summary>
    public static string? KindOf(ReadOnlySpan<char> name) =>
        ImageFormats.IsImageName(name) ? null : Ends(name, VideoEndings) ? Videos : Ends(name, TarEndings) || Ends(name, OtherEndings) ? Packed : null;

    /// <summary>A sentence that ends in the command to run, or nothing.</summary>
    public static string AdviceFor(string path)
    {
        string file = Quoted(path);
        return Ends(path, VideoEndings) ? $"Videos are not read; to unpack one into frames: mkdir frames && ffmpeg -i {file} -q:v 2 frames/%06d.jpg"
            : Ends(path, TarEndings) ? $"Of packed files only ZIP is read; to unpack this one: mkdir frames && tar -xf {file} -C frames"
            : Ends(path, OtherEndings) ? $"Of packed files only ZIP is read; to unpack this one: 7z x {file} -oframes"
            : ImageFormats.IsImageName(path) ? $"To remove the shadows of a single picture: evenlight deshadow {file} --out clean.jpg"
            : "";
    }

    /// <summary>A path as one word of a shell's command.</summary>
    private static string Quoted(string path)
    {
        path = path.StartsWith('-') ? $"./{path}" : path;
        return path.All(letter => char.IsLetterOrDigit(letter) || letter is '/' or '.' or '_' or '-') ? path
            : OperatingSystem.IsWindows() ? $"\"{path}\""
            : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private static bool Ends(ReadOnlySpan<char> name, string[] endings)
    {
        foreach (string ending in endings)
        {
            if (name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
