using System.Diagnostics;
using System.Text.Json.Nodes;
using PuppeteerSharp;
using PuppeteerSharp.Input;

namespace Evenlight.Cli.Tests;

public sealed class FinishedJobTests(FinishedJob job) : IClassFixture<FinishedJob>
{
    private const string Token = "a-token-for-tests";

    [SkippableFact]
    public async Task The_report_tells_the_job_from_disk_with_no_network()
    {
        await using BrowserTab tab = await BrowserTab.LaunchAsync();
        await tab.Page.GoToAsync(new Uri(Path.Combine(job.Out, "report.html")).AbsoluteUri);

        await ExploreAsync(tab);

        Expect.All(tab.Requests, url => Assert.Matches("^(file|data):", url));
    }

    [SkippableFact]
    public async Task Serve_asks_for_its_token_and_then_shows_the_same()
    {
        await using BrowserTab tab = await BrowserTab.LaunchAsync();
        using var serve = new Tool(["serve", job.Out, "--http", "127.0.0.1:0"], new Dictionary<string, string> { ["EVENLIGHT_HTTP_TOKEN"] = Token });
        string address = await BrowserTab.AddressOfAsync(serve);
        await tab.Page.GoToAsync($"{address}?token=wrong");
        await tab.SeeAsync("#sign-in-error");
        await tab.Page.Keyboard.TypeAsync(Token);
        await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.Page.Keyboard.PressAsync("Enter"));

        await ExploreAsync(tab);

        Assert.Equal(address, tab.Page.Url);
        Expect.All(tab.Requests, url =>
            Assert.True(url.StartsWith(address, StringComparison.Ordinal) || url.StartsWith("data:", StringComparison.Ordinal), url));
        Assert.Equal(await Tool.SucceedAsync("status", job.Out, "--json"), await Tool.SucceedAsync("status", address, "--json", "--token", Token));

