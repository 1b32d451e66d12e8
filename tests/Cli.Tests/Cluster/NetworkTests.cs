using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static Evenlight.Cli.Tests.Nodes;

namespace Evenlight.Cli.Tests;

/// <summary>
/// Restarts and real networks, with real processes. The seed would give a worker up only after an hour, so whatever
/// recovers here does so without waiting for that.
/// </summary>
[Collection(nameof(ClusterRuns))]
public sealed class NetworkTests(PlainRun plain) : IDisposable
{
    private static readonly string[] Patient = ["--lost-after", "3600"];

    private readonly Nodes nodes = new(plain);

    public void Dispose() => nodes.Dispose();

    [SkippableTheory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public async Task Workers_with_fixed_ports_restart_together_and_work_again(string signal)
    {
        Skip.If(OperatingSystem.IsWindows());
        Wiretap tap = nodes.Stall();
        Dictionary<string, int> ports = new() { ["a"] = Relay.FreePort(), ["b"] = Relay.FreePort() };
        Tool[] Start(Wiretap? way) => [.. ports.Select(worker => nodes.Worker(worker.Key, way, "--listen", $"127.0.0.1:{worker.Value}"))];
        Tool seed = nodes.Seed(Patient);
        Tool[] first = Start(tap);
        await Task.WhenAll(tap.Held.WaitAsync(Tool.Patience), UntilSaysAsync(seed, "a joined"), UntilSaysAsync(seed, "b joined"));

        Array.ForEach(first, worker => worker.Signal(signal));
        await (signal == "TERM" ? Task.WhenAll(first.Select(worker => UntilSaysAsync(worker, "Finishing"))) : Task.WhenAll(first.Select(worker => worker.WaitAsync())));
        tap.Release();
        await Task.WhenAll(first.Select(worker => worker.WaitAsync()));
        Start(null);

        await nodes.AssertFinishesAsync(seed);
        Assert.DoesNotMatch("Worker [ab]-2", seed.Errors);
    }

    [Fact]
    public async Task Workers_behind_routers_with_one_private_address_outlive_their_connections()
    {
        int clusterPort = Relay.FreePort();
        using var router = new Relay(clusterPort);
        Wiretap tap = nodes.Stall();
        Tool seed = nodes.Seed([.. Patient, "--cluster-port", $"{clusterPort}", "--advertise", $"127.0.0.1:{router.Port}"]);
        string[] unreachable = ["--advertise", $"127.0.0.1:{Relay.FreePort()}"];
        Tool[] workers = [nodes.Worker("a", tap, unreachable), nodes.Worker("b", tap, unreachable)];
        await Task.WhenAll(tap.Held.WaitAsync(Tool.Patience), UntilSaysAsync(seed, "a joined"), UntilSaysAsync(seed, "b joined"));

        Assert.InRange(router.Drop(), 2, 8);
        tap.Release();

        await nodes.AssertFinishesAsync(seed);
        Assert.DoesNotContain("lost", seed.Errors);
        Assert.All(workers, worker => Assert.Equal(1, Regex.Count(worker.Errors, "Joined")));
    }

    [Fact]
    public async Task A_job_without_workers_says_so_and_its_folder_agrees_with_its_dashboard()
    {
        Wiretap tap = nodes.Stall();
        string url = $"127.0.0.1:{Relay.FreePort()}";
        Tool seed = nodes.Start(
            ["seed", plain.Archive, "--out", nodes.Folder["out"], "--listen", $"127.0.0.1:{nodes.Port}", "--threads", "0", "--http", url, .. Patient]);
        Tool only = nodes.Worker("only", tap);
        await tap.Held.WaitAsync(Tool.Patience);

        only.Kill();
        string join = $"evenlight worker --join 127.0.0.1:{nodes.Port}";
        await UntilSaysAsync(seed, "Worker only joined");
        string text;
        while (!(text = await Tool.SucceedAsync("status", nodes.Folder["out"])).Contains("silent", StringComparison.Ordinal))
        {
            Assert.False(seed.HasExited);
        }

        JsonNode live = JsonNode.Parse(await Tool.SucceedAsync("status", url, "--json"))!;
        JsonNode posted = JsonNode.Parse(await Tool.SucceedAsync("status", nodes.Folder["out"], "--json"))!;
        Assert.Contains($"waiting for workers; start one with: {join}", text);
        Assert.DoesNotContain(" left", text);
        Assert.Equal(((double)live["fraction"]!, true, null), ((double)posted["fraction"]!, (bool)live["waitingForWorkers"]!, (double?)live["secondsLeft"]));
    }

    [Fact]
    public async Task With_both_folders_mounted_no_picture_passes_through_the_seed()
    {
        using var tap = new Wiretap(nodes.Port);
        nodes.Worker("mounted", tap, "--archive", plain.Archive, "--out", nodes.Folder["out"]);

        await nodes.AssertFinishesAsync(nodes.Seed());

        Assert.Equal((0, tap.Count("/sum ")), (tap.Count("/outputs/"), tap.Count("/frames/") + tap.Count("/inputs/")));
    }

    [SkippableFact]
    public async Task A_short_soak_ends_with_the_same_bytes()
    {
        Skip.If(OperatingSystem.IsWindows());
        using var soak = new Soak(plain.Archive, nodes.Folder, new Random(1));

        await soak.RunAsync(nodes.Folder["out"], faults: 8);

        Assert.NotEmpty(soak.Faults);
        Assert.All(Soak.Cameras, camera => plain.AssertSame(nodes.Folder[$"out/{camera}"]));
    }
}
