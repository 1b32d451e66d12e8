using System.Text.Json.Nodes;
using Evenlight.Jobs;
using Evenlight.Messages;
using Evenlight.Rendering;
using Evenlight.Seed;
using Evenlight.Viewing;
using Evenlight.Worker;

namespace Evenlight.Cli.Tests;

public sealed class LiveDashboardTests : IDisposable
{
    private const string Worker = "#worker-list tr";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task The_page_follows_and_steers_a_job_while_workers_join_die_and_drain()
    {
        await using BrowserTab tab = await BrowserTab.LaunchAsync();
        RenderArchive();
        using var seed = new Tool(
        [
            "seed", folder["archive"], "--out", folder["out"], "--threads", "0",
            "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0", "--log-format", "json",
        ]);
        string address = await BrowserTab.AddressOfAsync(seed);
        string join = seed.Errors.Split("--join ")[1].Split('"')[0];
        Tool StartWorker(string name) => new(["worker", "--join", join, "--name", name, "--threads", "1", "--cache-dir", folder[name]]);
        async Task PressAsync(string control, string state)
        {
            await tab.ClickAsync($"#controls [data-path={control}]");
            await tab.SeeAsync("#state", state);
        }

        await tab.Page.GoToAsync(address);
        await tab.SeeAsync("#worker-list", "No worker has joined");
        await tab.SeeAsync("#showcase", "No clean frames yet");
        using var follower = new Tool(["status", address, "--follow", "--json"]);
        await PressAsync("pause", "Paused");

        // Frozen while the job is paused, it is sure to die with a task in hand and work left over.
        using Tool doomed = StartWorker("doomed");
        await tab.SeeAsync(Worker, "doomed", "Idle");
        Assert.Matches(@"doomed +idle +1 ", await Tool.SucceedAsync("status", address));
        if (!OperatingSystem.IsWindows())
        {
            doomed.Signal("STOP");
            await PressAsync("resume", "Running");
            await tab.SeeAsync(Worker, "doomed", "Working");
            await PressAsync("pause", "Paused");
        }

        doomed.Kill();
        using Tool leaving = StartWorker("leaving"), staying = StartWorker("staying");
        await tab.SeeAsync(Worker, "doomed", "Lost");
        await tab.SeeAsync(Worker, "leaving");
        await tab.SeeAsync(Worker, "staying");
        await tab.ClickAsync("[aria-label='Drain leaving']");
        await tab.SeeAsync(Worker, "leaving", "Left");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Contains("evenlight_workers{state=\"lost\"} 1\n", await client.GetStringAsync($"{address}metrics"));

        await tab.ClickAsync("#controls [data-path=resume]");
        await tab.SeeAsync("#notice", "The job has ended");
        await tab.SeeAsync("#state", "Done");
        await tab.SeeAsync("#summary .figure", "12clean frames");
        await tab.SeeAsync("#view-list", "View 1", "12 frames");
        Assert.Empty(tab.Errors);

        ToolResult followed = await follower.WaitAsync(), ended = await seed.WaitAsync();
        Assert.Equal((0, 0), (followed.ExitCode, ended.ExitCode));
        Assert.Equal(12, (int)Lines(followed.Output)[^1]["frames"]!["done"]!);
        Assert.Contains(Lines(ended.Errors), line => $"{line["event"]} {line["worker"]} {line["state"]}" == "worker doomed lost");
    }

    [SkippableFact]
    public async Task A_failed_frame_shows_its_cause_and_is_retried_from_the_page()
    {
        await using BrowserTab tab = await BrowserTab.LaunchAsync();
        string unlucky = RenderArchive().Files[5].Source;
        using var mended = new ManualResetEventSlim();
        WorkResult Run(Work work, ITaskContext context) =>
            !mended.IsSet && work is RelightWork && work.Subjects().Any(frame => frame.Source == unlucky)
                ? throw new InvalidOperationException("a <b>planted</b> fault")
                : TaskRunner.Run(work, context);

        using var output = OutputFolder.Claim(folder["out"], []);
        await using var node = new JobNode(new JobFolders(output.Root, folder["archive"], null), ComputeLimits.For(1, null), Run, _ => { });
        using var job = new JobFlow(output, new JobSettings(folder["archive"]) { Watch = true }, _ => { }, Report.Write);
        using var live = new LiveJob(job, node.Workers, TimeProvider.System);
        var options = new DashboardOptions(new("127.0.0.1", 0), null, null, null, [], JsonLog: false);
        await using DashboardServer server = await DashboardServer.StartAsync(DashboardApi.Of(output.Root, folder["archive"], live), options);
        using var stop = new CancellationTokenSource();
        Task running = job.RunAsync(node.Pool, stop.Token);
        try
        {
            await tab.Page.GoToAsync(server.Url);
            await tab.SeeAsync("#failure-list", unlucky, "a <b>planted</b> fault");
            await tab.SeeAsync("#timeline", "Failed");

            mended.Set();
            await tab.ClickAsync("#controls [data-path=retry]");

            await tab.SeeAsync("#summary .figure", "12clean frames");
            await tab.SeeAsync("#reason-list", "none has failed");
            await tab.SeeAsync("#showcase .split .tag.right", "Clean");
            Assert.Empty(tab.Errors);
        }
        finally
        {
            await stop.CancelAsync();
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
    }

    private static JsonNode[] Lines(string text) =>
        [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];

    private RenderedArchive RenderArchive() =>
        RenderedArchive.Write(folder["archive"], new ArchiveOptions { Scene = new SceneOptions { Width = 320, Height = 240 }, Frames = 12 });
}
