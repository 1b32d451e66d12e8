using System.Text.Json.Nodes;
using Evenlight.Rendering;

namespace Evenlight.Cli.Tests;

[Collection(nameof(SourceRuns))]
public sealed class FleetTests(PlainRun plain) : IDisposable
{
    private readonly Nodes nodes = new(plain);

    private TempFolder Folder => nodes.Folder;

    [Fact]
    public async Task Cameras_whose_files_look_alike_get_their_own_bytes_from_a_worker_with_mounts_while_others_have_trouble()
    {
        // The same names, sizes and times as the first camera's, and other pictures.
        Render("frames/twin", 12, seed: 5);
        Directory.CreateDirectory(Folder["frames/first"]);
        foreach (string twin in Directory.GetFiles(Folder["frames/twin"]))
        {
            string[] pair = [twin, Folder[$"frames/first/{Path.GetFileName(twin)}"]];
            File.Copy(Path.Combine(plain.Archive, Path.GetFileName(twin)), pair[1]);
            foreach (string path in pair)
            {
                File.AppendAllBytes(path, new byte[100_000 - new FileInfo(path).Length]);
                File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch.AddYears(50));
            }
        }

        Directory.CreateDirectory(Folder["out/damaged"]);
        await File.WriteAllTextAsync(Folder["out/damaged/ledger.sqlite"], new string('x', 5000));
        Write(("first", "frames/first", "film = 'film.gif'"), ("twin", "frames/twin", ""), ("damaged", "frames/first", ""), ("lost", "frames/none", ""));
        nodes.Worker("one", null, "--archive", Folder["frames"], "--out", Folder["out"]);
        ToolResult result = await Start("--once", "--threads", "0", "--http", "off").WaitAsync();

        Assert.Equal(1, result.ExitCode);
        Assert.Matches("Warning: lost: .*does not exist", result.Errors);
        Assert.Matches("Warning: damaged: .*is damaged", result.Errors);
        Assert.True(File.Exists(Folder["out/first/film.gif"]), result.Errors);
        foreach (string camera in (string[])["first", "twin"])
        {
            await Tool.SucceedAsync("run", Folder[$"frames/{camera}"], "--out", Folder[$"own/{camera}"]);
            Assert.Equal(new OutputFiles(Folder[$"own/{camera}"]).Hashes(), new OutputFiles(Folder[$"out/{camera}"]).Hashes().Where(file => !file.StartsWith("film", StringComparison.Ordinal)));
        }

