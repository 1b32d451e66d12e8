using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Cli.Tests;

public class DemoTests
{
    [Fact]
    public async Task The_demo_shows_unlike_frames_made_alike_and_can_be_run_again()
    {
        using var folder = new TempFolder();
        string picture = folder["demo/before-after.jpg"];
        Assert.Contains(picture, await Tool.SucceedAsync("demo", "--out", folder["demo"]));

        LinearImage sheet = ImageFile.Read(picture).Image;
        LinearImage Square(int column, int row) =>
            LinearImage.From(c => Plane.From(900, 200, (x, y) => sheet[c][(column * 968) + 30 + x, (row * 548) + 290 + y]));

        Assert.InRange(Lab.MeanError(Square(1, 0), Square(1, 1)), 0, Lab.MeanError(Square(0, 0), Square(0, 1)) / 3);

        byte[] first = File.ReadAllBytes(picture);
        File.Delete(picture);
        await Tool.SucceedAsync("demo", "--out", folder["demo"]);
        Assert.Equal(first, File.ReadAllBytes(picture));
    }

    [Fact]
    public async Task A_foreign_folder_is_refused_and_left_alone()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["notes.txt"], "mine");
        ToolResult result = await Tool.RunAsync("demo", "--out", folder.Root);
        Assert.Equal(ExitCode.Refused, result.ExitCode);
        Assert.Contains("not from a demo", result.Errors);
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public async Task The_benchmark_times_a_whole_job()
    {
        JsonNode figures = JsonNode.Parse(await Tool.SucceedAsync("benchmark", "--frames", "12", "--width", "320", "--json"))!;
        Assert.Equal((12, 180), ((int)figures["kept"]!, (int)figures["height"]!));
        Assert.Equal(12 / (double)figures["job_seconds"]!, (double)figures["frames_per_second"]!, 0.02);
        Assert.InRange((int)figures["peak_memory_mb"]!, 20, 2000);
    }
}
