using Evenlight.Algorithms;

namespace Evenlight.Cli;

internal static class OutputPaths
{
    /// <summary>Refuses to write one file twice, or over an input.</summary>
    public static void RequireApart(IEnumerable<string> outputs, IEnumerable<string> inputs)
    {
        HashSet<string> used = new(
            inputs.Where(path => path.Length > 0).Select(Path.GetFullPath), OperatingSystem.IsLinux() ? null : StringComparer.OrdinalIgnoreCase);
        foreach (string path in outputs)
        {
            if (path.Length == 0 || !used.Add(Path.GetFullPath(path)))
            {
                throw new InputException($"Cannot write '{path}': the name is empty, or is that of another of this command's files.");
            }
        }
    }
}