        serve.Kill();
        await tab.SeeAsync("#notice", "connection to Evenlight is lost");
    }

    [SkippableFact]
    public async Task A_frame_has_an_address_and_can_be_checked_at_full_size()
    {
        await using BrowserTab tab = await BrowserTab.LaunchAsync();
        using var serve = new Tool(["serve", job.Out, "--http", "127.0.0.1:0"]);
        string address = await BrowserTab.AddressOfAsync(serve);
        Dictionary<string, string> most = new OutputFiles(job.Out).Rows.MaxBy(row => row["altered"], StringComparer.Ordinal)!;
        await tab.Page.GoToAsync(address);
        await tab.ClickAsync("#altered-list button");
        await tab.SeeAsync("#viewer-source", most["source"]);
        string own = await tab.ReadAsync<string>("location.href");

        await tab.Page.EvaluateExpressionAsync("history.back()");
        await tab.Page.WaitForExpressionAsync("!document.querySelector('#viewer').open");
        await tab.Page.GoToAsync("about:blank");
        await tab.Page.GoToAsync(own);
        await tab.SeeAsync("#viewer-source", most["source"]);
        await tab.ClickAsync("#viewer [data-value=difference]");
        await tab.SeeAsync("#viewer .difference .tag", "Difference");
        await tab.ClickAsync("#viewer [data-value=change]");
        await tab.SeeAsync("#viewer .split .tag.right", "Change");
        await tab.ClickAsync("#viewer-zoom");

        Assert.Equal(320, await tab.ReadAsync<int>("document.querySelector('#viewer .after').clientWidth"));
        Assert.Empty(tab.Errors);
    }

    [SkippableFact]
    public async Task A_region_that_is_drawn_gives_a_curve_and_a_mask_that_measure_agrees_with()
    {
        await using BrowserTab tab = await BrowserTab.LaunchAsync();
        using var serve = new Tool(["serve", job.Out, "--http", "127.0.0.1:0"]);
        using var folder = new TempFolder();
        await tab.Page.GoToAsync(await BrowserTab.AddressOfAsync(serve));
        await tab.SeeAsync("#region-stage");
        await tab.Page.EvaluateFunctionAsync(
            """
            name => {
                const stage = document.querySelector('#region-stage');
                const { left, top, width, height } = stage.getBoundingClientRect();
                for (const [x, y] of [[0.25, 0.5], [0.75, 0.5], [0.5, 0.9]])
                    stage.dispatchEvent(new MouseEvent('click', { clientX: left + x * width, clientY: top + y * height }));
                document.querySelector('#region-form').label.value = name;
            }
            """,
            FinishedJob.Markup);
        await tab.ClickAsync("#region-form .primary");
        await tab.SeeAsync("#region-note", "in 15 frames");
        await tab.Page.FocusAsync("#greenness canvas");
        await tab.Page.Keyboard.PressAsync("Home");
        await tab.SeeAsync("#greenness .tip", "10 Sep 2024, 07:30", $"{FinishedJob.Markup}: 0.3");

        using var client = new HttpClient();
        (string mask, string link) = (folder[$"{FinishedJob.Markup}.png"], await tab.ReadAsync<string>("document.querySelector('#region-files a').href"));
        await File.WriteAllBytesAsync(mask, await client.GetByteArrayAsync(link));
        await Tool.SucceedAsync("measure", job.Out, "--region", mask, "--out", folder["table.csv"]);
        Assert.Equal(await File.ReadAllTextAsync(folder["table.csv"]), (await client.GetStringAsync(link.Replace("/mask?", "/table?"))).TrimStart('\uFEFF'));
        Assert.Equal(0, await tab.ReadAsync<int>("document.querySelectorAll('[onerror]').length"));
        Assert.Empty(tab.Errors);
    }

    [SkippableFact]
    public async Task Several_regions_that_are_drawn_share_one_table_and_one_plot()
    {
        await using BrowserTab tab = await BrowserTab.LaunchAsync();
        using var serve = new Tool(["serve", job.Out, "--http", "127.0.0.1:0"]);
        await tab.Page.GoToAsync(await BrowserTab.AddressOfAsync(serve));
        await tab.SeeAsync("#region-stage");
        foreach ((string name, string corners) in new[] { (FinishedJob.Markup, "10,10 90,10 50,80"), ("mistake", "1,1 9,1 5,8"), ("lawn", "60,120 260,120 160,210") })
        {
            await tab.Page.EvaluateFunctionAsync(
                "(name, corners) => { const form = document.querySelector('#region-form'); form.label.value = name; form.corners.value = corners; }", name, corners);
            await tab.ClickAsync("[data-action=another]");
        }

        await tab.ClickAsync("[aria-label='Remove mistake']");
        await tab.ClickAsync("#region-form .primary");
        await tab.SeeAsync("#region-note", "in 15 frames");
        await tab.SeeAsync("#greenness", FinishedJob.Markup, "lawn");
        await tab.SeeAsync("#region-files", $"Mask of {FinishedJob.Markup}", "Mask of lawn", "Download table");

        Assert.Equal(2, await tab.ReadAsync<int>("document.querySelectorAll('#region-outlines polygon').length"));
        Assert.Equal(0, await tab.ReadAsync<int>("document.querySelectorAll('[onerror]').length"));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task Status_tells_a_folder_in_words_and_in_JSON()
    {
        Assert.Equal("done: 16 of 16 frames (15 ok, 1 skipped)", (await Tool.SucceedAsync("status", job.Out, "--follow")).TrimEnd());

        JsonNode status = JsonNode.Parse(await Tool.SucceedAsync("status", job.Out, "--json"))!;
        Assert.Equal(("done", 16, 16), ((string?)status["state"], (int)status["frames"]!["total"]!, (int)status["frames"]!["done"]!));
        Assert.Empty(status["workers"]!.AsArray());
    }

    [Theory]
    [InlineData("status")]
    [InlineData("serve")]
    public async Task A_folder_that_holds_no_job_is_refused(string command)
    {
        ToolResult result = await Tool.RunAsync(command, job.Archive);

        Assert.Equal(2, result.ExitCode);
        Assert.Equal($"evenlight: {job.Archive} is not the output folder of a job: it has no ledger.sqlite.\n", result.Errors);
    }

    [Fact]
    public void Every_line_of_the_log_is_JSON_and_the_last_progress_is_the_end()
    {
        JsonNode[] events = [.. job.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];

        Assert.All(events, each => Assert.Equal(["time", "level", "event"], each.AsObject().Take(3).Select(field => field.Key)));
        Assert.Equal("done", (string?)events.Last(each => (string?)each["event"] == "progress")["state"]);
    }

    [Theory]
    [InlineData("Surveying 5 frames", "info")]
    [InlineData("Warning: 1 frame is no longer in the archive.", "warning")]
    [InlineData("evenlight: The disk is full.", "error")]
    public void A_line_of_text_is_logged_at_its_own_level(string line, string level)
    {
        using var written = new StringWriter();
        using var log = new JsonLog(written);
        log.WriteLine(line);
        Assert.Equal(level, (string?)JsonNode.Parse(written.ToString())!["level"]);
    }

    [SkippableFact]
    public async Task A_job_without_a_dashboard_loads_no_web_code()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Loaded files are listed through /proc.");
        using var folder = new TempFolder();
        using Process run = Process.Start(Tool.Executable, ["run", job.Archive, "--out", folder.Root, "--watch"]);
        string loaded;
        try
        {
            await Tool.UntilAsync(() => File.Exists(folder["report.html"]) || run.HasExited, "the report");
            loaded = await File.ReadAllTextAsync($"/proc/{run.Id}/maps");
        }
        finally
        {
            run.Kill();
            await run.WaitForExitAsync();
        }

        Assert.Contains("Evenlight.Seed.dll", loaded);
        Assert.DoesNotContain("Microsoft.AspNetCore.Server", loaded);
        Assert.DoesNotContain("Microsoft.AspNetCore.Http", loaded);
        Assert.DoesNotContain("OpenTelemetry", loaded);
    }

    /// <summary>What a reader does with the page, by mouse and by keyboard.</summary>
    private static async Task ExploreAsync(BrowserTab tab)
    {
        IKeyboard keys = tab.Page.Keyboard;
        await tab.SeeAsync("#state", "Done");
        await tab.SeeAsync("#summary .figure", "15clean frames");
        Assert.False(await tab.ReadAsync<bool>("document.querySelector('#workers').checkVisibility()"));

        await tab.ClickAsync("#filmstrip button:last-child");
        await tab.SeeAsync("#showcase .caption", await tab.ReadAsync<string>("document.querySelector('#filmstrip button:last-child').title"));
        await tab.ClickAsync("#showcase [data-value=reflectance]");
        await tab.SeeAsync("#showcase .split .tag.right", "Reflectance");
        await tab.Page.FocusAsync("#showcase input");
        await keys.PressAsync("Home");
        Assert.EndsWith(" 0%)", await tab.ReadAsync<string>("getComputedStyle(document.querySelector('#showcase .after')).clipPath"));

        await tab.ClickAsync("#reason-list [data-reason=truncated]");
        await tab.SeeAsync("#viewer", "Skipped", "Truncated", $"{FinishedJob.Markup} 2024-09-10_10-00-00.jpg");
        Assert.Equal(0, await tab.ReadAsync<int>("document.querySelectorAll('[onerror]').length"));
        await keys.PressAsync("Escape");

        await tab.Page.FocusAsync("#calendar canvas");
        await keys.PressAsync("ArrowRight");
        await keys.PressAsync("ArrowRight");
        await keys.PressAsync("Enter");
        await tab.SeeAsync("#viewer-title", "10 Sep 2024, 08:20");

        // A frame that is opened before the browser has reported the closing of the last one must stay open.
        await tab.Page.EvaluateExpressionAsync("""
            document.querySelector('#viewer').close();
            document.querySelector('#calendar canvas').dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }));
            """);
        await tab.SeeAsync("#viewer-title", "10 Sep 2024, 08:20");
        await keys.PressAsync("ArrowRight");
        await tab.SeeAsync("#viewer-title", "10 Sep 2024, 09:10");
        await tab.ClickAsync("#viewer [data-value=mask]");
        await tab.SeeAsync("#viewer .tag.right", "Shadow mask");
        await keys.PressAsync("Escape");

        // Noon of the first of two days, which are rows.
        BoundingBox calendar = await (await tab.Page.QuerySelectorAsync("#calendar canvas")).BoundingBoxAsync();
        await tab.Page.Mouse.ClickAsync(calendar.X + 56 + ((calendar.Width - 58) * 12.5m / 24), calendar.Y + 20);
        await tab.SeeAsync("#viewer-title", "10 Sep 2024, 12:30");
        await keys.PressAsync("Escape");

        const string Background = "getComputedStyle(document.body).backgroundColor";
        string light = await tab.ReadAsync<string>(Background);
        await tab.ClickAsync("#theme");
        Assert.NotEqual(light, await tab.ReadAsync<string>(Background));

        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 740 });
        Assert.InRange(await tab.ReadAsync<int>("document.documentElement.scrollWidth"), 300, 360);
        Assert.Empty(tab.Errors);
    }
}
