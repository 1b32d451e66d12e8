using System.Numerics;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;
using Evenlight.Rendering;
using Xunit.Abstractions;

namespace Evenlight.Cli.Tests.Colour;

/// <summary>Whole jobs on a rendered archive in which something happens at noon of the second day.</summary>
public sealed class CameraSwapTests(ITestOutputHelper log) : IDisposable
{
    private const int Frames = 36, Event = 17;

    private static readonly ArchiveOptions Story = new() { Frames = Frames, Template = new() { Noise = 0.004f, Gain = new(0.85f) } };
    private static readonly Scene Town = new(Story.Scene);

    private static readonly ColourMap NewSensor =
        new(new(1, 0.05f, 0, 0, 0.12f, 0.87f, 0.06f, 0, 0, 0.02f, 0.68f, 0, 0, 0, 0, 1), Exponent: 0.92f, Encoded: false);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(400, 0.5f, "300 instead of 320", 0.9)]
    [InlineData(320, 0.9f, "softer", 1.3)] // Sharpening cannot bring back the finest detail.
    public async Task AReplacedCameraStaysInItsViewAndLeavesNoStep(int width, float blur, string reported, double largestExtra)
    {
        Dictionary<string, string>[] rows = await RunAsync(shot =>
        {
            LinearImage image = Town.Render(shot with { Blur = blur }).Image.Resized(width, width * 3 / 4);
            return image.Repainted(i => NewSensor.Apply(image.At(i)));
        });

        double step = Lab.MeanError(Clean(rows[Event - 1]), Clean(rows[Event]));
        double usual = Lab.MeanError(Clean(rows[Event - 2]), Clean(rows[Event - 1]));
        log.WriteLine($"Lab step {step:F2}; between the two frames before, {usual:F2}.");
        Assert.Single(rows.Select(row => row["view"]).Distinct());
        Assert.Equal(rows[Event]["source"], Assert.Single(CameraChanges()));
        Assert.Contains(reported, await File.ReadAllTextAsync(folder["out/report.html"]), StringComparison.Ordinal);
        Assert.InRange(step, 0, usual + largestExtra);
    }

    [Fact]
    public async Task ASnowfallIsNoNewCamera()
    {
        Dictionary<string, string>[] rows = await RunAsync(shot => Town.Render(shot with { Snow = 0.8f }).Image);

        Assert.Single(rows.Select(row => row["view"]).Distinct());
        Assert.Empty(CameraChanges());
    }

    [Fact]
    public async Task BalanceGivesEveryCleanFrameOneNeutralLook()
    {
        Dictionary<string, string>[] rows = await RunAsync(shot => Town.Render(shot).Image, "--balance", "grey-world");

        Assert.All(rows, row =>
            Assert.InRange(Vector3.Distance(Vector3.Normalize(Clean(row).ToVectors().Mean()), Vector3.Normalize(Vector3.One)), 0, 0.02));
    }

    /// <summary>The first frame of each new camera.</summary>
    private IEnumerable<string?> CameraChanges() =>
        JsonNode.Parse(File.ReadAllText(folder["out/summary.json"]))!["camera_changes"]!.AsArray().Select(change => (string?)change!["source"]);

    private LinearImage Clean(Dictionary<string, string> row) => ImageFile.Read(folder[$"out/{row["clean"]}"]).Image;

    private async Task<Dictionary<string, string>[]> RunAsync(Func<Shot, LinearImage> afterwards, params string[] flags)
    {
        Directory.CreateDirectory(folder["archive"]);
        foreach ((int index, Shot shot) in Story.Shots().Index())
        {
            ImageFile.Write(folder[$"archive/{Story.Name(shot.Time)}"], index < Event ? Town.Render(shot).Image : afterwards(shot));
        }

        await Tool.SucceedAsync(["run", folder["archive"], "--out", folder["out"], .. flags]);
        string[][] table = [.. (await File.ReadAllLinesAsync(folder["out/frames.csv"])).Select(line => line.Split(','))];
        Dictionary<string, string>[] rows = [.. table[1..].Select(row => table[0].Zip(row).ToDictionary())];
        Expect.All(rows, row => Assert.Equal("ok", row["status"]));
        return rows;
    }
}
