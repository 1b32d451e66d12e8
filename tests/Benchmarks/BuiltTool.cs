using System.Reflection;

namespace Evenlight.Benchmarks;

internal static class BuiltTool
{
    /// <summary>In the tool's own folder: the copy beside the benchmarks is not compiled ahead of time, as a user's is.</summary>
    public static string Executable { get; } = Path.Combine(
        typeof(BuiltTool).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "ToolFolder").Value!,
        OperatingSystem.IsWindows() ? "evenlight.exe" : "evenlight");
}
