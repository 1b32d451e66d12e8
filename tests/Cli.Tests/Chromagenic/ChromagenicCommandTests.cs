using System.Numerics;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Cli.Tests;

public sealed class ChromagenicCommandTests : IDisposable
{
    private static readonly SpectralPairs Rig = SpectralPairs.Weak;
    private static readonly Spectrum[] Surfaces = ComputedSpectra.Surfaces(32, 51);
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_model_from_a_filter_in_percent_finds_and_removes_a_second_light()
    {
        // The formula of the warming filter, as a table with decimal commas.
        File.WriteAllLines(folder["filter.csv"], Enumerable.Range(38, 41)
            .Select(step => $"{10 * step};{76 * Math.Exp(-388.476 * ((0.1 / step) - (1 / 550.0))):F4}".Replace('.', ',')));
        await Tool.SucceedAsync("chromagenic", "train", "--filter", folder["filter.csv"], "--out", folder["model.json"]);
        static int Disc(int x, int y) => Vector2.Distance(new(x, y), new(140, 76)) < 72 ? 1 : 0;

        Spectrum[] lights = [Rig.Light(3200, 0.5), Rig.Light(14000, 0.2)];
        string[] pair = Write("scene", Rig.Mondrian(Surfaces, 8, 40, lights, Disc));
        ToolResult result = await Tool.RunAsync(
            ["chromagenic", "detect", .. pair, "--model", folder["model.json"], "--out", folder["labels.png"], "--relit", folder["relit.png"]]);

        Assert.Equal((0, ""), (result.ExitCode, result.Errors));
        Plane labels = ImageFile.ReadMask(folder["labels.png"]);
        Assert.InRange(Enumerable.Range(0, labels.Area).Average(i => labels.Data[i] == Disc(i % 320, i / 320) ? 1.0 : 0), 0.95, 1);
        Picture relit = ImageFile.Read(folder["relit.png"]);
        LinearImage truth = Rig.Mondrian(Surfaces, 8, 40, lights).Plain;
        Assert.Equal(16, relit.BitDepth);
        Assert.InRange(Lab.MeanError(relit.Image, truth), 0, Lab.MeanError(ImageFile.Read(pair[0]).Image, truth) / 3);
    }

    [Fact]
    public async Task A_model_from_charts_finds_a_light_between_theirs()
    {
        Spectrum[] chart = [.. ComputedSpectra.Surfaces(23, 3).Select(surface => surface.Times(0.9)), Spectrum.Of(_ => 0.9)];
        string[] photographs =
        [
            .. Enumerable.Range(0, 5).SelectMany(i => Write($"chart{i}", Rig.Mondrian(chart, 6, 10, [Rig.Light(1e6 / (330 - (60 * i)), 0.4)]))),
        ];
        await Tool.SucceedAsync(["chromagenic", "train", "--charts", .. photographs, "--out", folder["model.json"]]);

        Spectrum light = Rig.Light(4150, 0.4);
        string[] pair = Write("scene", Rig.Mondrian(Surfaces, 8, 10, [light]));
        JsonNode estimate = JsonNode.Parse(
            await Tool.SucceedAsync(["chromagenic", "estimate", .. pair, "--model", folder["model.json"], "--json"]))!;
        Assert.InRange(SpectralPairs.Degrees(new([.. estimate["illuminant"]!.AsArray().GetValues<float>()]), Rig.Camera.Response(light)), 0, 3);
        Assert.False((bool)estimate["generic_model"]!);
    }

    [Fact]
    public async Task The_generic_model_says_so_and_an_unregistered_pair_is_noticed()
    {
        Spectrum[] light = [Rig.Light(3000, 0.4)];
        string[] pair = Write(
            "scene", (Rig.Mondrian(Surfaces, 8, 10, light).Plain, Rig.Mondrian([.. Surfaces[11..], .. Surfaces[..11]], 8, 10, light).Filtered));
        ToolResult result = await Tool.RunAsync(["chromagenic", "estimate", .. pair, "--json"]);
        Assert.Contains("generic model", result.Errors);
        JsonNode estimate = JsonNode.Parse(result.Output)!;
        Assert.Equal("unregistered", (string?)estimate["method"]);
        Assert.Equal(3000, (double)estimate["kelvin"]!, 600.0);
    }

    [Fact]
    public async Task Refusals_name_the_file_and_the_cause()
    {
        string[] pair = Write("scene", Rig.Mondrian(Surfaces, 8, 4, [Rig.Light(5000, 0.4)]));
        string small = Write("small", Rig.Mondrian(Surfaces, 8, 2, [Rig.Light(5000, 0.4)]))[1];
        ImageFile.WriteMask(folder["grey.png"], new Plane(32, 16));
        File.WriteAllText(folder["cut.json"], "{\"format\":");
        async Task RefusedAsync(string expected, params string[] args)
        {
            ToolResult result = await Tool.RunAsync(["chromagenic", .. args]);
            Assert.Equal(ExitCode.Refused, result.ExitCode);
            Assert.Contains(expected, result.Errors);
        }

        await RefusedAsync($"{small} has 16", "estimate", pair[0], small);
        await RefusedAsync("grey.png is grey", "estimate", folder["grey.png"], pair[1]);
        await RefusedAsync("cut.json is damaged", "estimate", pair[0], pair[1], "--model", folder["cut.json"]);
        await RefusedAsync("another of this command's files", "detect", pair[0], pair[1], "--out", pair[0]);
    }

    private string[] Write(string name, (LinearImage Plain, LinearImage Filtered) pair)
    {
        string[] paths = [folder[$"{name}.png"], folder[$"{name}-filtered.png"]];
        ImageFile.Write(paths[0], pair.Plain, 16);
        ImageFile.Write(paths[1], pair.Filtered, 16);
        return paths;
    }
}
