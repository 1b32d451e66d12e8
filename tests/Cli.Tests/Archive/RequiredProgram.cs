using Evenlight.Imaging;

namespace Evenlight.Cli.Tests;

internal static class RequiredProgram
{
    /// <summary>
    /// The path of the first of these programs on the PATH. Without one the test is skipped, or fails if <c>EVENLIGHT_REQUIRE_TOOLS=1</c>.
    /// </summary>
    public static string Find(params string[] names)
    {
        string? program = names.Select(Ffmpeg.FindProgram).FirstOrDefault(path => path is not null);
        string missing = $"{names[0]} is not on the PATH.";
        Assert.False(program is null && Environment.GetEnvironmentVariable("EVENLIGHT_REQUIRE_TOOLS") == "1", missing);
        Skip.If(program is null, missing);
        return program;
    }
}
