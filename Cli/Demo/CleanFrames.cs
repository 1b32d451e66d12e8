using CsvHelper;

namespace Evenlight.Cli;

internal static class CleanFrames
{
    /// <summary>The path of each kept frame's clean picture, read from a finished job's table as any script would.</summary>
    public static Dictionary<string, string> BySource(string results)
    {
        using var table = CsvReader.FromFile(Path.Combine(results, "frames.csv"));
        Dictionary<string, string> paths = [];
        while (table.Read())
        {
            if (table.GetString("status") == "ok")
            {
                paths[table.GetString("source")] = Path.Combine(results, table.GetString("clean"));
            }
        }

        return paths;
    }
}
