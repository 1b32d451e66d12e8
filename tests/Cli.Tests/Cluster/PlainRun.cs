using Evenlight.Rendering;

namespace Evenlight.Cli.Tests;

/// <summary>A small archive and what a plain <c>run</c> makes of it, which every cluster must match byte for byte.</summary>
public sealed class PlainRun : IAsyncLifetime, IDisposable
{
    private const int Frames = 48;

    private readonly TempFolder folder = new();
    private List<string> expected = [];

    public string Archive => folder["archive"];

    public async Task InitializeAsync()
    {
        RenderedArchive.Write(Archive, new() { Frames = Frames, Scene = new() { Width = 320, Height = 240 } });
        await Tool.SucceedAsync("run", Archive, "--out", folder["plain"], "--threads", "2");
        expected = new OutputFiles(folder["plain"]).Hashes();
        Assert.True(expected.Count > 2 * (Frames - 4), "The plain run skipped too many frames to prove anything.");
    }

    public void AssertSame(string output) => Assert.Equal(expected, new OutputFiles(output).Hashes());

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => folder.Dispose();
}

/// <summary>Its classes run one after another, as each starts several processes.</summary>
[CollectionDefinition(nameof(ClusterRuns))]
public sealed class ClusterRuns : ICollectionFixture<PlainRun>;
