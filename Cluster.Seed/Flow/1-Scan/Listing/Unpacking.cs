using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>What to do with files that hold frames, but are not read.</summary>
internal static class Unpacking
{
    private static readonly string[] TarEndings = [".tar.bz2", ".tar.xz", ".txz", ".tar.zst"], OtherEndings = [".7z", ".rar"];

    public static bool IsPacked(ReadOnlySpan<char> name) => Pack.Ends(name, TarEndings) || Pack.Ends(name, OtherEndings);

    /// <summary>A sentence that ends in the command to run, or nothing.</summary>
    public static string AdviceFor(string path)
    {
        const string Read = "Of packed files only .zip, .tar and .tar.gz are read; to unpack this one:";
        string file = Quoted(path);
        return Pack.Ends(path, TarEndings) ? $"{Read} mkdir frames && tar -xf {file} -C frames"
            : Pack.Ends(path, OtherEndings) ? $"{Read} 7z x {file} -oframes"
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
}
