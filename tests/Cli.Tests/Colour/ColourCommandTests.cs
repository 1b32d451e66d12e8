using System.Numerics;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Cli.Tests.Colour;

public sealed class ColourCommandTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly LinearImage greys;

    public ColourCommandTests()
    {
        var random = new Random(1);
        Plane squares = Resample.Resize(Plane.From(24, 18, (_, _) => 0.1f + (0.6f * random.NextSingle())), 96, 72);
        greys = new(squares, squares, squares);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task BalancePrintsTheLightAndKeepsSixteenLinearBits()
    {
        var light = Vector3.Normalize(new(1, 0.7f, 0.4f));
        ImageFile.Write(folder["in.png"], greys.Repainted(i => greys.At(i) * light), bitDepth: 16, linear: true);

        JsonNode printed = JsonNode.Parse(await Tool.SucceedAsync("balance", folder["in.png"], "--linear", "--json", "--out", folder["out.png"]))!;

        Picture result = ImageFile.Read(folder["out.png"], linear: true);
        Assert.InRange(Vector3.Distance(ColourVectors.ByChannel(c => (float)printed["illuminant"]![c]!), light), 0, 1e-3);
        Assert.Equal(16, result.BitDepth);
        Assert.InRange(Lab.MeanError(result.Image, greys.Repainted(i => greys.At(i) * light.Luminance())), 0, 0.05);
    }

    [Fact]
    public async Task MatchWritesTheSourceInTheTargetsColours()
    {
        LinearImage target = greys.Repainted(i => greys.At(i) * new Vector3(1.2f, 1, 0.7f));
        ImageFile.Write(folder["source.png"], greys);
        ImageFile.Write(folder["target.png"], target);

        string printed = await Tool.SucceedAsync("match", folder["source.png"], folder["target.png"], "--json", "--out", folder["out.png"]);

        Assert.Equal("paired", (string?)JsonNode.Parse(printed)!["method"]);
        Assert.InRange(Lab.MeanError(ImageFile.Read(folder["out.png"]).Image, target), 0, 1);
    }

    [Fact]
    public async Task IntrinsicOutvotesAShadow()
    {
        ImageFile.Write(folder["shadow.png"], greys.Repainted(i => greys.At(i) * (i % 96 < 40 ? 0.3f : 1)));
        ImageFile.Write(folder["lit.png"], greys);

        await Tool.SucceedAsync("intrinsic", folder["shadow.png"], folder["lit.png"], folder["lit.png"], "--out", folder["out.png"]);

        Assert.InRange(Lab.MeanError(ImageFile.Read(folder["out.png"]).Image, greys), 0, 0.5);
    }

    [Theory]
    [InlineData("small.png has 5×4 pixels", "intrinsic", "a.png", "small.png")]
    [InlineData("black.png selects nothing", "match", "a.png", "a.png", "--target-mask", "black.png")]
    [InlineData("grey-world", "balance", "a.png", "--method", "guess")]
    public async Task BadInputGetsOneSentenceAndNoFile(string expected, params string[] args)
    {
        ImageFile.Write(folder["a.png"], greys);
        ImageFile.Write(folder["small.png"], new LinearImage(5, 4));
        ImageFile.WriteMask(folder["black.png"], new Plane(96, 72));

        ToolResult result = await Tool.RunAsync([.. args.Select(arg => Path.HasExtension(arg) ? folder[arg] : arg), "--out", folder["out.png"]]);

        Assert.Equal(ExitCode.Refused, result.ExitCode);
        Assert.Contains(expected, Assert.Single(result.Errors.Trim().Split('\n')), StringComparison.Ordinal);
        Assert.False(File.Exists(folder["out.png"]));
    }
}
