using System.Globalization;
using System.Text.Json.Nodes;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;
using Evenlight.Seed;

namespace Evenlight.Cli.Tests;

public sealed class RunTests : IDisposable
{
    private readonly TempFolder temp = new();

    private string Archive => temp["archive"];

    private OutputFiles Out => new(temp["out"]);

    private string[] Run => ["run", Archive, "--out", Out.Root];

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task A_run_writes_the_tables_of_the_contract_and_survives_being_moved()
    {
        string[] files = Render(10);
        File.Copy(files[0], Path.ChangeExtension(files[9], "png"));
        File.WriteAllText(Path.Combine(Archive, "=SUM(1,2) 2024-09-10_16-00-00.jpg"), "<html>");

        string summary = await Tool.SucceedAsync(Run);

        Assert.StartsWith("10 of 12 frames done in ", summary);
        Assert.Contains("1 duplicate, 1 not-an-image", summary);
        Assert.StartsWith(
            "source,time,status,reason,view,subsequence,h11,h12,h13,h21,h22,h23,h31,h32,h33,clean,mask,reflectance,",
            File.ReadAllText(Out["frames.csv"]));
        Assert.Equal(("2024-09-10T07:30:00", "ok", "1"), (Out.Rows[0]["time"], Out.Rows[0]["status"], Out.Rows[0]["view"]));
        var scene = new Scene(Story(10).Scene);
        Assert.All(Story(10).Shots(), (shot, i) =>
            Assert.Equal(scene.Render(shot).ShadowMask.ShareAbove(0.5f), double.Parse(Out.Rows[i]["shadow_share"], CultureInfo.InvariantCulture), 0.08));
        Assert.Equal("./=SUM(1,2) 2024-09-10_16-00-00.jpg", Out.Rows[^1]["source"]);
        Assert.Empty(Out.Mismatches);
        Assert.Contains("report.html", Out.Paths);
        JsonNode json = JsonNode.Parse(File.ReadAllText(Out["summary.json"]))!;
        Assert.Equal((1, 10, 1), ((int)json["format_version"]!, (int)json["frames"]!["ok"]!, (int)json["skipped"]!["duplicate"]!));

        Directory.Move(Archive, temp["there"]);
        Directory.Move(Out.Root, temp["there/inside"]);
        using var again = new Tool(
            ["run"], new Dictionary<string, string> { ["EVENLIGHT_ARCHIVE"] = temp["there"], ["EVENLIGHT_OUT"] = temp["there/inside"] });
        Assert.StartsWith("Already up to date: 10 of 12", (await again.WaitAsync()).Output);
    }

    [Theory]
    [InlineData(10, "remove")]
    [InlineData(10, "keep")]
    [InlineData(3, "remove")]
    [InlineData(3, "keep")]
    public async Task Shadows_are_removed_or_kept_and_each_frame_shows_why(int frames, string shadows)
    {
        Render(frames);

        await Tool.SucceedAsync([.. Run, "--shadows", shadows, "--products", "clean,change,diagnostics", "--denoise"]);

        Assert.Empty(Out.Mismatches);
        Assert.Equal(shadows, (string?)JsonNode.Parse(File.ReadAllText(Out["summary.json"]))!["settings"]!["shadows"]);
        Assert.Equal(shadows == "remove", Out.Rows.Exists(row => double.Parse(row["altered"], CultureInfo.InvariantCulture) > 0.05));
        int Width(string product) => ImageFile.Read(Out[Out.Rows[0][product]]).Image.Width;
        Assert.Equal(Width("clean"), Width("change"));
        Assert.InRange(Width("diagnostics"), 1000, 2000);
    }

    [SkippableFact]
    public async Task A_job_that_is_killed_and_interrupted_resumes_to_the_same_bytes()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        Render(100);
        await Tool.SucceedAsync("run", Archive, "--out", temp["straight"], "--threads", "3");

        foreach ((string waitFor, string signal) in new[] { (".evenlight/references", "KILL"), ("reflectance", "INT"), ("clean", "KILL") })
        {
            using var job = new Tool([.. Run, "--threads", "1", "--watch"]);
            await Tool.UntilAsync(() => job.HasExited || Directory.Exists(Out[waitFor]), waitFor);
            job.Signal(signal);
            Assert.Equal(signal == "INT" ? 130 : 137, (await job.WaitAsync()).ExitCode);
        }

        await Tool.SucceedAsync(Run);

