using System.Text.Json.Nodes;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>The command that would reverse the verdict on a frame, for the page to show.</summary>
internal static class CorrectionOffer
{
    /// <summary>Adds it to a <see cref="FrameRecord"/>, if there is one.</summary>
    public static JsonObject WithCommand(this JsonObject frame, string folder)
    {
        string? kind = (string?)frame["status"] != FrameStatus.Skipped ? Correction.Skip
            : frame["originalGone"] is null && Correction.CanKeep((string)frame["reason"]!) ? Correction.Keep
            : null;
        if (kind is not null)
        {
            frame["command"] = $"evenlight correct {Quoted(folder)} --{kind} {Quoted(CsvTable.PathField((string)frame["source"]!))}";
        }

        return frame;
    }

    /// <summary>For a POSIX shell, in which nothing within single quotes is special.</summary>
    private static string Quoted(string word) =>
        word.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '/' or '_' or '-') ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
