using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Cli.Tests;

/// <summary>What users do to a folder after its first run: <c>update</c>, <c>correct</c> and <c>--hide</c>.</summary>
public sealed class LaterRunTests : IDisposable
{
    private readonly TempFolder temp = new();
    private readonly IReadOnlyList<RenderedFile> files;

    public LaterRunTests()
    {
        files = PatternedArchive.Write(Archive, frames: 10, knockAt: 7, knock: 12);
        File.WriteAllBytes(temp["mask.png"], PatternedArchive.Mask());
    }

    private string Archive => temp["job/archive"];

    private OutputFiles Out => new(temp["job/out"]);

    private string[] Run => ["run", Archive, "--out", Out.Root];

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Update_remembers_the_settings_after_a_move_and_run_says_which_it_lacks()
    {
        await Tool.SucceedAsync([.. Run, "--shadows", "keep", "--protect", temp["mask.png"], "--clock-shift", "-1h", "--align", "off", "--retain", "--place", "45.4642,9.19"]);
        Assert.Equal(("2024-09-10T06:30:00", "0"), (Out.Rows[0]["time"], Out.Rows[^1]["h13"]));
        Assert.Equal(File.ReadAllBytes(Out[Out.Rows[^1]["clean"]]), File.ReadAllBytes(Out["latest.jpg"]));
        Assert.DoesNotContain("45.46", Encoding.Latin1.GetString(File.ReadAllBytes(Out["ledger.sqlite"])));
        File.Delete(temp["mask.png"]);
        Directory.Move(temp["job"], temp["moved"]);

        Assert.StartsWith("Already up to date", await Tool.SucceedAsync("update", temp["moved/out"]));
        Assert.Contains("--retain false", (await Tool.RunAsync("update", temp["moved/out"], "--prune")).Errors);
        ToolResult changed = await Tool.RunAsync("update", temp["moved/out"], "--clock-shift", "none");
        Assert.Contains("Warning: --clock-shift was -1h and is now 0s", changed.Errors);
        Assert.DoesNotContain("--shadows", changed.Errors);

        string forgetful = (await Tool.RunAsync("run", temp["moved/archive"], "--out", temp["moved/out"])).Errors;
        Assert.All((string[])["--shadows was keep and is now remove, so every frame's pictures are redone", "--protect was given before", "evenlight update"], words => Assert.Contains(words, forgetful));
    }

    [Fact]
    public async Task Corrections_are_applied_listed_and_undone_and_a_watching_job_takes_them_up()
    {
        await Tool.SucceedAsync(Run);
        List<string> plain = Out.Hashes();

        Assert.StartsWith($"1  skip {files[2].Source}", await Tool.SucceedAsync("correct", Out.Root, "--skip", files[2].Source, files[9].Source));
        Assert.Equal(("corrected", "corrected"), (Out.Rows[2]["reason"], Out.Rows[9]["reason"]));
        Assert.Equal(File.ReadAllBytes(Out[Out.Rows[8]["clean"]]), File.ReadAllBytes(Out["latest.jpg"]));
        await Tool.SucceedAsync("correct", Out.Root, "--undo", "1");
        Assert.Equal($"2  skip {files[9].Source}", (await Tool.SucceedAsync("correct", Out.Root, "--list")).Trim());

        using var watching = new Tool(["update", Out.Root, "--watch"]);
        await Tool.UntilAsync(() => File.Exists(Out[".evenlight/heartbeat"]), "the job");
        Assert.Contains("A job is working", (await Tool.RunAsync("correct", Out.Root, "--undo", "2")).Errors);
        await Tool.UntilAsync(() => Out.Rows[9]["status"] == "ok" && File.Exists(Out["report.html"]), "the frame");
        Assert.Equal(plain.Where(line => line.Contains('/')), Out.Hashes().Where(line => line.Contains('/')));
    }

    [Fact]
    public async Task A_bad_mask_duration_or_name_gets_one_sentence_and_changes_nothing()
    {
        await Tool.SucceedAsync(Run);
        List<string> before = Out.Hashes();
        File.WriteAllBytes(temp["black.png"], PatternedArchive.Mask(new(0, 0, 0, 0)));
        File.WriteAllText(temp["text.png"], "no picture");
        (string Words, string[] Args)[] refusals =
        [
            ("black.png is all black", [.. Run, "--hide", temp["black.png"]]), ("text.png", [.. Run, "--protect", temp["text.png"]]),
            ("absent.png: there is no such file", ["update", Out.Root, "--hide", temp["absent.png"]]), ("--clock-shift takes a duration", [.. Run, "--clock-shift", "5"]),
            ($"Did you mean '{files[1].Source}'?", ["correct", Out.Root, "--skip", files[0].Source, $"frames/{files[1].Source}"]),
            ("has no view 2; its views are 1", ["correct", Out.Root, "--merge-views", "1,2"]), ("different views", ["correct", Out.Root, "--merge-views", "1,1"]),
            ("has no correction 1", ["correct", Out.Root, "--undo", "1"]), ("both", ["correct", Out.Root, "--keep", files[0].Source, "--skip", files[0].Source]),
            ("is not the output folder", ["update", Archive]),
        ];

        foreach ((string words, string[] args) in refusals)
        {
            ToolResult result = await Tool.RunAsync(args);
            Assert.Equal(2, result.ExitCode);
            Assert.Contains(words, Assert.Single(result.Errors.TrimEnd().Split('\n')));
        }

        Assert.Equal(before, Out.Hashes());
    }