        Assert.Equal(new OutputFiles(temp["straight"]).Hashes(), Out.Hashes());
    }

    [Fact]
    public async Task Watching_waits_for_a_half_written_file_and_keeps_other_processes_out()
    {
        string[] files = Render(9);
        byte[] slow = File.ReadAllBytes(files[7]);
        File.Delete(files[7]);
        File.Move(files[8], temp["later.jpg"]);
        using var job = new Tool([.. Run, "--watch"]);
        await Tool.UntilAsync(() => job.Errors.Contains("Up to date: 7 of 7"), "the first pass");
        await RefusedAsync("Another Evenlight process", Run);

        File.WriteAllBytes(files[7], slow[..(slow.Length / 2)]);
        File.SetLastWriteTimeUtc(files[7], DateTime.UtcNow.AddSeconds(-3));
        File.Move(temp["later.jpg"], files[8]);
        await Tool.UntilAsync(() => job.Errors.Contains("Up to date: 8 of 8"), "the whole file");
        Assert.DoesNotContain(Out.Rows, row => row["source"] == Path.GetFileName(files[7]));

        File.WriteAllBytes(files[7], slow);
        await Tool.UntilAsync(() => job.Errors.Contains("Up to date: 9 of 9"), "the finished file");
        Expect.All(Out.Rows, row => Assert.Equal("ok", row["status"]));
    }

    [Fact]
    public async Task Mistakes_are_refused_before_anything_is_written()
    {
        await RefusedAsync("does not exist", Run);
        Render(1);
        await RefusedAsync("not 'shiny'", [.. Run, "--products", "clean,shiny"]);
        await RefusedAsync("nothing.png", [.. Run, "--ignore", temp["nothing.png"]]);
        Assert.False(Directory.Exists(Out.Root));

        await RefusedAsync("only ever read", "run", Archive, "--out", Archive);
        Assert.Single(Directory.GetFileSystemEntries(Archive));

        Directory.CreateDirectory(Out.Root);
        File.WriteAllText(Out["thesis.txt"], "mine");
        await RefusedAsync("is not empty", Run);
        Assert.Single(Directory.GetFileSystemEntries(Out.Root));
    }

    [Fact]
    public async Task No_usable_frame_is_a_failure_and_a_newer_or_damaged_ledger_is_refused()
    {
        Directory.CreateDirectory(Archive);
        File.WriteAllBytes(Path.Combine(Archive, "1.jpg"), []);
        ToolResult result = await Tool.RunAsync(Run);
        Assert.Equal((1, "empty"), (result.ExitCode, Out.Rows.Single()["reason"]));
        Assert.Contains("No frame was usable", result.Errors);

        using (var ledger = new Database(Out[LedgerSchema.FileName]))
        {
            ledger.Execute($"PRAGMA user_version = {LedgerSchema.Version + 1}");
        }

        await RefusedAsync("newer version", Run);
        File.WriteAllText(Out[LedgerSchema.FileName], new string('x', 5000));
        await RefusedAsync("is damaged", Run);
    }

    [SkippableFact]
    public async Task A_full_disk_gets_one_sentence_and_loses_nothing()
    {
        Skip.IfNot(File.Exists("/dev/full"), "Needs a device that is always full.");
        Render(6);
        Directory.CreateDirectory(Out[".evenlight"]);
        File.CreateSymbolicLink(Out[".evenlight/writing"], "/dev/full");

        ToolResult result = await Tool.RunAsync(Run);
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("No space left", result.Errors.TrimEnd().Split('\n')[^1]);

        Out.Age();
        await Tool.SucceedAsync(Run);
        Assert.Equal(["frames.csv", "latest.jpg", "report.html", "summary.json"], Out.Rewritten());
    }

    private static async Task RefusedAsync(string words, params string[] args)
    {
        ToolResult result = await Tool.RunAsync(args);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(words, Assert.Single(
            result.Errors.TrimEnd().Split('\n'), line => !line.StartsWith("Scanning", StringComparison.Ordinal)));
    }

    /// <summary>The files are dated far back, so that a watching job takes them at once.</summary>
    private static ArchiveOptions Story(int frames) => new() { Scene = new() { Width = 128, Height = 96 }, Frames = frames, Shake = 0.5f };

    private string[] Render(int frames)
    {
        string[] files = [.. RenderedArchive.Write(Archive, Story(frames)).Files.Select(file => Path.Combine(Archive, file.Source))];
        Array.ForEach(files, file => File.SetLastWriteTimeUtc(file, new DateTime(2024, 10, 1)));
        return files;
    }
}
