using CsvHelper;

namespace Evenlight.Seed;

/// <summary>RFC 4180 tables in which a spreadsheet finds no formula, whatever the files are called.</summary>
internal static class CsvTable
{
    /// <summary>A writer that has written the header. Disposing it flushes it, and leaves <paramref name="target"/> open.</summary>
    public static CsvWriter Begin(TextWriter target, params ReadOnlySpan<string> columns)
    {
        var table = CsvWriter.Create(target, CsvWriterOptions.Default, leaveOpen: true);
        table.WriteHeader(columns);
        return table;
    }

    /// <summary>A relative path. One that begins like a formula gets <c>./</c> in front, and so still names the same file.</summary>
    public static string PathField(string path) =>
        path.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? "./" + path : path;
}
