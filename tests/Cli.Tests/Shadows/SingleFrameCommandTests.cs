using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using static Evenlight.Tests.PlantedShadows;

namespace Evenlight.Cli.Tests;

public sealed class SingleFrameCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public SingleFrameCommandTests()
    {
        LinearImage lit = Paving();
        ImageFile.Write(At("lit.png"), lit, 16);
        ImageFile.Write(At("shadowed.png"), Cast(lit, Ellipse(lit), Sun), 16);
        ImageFile.WriteMask(At("small.png"), new Plane(20, 10));
    }

    [Fact]
    public async Task DeshadowRemovesAShadowAndEvaluateSaysSo()
    {
        JsonNode removal = await JsonAsync("deshadow", At("shadowed.png"), "--out", At("clean.png"), "--mask-out", At("mask.png"));
        JsonNode scores = await JsonAsync("evaluate", At("clean.png"), "--input", At("shadowed.png"), "--truth", At("lit.png"));

        Assert.Equal(Math.PI * 0.3 * 0.3, (double)removal["shadow_share"]!, 0.03);
        Assert.Equal(16, ImageFile.Read(At("clean.png")).BitDepth);
        Assert.Equal(1, ImageFile.ReadMask(At("mask.png"))[120, 90], 0.02f);
        Assert.InRange((double)scores["gradient_distance"]!["change_percent"]!["edge"]!, -100, -50);
        Assert.InRange((double)scores["lab_error"]!["result"]!, 0, 1);
    }

    [Fact]
    public async Task InvariantCalibratesFromChartsAndWritesThePicture()
    {
        ImageFile.Write(At("warm.png"), Chart(3500));
        ImageFile.Write(At("cold.png"), Chart(8000));

        JsonNode found = await JsonAsync("invariant", At("warm.png"), At("cold.png"), "--chart", "6x4", "--out", At("grey.png"));

        Assert.Equal(158, (double)found["angle"]!, 3.0);
        Assert.Equal(96, ImageFile.Read(At("grey.png")).Image.Width);
    }

    [Theory]
    [InlineData("deshadow shadowed.png --out x.png --mask small.png", "20×10")]
    [InlineData("deshadow small.png --out x.png --detector edges", "is grey")]
    [InlineData("deshadow shadowed.png --out x.png --angle NaN", "from 0 to 180")]
    [InlineData("invariant small.png --out x.png", "is grey")]
    [InlineData("evaluate small.png --input shadowed.png --truth lit.png", "20×10")]
    public async Task UnusableInputIsRefusedWithItsCause(string line, string cause)
    {
        ToolResult result =
            await Tool.RunAsync([.. line.Split(' ').Select(word => word.EndsWith(".png", StringComparison.Ordinal) ? At(word) : word)]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Errors, StringComparison.Ordinal);
        Assert.False(File.Exists(At("x.png")));
    }

    public void Dispose() => folder.Dispose();

    private static async Task<JsonNode> JsonAsync(params string[] args) => JsonNode.Parse(await Tool.SucceedAsync([.. args, "--json"]))!;

    private string At(string name) => folder[name];
}
