using System.Diagnostics;

namespace Evenlight.Cli.Tests;

internal static class Videos
{
    /// <summary>Runs ffmpeg, which must succeed.</summary>
    public static async Task MakeAsync(params string[] arguments)
    {
        using var ffmpeg = Process.Start(new ProcessStartInfo(RequiredProgram.Find("ffmpeg"), ["-nostdin", "-v", "error", "-y", .. arguments]) { RedirectStandardError = true })!;
        string errors = await ffmpeg.StandardError.ReadToEndAsync();
        await ffmpeg.WaitForExitAsync();
        Assert.True(ffmpeg.ExitCode == 0, errors);
    }
}
