using System.Diagnostics;
using System.Text.Json.Nodes;
using Evenlight.Seed;

namespace Evenlight.Cli.Tests;

/// <summary>A folder that is seen both directly and through a mount, which passes on neither locks nor shared memory.</summary>
public sealed class MountTests : IDisposable
{
    private readonly TempFolder temp = new();
    private bool isMounted;

    public void Dispose()
    {
        _ = isMounted && Succeeds("fusermount", "-uz", temp["mounted"]);
        temp.Dispose();
    }

    [SkippableTheory]
    [InlineData("direct", "mounted")]
    [InlineData("mounted", "direct")]
    public async Task A_reader_on_one_side_never_harms_a_writer_on_the_other(string writing, string reading)
    {
        const int Rows = 1500;
        Mount();
        using OutputFolder folder = OutputFolder.Claim(temp[writing], []);
        using var ledger = Ledger.Open(folder);
        ledger.Change(ledger.MarkUnfinished);
        Task writer = Task.Factory.StartNew(
            () => Enumerable.Range(1, Rows).ToList().ForEach(i => ledger.Change(() => ledger.Listing.Add(new($"{i}.jpg", 1, 1, null, null), i))),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        HashSet<long> seen = [];
        while (!writer.IsCompleted)
        {
            seen.Add(LedgerSnapshot.Read(temp[reading], snapshot => snapshot.Database.Number("SELECT count(*) FROM frames")!.Value));
        }

        await writer;
        Assert.Equal(Rows, ledger.Database.Number("SELECT count(*) FROM frames"));
        Assert.Equal(["ok"], ledger.Database.List("PRAGMA integrity_check", row => row.Text()));
        Assert.NotEmpty(seen);
    }

    [SkippableTheory]
    [InlineData("direct", "mounted")]
    [InlineData("mounted", "direct")]
    public async Task A_job_is_seen_to_be_alive_from_the_other_side_until_it_is_killed(string writing, string reading)
    {
        Mount();
        PatternedArchive.Write(temp["archive"], frames: 5, knockAt: 5, knock: 0);
        using var job = new Tool(["run", temp["archive"], "--out", temp[writing], "--watch"]);
        await Tool.UntilAsync(() => File.Exists(temp["direct/report.html"]), "the job");

        Assert.Equal("running", (string?)JsonNode.Parse(await Tool.SucceedAsync("status", temp[reading], "--json"))!["state"]);
        Assert.Contains("Another Evenlight process", (await Tool.RunAsync("update", temp[reading])).Errors);

        job.Kill();
        Assert.StartsWith("Already up to date: 5 of 5", await Tool.SucceedAsync("update", temp[reading]));
    }

    private static bool Succeeds(string program, params string[] args)
    {
        using var process = Process.Start(program, args);
        process.WaitForExit();
        return process.ExitCode == 0;
    }

    private void Mount()
    {
        isMounted = Succeeds(RequiredProgram.Find("bindfs"), "--no-allow-other", Directory.CreateDirectory(temp["direct"]).FullName, Directory.CreateDirectory(temp["mounted"]).FullName);
        Skip.IfNot(isMounted, "This machine does not allow FUSE mounts.");
    }
}
