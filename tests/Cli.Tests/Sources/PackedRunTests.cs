using System.Formats.Tar;
using System.IO.Compression;

namespace Evenlight.Cli.Tests;

[Collection(nameof(SourceRuns))]
public sealed class PackedRunTests(PlainRun plain)
{
    [Theory]
    [InlineData("frames.tar")]
    [InlineData("frames.tar.gz")]
    public async Task A_tar_file_in_any_order_gives_the_folders_bytes_through_a_small_spool_after_a_kill_on_a_cluster(string name)
    {
        using var nodes = new Nodes(plain);
        string archive = nodes.Folder[name];
        await using (Stream file = name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(File.Create(archive), CompressionLevel.Fastest) : File.Create(archive))
        await using (var tar = new TarWriter(file))
        {
            foreach (string path in Directory.GetFiles(plain.Archive).OrderDescending())
            {
                await tar.WriteEntryAsync(path, $"./{Path.GetFileName(path)}");
            }
        }

        using (var killed = new Tool(["run", archive, "--out", nodes.Folder["out"], "--threads", "1"]))
        {
            await Tool.UntilAsync(() => Directory.Exists(nodes.Folder["out/clean"]), "the first clean frame");
        }

        nodes.Worker("one", null, "--archive", archive);
        await nodes.AssertFinishesAsync(nodes.Start(
            ["seed", archive, "--out", nodes.Folder["out"], "--listen", $"127.0.0.1:{nodes.Port}", "--threads", "0", "--http", "off", "--spool", "2M"]));
    }

    [SkippableFact]
    public async Task A_video_is_decoded_twice_for_a_job_and_not_at_all_for_an_update()
    {
        Skip.If(OperatingSystem.IsWindows(), "ffmpeg is counted by a shell script.");
        using var folder = new TempFolder();
        await Videos.MakeAsync("-pattern_type", "glob", "-i", $"{plain.Archive}/2024-09-10*.jpg", "-q:v", "2", folder["gate.mp4"]);
        await File.WriteAllTextAsync(folder["ffmpeg"], $"#!/bin/sh\necho \"$@\" >> '{folder["calls"]}'\nexec '{RequiredProgram.Find("ffmpeg")}' \"$@\"\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(folder["ffmpeg"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        foreach (string[] command in new[] { ["run", folder["gate.mp4"], "--out", folder["out"], "--video-start", "2024-09-10T07:30", "--video-interval", "50m"], new[] { "update", folder["out"] } })
        {
            using var tool = new Tool(command, new Dictionary<string, string> { ["PATH"] = folder.Root });
            ToolResult result = await tool.WaitAsync();
            Assert.True(result.ExitCode == 0, result.Errors);
        }

        List<Dictionary<string, string>> rows = new OutputFiles(folder["out"]).Rows;
        Assert.Equal(2, File.ReadLines(folder["calls"]).Count(call => call.Contains("gate.mp4", StringComparison.Ordinal)));
        Assert.Equal(Enumerable.Repeat("ok", 12), rows.Select(row => row["status"]));
        Assert.Equal(("gate.mp4#000011", "2024-09-10T16:40:00"), (rows[^1]["source"], rows[^1]["time"]));
        Assert.Contains(": 12 frames", await Tool.SucceedAsync("timelapse", folder["out"], "--out", folder["film.gif"], "--side-by-side"));
    }
}
