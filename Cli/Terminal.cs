namespace Evenlight.Cli;

internal static class Terminal
{
    /// <summary>A file's name may hold line breaks or a terminal's escape codes.</summary>
    public static string Printable(string text) => text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter)) : text;
}