        JsonArray cameras = JsonNode.Parse(await Tool.SucceedAsync("status", Folder["fleet.toml"], "--json"))!["cameras"]!.AsArray();
        Assert.Equal([("damaged", "failed"), ("lost", "failed"), ("first", "done"), ("twin", "done")], cameras.Select(camera => ((string)camera!["name"]!, (string)camera["state"]!)));
        Assert.Equal(0, (await Tool.RunAsync("status", Folder["out/twin"], "--stale-after", "9000d")).ExitCode);
        Assert.Equal(1, (await Tool.RunAsync("status", Folder["out/twin"], "--stale-after", "2d")).ExitCode);
        Assert.Contains("lost is stale: it has no good frame", (await Tool.RunAsync("status", Folder["out"], "--stale-after", "9000d")).Errors);
    }

    [SkippableFact]
    public async Task A_running_fleet_follows_its_file_and_its_archives_and_shows_the_worst_camera_first_on_a_phone()
    {
        await using BrowserTab tab = await BrowserTab.LaunchAsync();
        string[] frames = [.. Directory.GetFiles(plain.Archive).Order()];
        void Add(string camera, Range some) => Array.ForEach(frames[some], path => File.Copy(path, Path.Combine(Directory.CreateDirectory(Folder[camera]).FullName, Path.GetFileName(path))));

        Add("a", ..8);
        Add("b", ..6);
        Write(("a", "a", ""), ("gone", "b", ""));
        Tool fleet = Start("--http", "127.0.0.1:0");
        string address = await BrowserTab.AddressOfAsync(fleet);
        await tab.Page.SetViewportAsync(new() { Width = 360, Height = 740 });
        await tab.Page.GoToAsync(address);
        await tab.SeeAsync("#cameras li", "gone", "6 clean frames");

        Write(("a", "a", "shadows = 'blue'"));
        await Nodes.UntilSaysAsync(fleet, "line 4, cameras.a.shadows");
        Add("a", 8..9);
        await tab.SeeAsync("#cameras li", "Up to date", "9 clean frames");

        Write(("a", "a", ""), ("old one", "b", "stale-after = '1h'"), ("z", FinishedJob.Markup, ""));
        await tab.SeeAsync("#cameras li:nth-child(1)", "z", "Trouble", FinishedJob.Markup);
        await tab.SeeAsync("#cameras li:nth-child(2)", "old one", "Stale", "Last good frame", " ago");
        await tab.SeeAsync("#heading", "3 cameras");
        await tab.Page.WaitForExpressionAsync("document.querySelector('#cameras li:nth-child(2) img').naturalWidth > 0");
        Assert.InRange(await tab.ReadAsync<int>("document.documentElement.scrollWidth"), 0, 360);

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        string metrics = await client.GetStringAsync($"{address}metrics");
        Assert.Matches("""evenlight_stale\{camera="old one"} 1""", metrics);
        Assert.Matches("""evenlight_frames\{camera="a",status="ok"} 9""", metrics);
        string rules = await File.ReadAllTextAsync(Path.Combine(DeploymentTests.Deploy, "prometheus", "alerts.yaml"));
        Expect.All(System.Text.RegularExpressions.Regex.Matches(rules, "evenlight_[a-z_]+"), name => Assert.Contains($"\n{name.Value}{{", metrics));

        await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.Page.ClickAsync("#cameras li:nth-child(2) a"));
        Assert.Equal($"{address}cameras/old%20one/", tab.Page.Url);
        await tab.SeeAsync("#summary", "6");
        Assert.Empty(tab.Errors);
        Assert.True(File.Exists(Folder["out/gone/frames.csv"]));
    }

    [Fact]
    public async Task A_frozen_stream_an_error_card_and_a_covered_lens_are_no_good_frames()
    {
        Render("frames", 12, seed: 1);
        string last = Directory.GetFiles(Folder["frames"]).Max()!;
        for (int i = 0; i < 36; i++)
        {
            using var picture = new Algorithms.Pixels.Raster(320, 240);
            var random = new Random(i);
            for (int at = 0; at < picture.Pixels.Length; at++)
            {
                // A card with a line of text that changes; or a sheet, lit from one side.
                (int y, int x) = Math.DivRem(at / 3, 320);
                picture.Data[at] = (byte)(i < 24 ? (y is > 110 and < 130 && x is > 80 and < 240 && ((x / 3) + (x > 200 ? i : 0)) % 3 == 0 ? 255 : at % 3 == 2 ? 160 : 20)
                    : 70 + (x / 8) + (2 * (i % 7)) - (15 * (at % 3)) + random.Next(4));
            }

            await File.WriteAllBytesAsync(Folder[$"frames/2024-09-{11 + (i / 12)}_{8 + (i % 12 / 2):D2}-{i % 2 * 30:D2}-00.jpg"], i < 12 ? await File.ReadAllBytesAsync(last) : Imaging.FrameCodec.EncodeJpeg(picture));
        }

        await Tool.SucceedAsync("run", Folder["frames"], "--out", Folder["out"]);
        Assert.Equal("2024-09-10T16:40:00", (string?)JsonNode.Parse(await Tool.SucceedAsync("status", Folder["out"], "--json"))!["lastGoodFrame"]);
    }

    public void Dispose() => nodes.Dispose();

    private void Render(string name, int frames, int seed) => RenderedArchive.Write(Folder[name], new() { Frames = frames, Scene = new() { Width = 320, Height = 240, Seed = seed } });

    private void Write(params (string Name, string Archive, string More)[] cameras) =>
        File.WriteAllText(Folder["fleet.toml"], $"out = 'out'\n{string.Concat(cameras.Select(camera => $"[cameras.'{camera.Name}']\narchive = '''{camera.Archive}'''\n{camera.More}\n"))}");

    private Tool Start(params string[] flags) => nodes.Start(["fleet", Folder["fleet.toml"], "--listen", $"127.0.0.1:{nodes.Port}", .. flags]);
}