    [Fact]
    public async Task A_hidden_pattern_is_in_no_file_film_or_route()
    {
        using (Raster day = FrameCodec.Decode(File.ReadAllBytes(Path.Combine(Archive, files[0].Source))))
        {
            // A night in which only the pattern is lit.
            day.Pixels.ToArray().Chunk(3).Index().Where(pixel => pixel.Item[1] > 25).ToList().ForEach(pixel => day.Pixels.Slice(3 * pixel.Index, 3).Fill(3));
            File.WriteAllBytes(Path.Combine(Archive, "2024-09-10_23-00-00.jpg"), FrameCodec.EncodeJpeg(day));
        }

        await Tool.SucceedAsync([.. Run, "--products", "clean,mask,registered,illumination,diagnostics"]);
        string[] before = await PlacesWithPatternAsync();
        Assert.All((string[])["latest.jpg", "reflectance", "report.html", "film.gif", "frames/11/original", "frames/2/clean?size=120"], place => Assert.Contains(before, found => found.Contains(place)));
        File.Delete(Path.Combine(Archive, files[3].Source));

        await Tool.SucceedAsync("update", Out.Root, "--hide", temp["mask.png"], "--retain");

        Assert.Empty(await PlacesWithPatternAsync());
        Assert.Equal(10, Out.Rows.Count(row => row["status"] == "ok"));
    }

    [SkippableFact]
    public async Task The_dashboard_offers_a_command_that_a_shell_runs_as_it_stands()
    {
        Skip.If(OperatingSystem.IsWindows(), "The command is quoted for a POSIX shell.");
        string odd = $"-it's $(false) \"{files[0].Source}";
        File.Move(Path.Combine(Archive, files[0].Source), Path.Combine(Archive, odd));
        await Tool.SucceedAsync(Run);
        await using BrowserTab tab = await BrowserTab.LaunchAsync();
        using var serve = new Tool(["serve", Out.Root, "--http", "127.0.0.1:0"]);
        await tab.Page.GoToAsync($"{await BrowserTab.AddressOfAsync(serve)}#frame-1");
        await tab.SeeAsync("#viewer .command", "--skip");

        string command = await tab.ReadAsync<string>("document.querySelector('#viewer .command').textContent");
        using var shell = Process.Start(new ProcessStartInfo("sh", ["-c", $"{AppContext.BaseDirectory}{command}"]) { RedirectStandardOutput = true })!;
        await shell.WaitForExitAsync();

        Assert.Equal(($"./{odd}", "corrected"), (Out.Rows[0]["source"], Out.Rows[0]["reason"]));
    }

    private async Task<string[]> PlacesWithPatternAsync()
    {
        await Tool.SucceedAsync("timelapse", Out.Root, "--out", temp["film.gif"], "--side-by-side");
        List<(string Place, byte[] Bytes)> all = [.. Directory.GetFiles(Out.Root, "*", SearchOption.AllDirectories).Select(path => (path, File.ReadAllBytes(path)))];
        using (var film = NetVips.Image.NewFromBuffer(File.ReadAllBytes(temp["film.gif"]), "[n=-1]"))
        {
            all.Add(("film.gif", film.PngsaveBuffer()));
        }

        string data = File.ReadAllText(Out["report.html"]).Split("type=\"application/json\">")[1].Split("</script>")[0];
        all.AddRange(JsonNode.Parse(data)!["pictures"]!.AsObject().Select(picture => ($"report.html {picture.Key}", Convert.FromBase64String((string)picture.Value!))));

        using var serve = new Tool(["serve", Out.Root, "--http", "127.0.0.1:0"]);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(await BrowserTab.AddressOfAsync(serve)) };
        string[] kinds = ["original", "clean", "mask", "reflectance", "registered", "illumination", "change", "diagnostics"];
        foreach (string route in Enumerable.Range(1, 11).SelectMany(id => kinds.SelectMany(kind => new[] { $"api/frames/{id}/{kind}", $"api/frames/{id}/{kind}?size=120" })))
        {
            using HttpResponseMessage response = await client.GetAsync(new Uri(route, UriKind.Relative));
            Assert.Contains(response.StatusCode, (HttpStatusCode[])[HttpStatusCode.OK, HttpStatusCode.NotFound]);
            all.Add((route, await response.Content.ReadAsByteArrayAsync()));
        }

        return [.. all.Where(each => ImageFormats.Detect(each.Bytes) is not null && PatternedArchive.Shows(each.Bytes)).Select(each => each.Place)];
    }
}
