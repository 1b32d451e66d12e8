using static Evenlight.Cli.Tests.Nodes;

namespace Evenlight.Cli.Tests;

/// <summary>Real processes, each with a fault in the middle of the job, and each ending with the bytes of a plain run.</summary>
[Collection(nameof(ClusterRuns))]
public sealed class FaultTests(PlainRun plain) : IDisposable
{
    private static readonly string[] Impatient = ["--lost-after", "4"];

    private readonly Nodes nodes = new(plain);

    public void Dispose() => nodes.Dispose();

    [Fact]
    public async Task One_worker_is_killed()
    {
        Wiretap tap = nodes.Stall();
        Tool seed = nodes.Seed(), doomed = nodes.Worker("doomed", tap);
        await tap.Held.WaitAsync(Tool.Patience);
        nodes.Worker("other");
        await UntilSaysAsync(seed, "other joined");

        doomed.Kill();

        await nodes.AssertFinishesAsync(seed);
    }

    [Fact]
    public async Task All_workers_are_killed_and_replaced()
    {
        Wiretap tap = nodes.Stall();
        Tool seed = nodes.Seed(Impatient);
        Tool[] first = [nodes.Worker("a", tap), nodes.Worker("b", tap)];
        await Task.WhenAll(tap.Held.WaitAsync(Tool.Patience), UntilSaysAsync(seed, "a joined"), UntilSaysAsync(seed, "b joined"));

        Array.ForEach(first, worker => worker.Kill());
        await Task.WhenAll(UntilSaysAsync(seed, "a was lost"), UntilSaysAsync(seed, "b was lost"));
        nodes.Worker("c");

        await nodes.AssertFinishesAsync(seed);
    }

    [Fact]
    public async Task The_seed_is_killed_and_restarted_and_the_workers_rejoin_by_themselves()
    {
        Wiretap tap = nodes.Stall(upload: 40);
        Tool[] workers = [nodes.Worker("a", tap), nodes.Worker("b", tap)];
        await UntilSaysAsync(workers[0], "Waiting for a seed");
        Tool seed = nodes.Seed();
        await Task.WhenAll(tap.Held.WaitAsync(Tool.Patience), UntilSaysAsync(seed, "a joined"), UntilSaysAsync(seed, "b joined"));

        seed.Kill();
        seed = nodes.Seed();
        await Task.WhenAll(UntilSaysAsync(seed, "a joined"), UntilSaysAsync(seed, "b joined"));
        tap.Release();

        await nodes.AssertFinishesAsync(seed);
        await Task.WhenAll(workers.Select(worker => UntilSaysAsync(worker, "Waiting for a seed", times: 2)));
    }

    [SkippableFact]
    public async Task A_frozen_worker_thaws_and_its_late_result_does_no_harm()
    {
        Skip.If(OperatingSystem.IsWindows());
        Wiretap late = nodes.Stall(), slow = nodes.Stall();
        Tool seed = nodes.Seed(Impatient), frozen = nodes.Worker("frozen", late);
        await late.Held.WaitAsync(Tool.Patience);

        frozen.Signal("STOP");
        nodes.Worker("other", slow);
        await Task.WhenAll(UntilSaysAsync(seed, "frozen was lost"), slow.Held.WaitAsync(Tool.Patience));
        late.Release();
        await Tool.UntilAsync(() => late.Count(" 410 ") > 0, "the late upload to be refused");
        frozen.Signal("CONT");
        await UntilSaysAsync(seed, "frozen joined", times: 2);
        slow.Release();

        await nodes.AssertFinishesAsync(seed);
    }

    [Fact]
    public async Task An_upload_and_a_download_are_corrupted()
    {
        using var tap = new Wiretap(nodes.Port) { DamageUpload = 12, DamageDownload = 3 };
        nodes.Worker("w", tap);

        await nodes.AssertFinishesAsync(nodes.Seed());

        Assert.Equal(1, tap.Count(" 400 "));
    }

    [SkippableFact]
    public async Task Sigterm_drains_a_worker()
    {
        Skip.If(OperatingSystem.IsWindows());
        Wiretap tap = nodes.Stall();
        Tool seed = nodes.Seed(), leaving = nodes.Worker("leaving", tap);
        await tap.Held.WaitAsync(Tool.Patience);

        leaving.Signal("TERM");
        await UntilSaysAsync(leaving, "Finishing the running tasks");
        tap.Release();
        Assert.Equal(0, (await leaving.WaitAsync()).ExitCode);
        Assert.Empty(Directory.GetFileSystemEntries(nodes.Folder["cache"]));
        nodes.Worker("other", null, "--archive", plain.Archive);

        await nodes.AssertFinishesAsync(seed);
        Assert.Contains("leaving left", seed.Errors);
    }

    [Fact]
    public async Task Workers_with_no_or_a_foreign_certificate_are_turned_away()
    {
        await Tool.SucceedAsync("credentials", "--out", nodes.Folder["ours"]);
        await Tool.SucceedAsync("credentials", "--out", nodes.Folder["theirs"]);
        Tool seed = nodes.Seed("--credentials", nodes.Folder["ours/seed.pem"]);

        ToolResult bare = await nodes.Worker("bare").WaitAsync();
        ToolResult foreign = await nodes.Worker("foreign", null, "--credentials", nodes.Folder["theirs/worker.pem"]).WaitAsync();
        nodes.Worker("welcome", null, "--credentials", nodes.Folder["ours/worker.pem"]);

        Assert.Equal((2, 2), (bare.ExitCode, foreign.ExitCode));
        Assert.Contains("give --credentials", bare.Errors);
        Assert.Contains("not a seed with these credentials", foreign.Errors);
        await nodes.AssertFinishesAsync(seed);
        Assert.DoesNotMatch("(bare|foreign) joined", seed.Errors);
    }
}
