using System.Security.Cryptography;
using TextFieldParser = Microsoft.VisualBasic.FileIO.TextFieldParser;

namespace Evenlight.Tests;

/// <summary>An output folder as its user sees it: without the ledger and the private files.</summary>
internal sealed class OutputFiles(string root)
{
    private static readonly string[] ProductColumns = ["clean", "mask", "reflectance", "registered", "illumination", "invariant", "change", "diagnostics"];

    public string Root => root;

    public List<string> Paths => [.. Directory.EnumerateFiles(root, "*", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
        .Where(path => !path.StartsWith('.') && !path.StartsWith("ledger.", StringComparison.Ordinal))
        .Order(StringComparer.Ordinal)];

    public List<string> Pictures => Paths.FindAll(path => path.Contains('/') && !path.EndsWith(".csv", StringComparison.Ordinal));

    public List<Dictionary<string, string>> Rows => Table(this["frames.csv"]);

    public List<Dictionary<string, string>> RetiredRows => File.Exists(this["retired/frames.csv"]) ? Table(this["retired/frames.csv"]) : [];

    /// <summary>The pictures that are on disk and in neither table of frames, or the other way round.</summary>
    public HashSet<string> Mismatches
    {
        get
        {
            HashSet<string> named = [.. Rows.Concat(RetiredRows).SelectMany(row => ProductColumns.Select(column => row.GetValueOrDefault(column, ""))).Where(path => path != "")];
            named.SymmetricExceptWith(Pictures);
            return named;
        }
    }

    public string this[string path] => Path.Combine(root, path);

    public static List<Dictionary<string, string>> Table(string path)
    {
        using var table = new TextFieldParser(path) { Delimiters = [","], TrimWhiteSpace = false };
        string[] header = table.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (table.ReadFields() is string[] fields)
        {
            rows.Add(header.Zip(fields).ToDictionary());
        }

        return rows;
    }

    public List<string> Hashes() => Paths.ConvertAll(path => $"{path} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(this[path])))}");

    /// <summary>Dates every file far back, so that <see cref="Rewritten"/> needs no fine clock.</summary>
    public void Age() => Paths.ForEach(path => File.SetLastWriteTimeUtc(this[path], DateTime.UnixEpoch.AddYears(30)));

    public List<string> Rewritten() => Paths.FindAll(path => File.GetLastWriteTimeUtc(this[path]) != DateTime.UnixEpoch.AddYears(30));
}
