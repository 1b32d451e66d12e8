using Evenlight.Rendering;

namespace Evenlight.Cli.Tests;

/// <summary>One small job, run to its end for all the tests that only look at it. Its names are markup, and one frame is cut short.</summary>
public sealed class FinishedJob : IAsyncLifetime, IDisposable
{
    public const int Frames = 16;

    /// <summary>Windows allows no angle brackets in a name.</summary>
    public static readonly string Markup = OperatingSystem.IsWindows() ? "&lt;b&gt;#%41" : "<img src=x onerror=alert()>&amp;#%41";

    private readonly TempFolder folder = new();

    public string Archive => folder["archive"];

    public string Out => folder["out"];

    /// <summary>What the job wrote to standard error, as JSON lines.</summary>
    public string Log { get; private set; } = "";

    public async Task InitializeAsync()
    {
        RenderedArchive archive = RenderedArchive.Write(Archive, new ArchiveOptions
        {
            Scene = new SceneOptions { Width = 320, Height = 240 },
            Frames = Frames,
            KnockAt = Frames / 2,
            Name = time => $"{Markup} {time:yyyy-MM-dd_HH-mm-ss}.jpg",
        });
        string cut = Path.Combine(Archive, archive.Files[3].Source);
        await File.WriteAllBytesAsync(cut, (await File.ReadAllBytesAsync(cut))[..3000]);

        ToolResult result = await Tool.RunAsync("run", Archive, "--out", Out, "--log-format", "json");
        Assert.True(result.ExitCode == 0, result.Errors);
        Log = result.Errors;
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => folder.Dispose();
}
