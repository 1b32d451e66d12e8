using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Jobs;
using Evenlight.Rendering;

namespace Evenlight.Job.Tests;

public sealed class ArchiveJobTests : IDisposable
{
    private readonly TempFolder folder = new();

    public ArchiveJobTests() => RenderedArchive.Write(folder["archive"], new() { Scene = new() { Width = 320, Height = 240 }, Frames = 12 });

    [Fact]
    public async Task A_cancelled_call_is_resumed_by_the_next_whatever_the_hosts_language()
    {
        await ArchiveJob.RunAsync(folder["archive"], folder["plain"]);
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" }, DateTimeFormat = { TimeSeparator = "." } };
        using var stop = new CancellationTokenSource();
        List<JobState> states = [];

        Task first = ArchiveJob.RunAsync(folder["archive"], folder["out"], cancellation: stop.Token);
        SpinWait.SpinUntil(() => File.Exists(folder["out/ledger.sqlite"]) || first.IsCompleted);
        stop.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        JobState end = await ArchiveJob.RunAsync(folder["archive"], folder["out"], new() { Threads = 1 }, new Listener(states.Add));

        Assert.Equal((12, 12, 1.0), (end.Total, end.Ok, end.Fraction));
        Assert.Same(end, states[^1]);
        Assert.Equal(new OutputFiles(folder["plain"]).Hashes(), new OutputFiles(folder["out"]).Hashes());
    }

    [Fact]
    public async Task Asking_for_the_invariant_product_changes_no_clean_frame()
    {
        await ArchiveJob.RunAsync(folder["archive"], folder["plain"], new() { Products = ["clean"] });
        await ArchiveJob.RunAsync(folder["archive"], folder["out"], new() { Products = ["clean", "invariant"] });

        List<string> Clean(string name) => new OutputFiles(folder[name]).Hashes().FindAll(line => line.StartsWith("clean/", StringComparison.Ordinal));
        Assert.Equal(12, Clean("out").Count);
        Assert.Equal(Clean("plain"), Clean("out"));
    }

    [Fact]
    public async Task A_sample_that_is_spilled_for_want_of_memory_gives_the_same_bytes()
    {
        RenderedArchive.Write(folder["large"], new() { Scene = new() { Width = 1440, Height = 1080 }, Frames = 6 });
        await ArchiveJob.RunAsync(folder["large"], folder["plain"]);
        await ArchiveJob.RunAsync(folder["large"], folder["out"], new() { MemoryBytes = 200 << 20 });

        Assert.Equal(new OutputFiles(folder["plain"]).Hashes(), new OutputFiles(folder["out"]).Hashes());
    }

    [Fact]
    public async Task An_option_that_cannot_be_used_is_named_and_leaves_no_folder()
    {
        foreach ((JobOptions options, string cause) in new (JobOptions, string)[]
        {
            (new() { Products = ["shiny"] }, "shiny"), (new() { TimeZone = "Europe/Atlantis" }, "Atlantis"), (new() { Threads = 0 }, "Threads"),
            (new() { Place = (91, 0) }, "no place"), (new() { From = new(2031, 1, 1) }, "2024-09-10"),
        })
        {
            Assert.Contains(cause, (await Assert.ThrowsAnyAsync<InputException>(() => ArchiveJob.RunAsync(folder["archive"], folder["out"], options))).Message);
            Assert.False(Directory.Exists(folder["out"]));
        }
    }

    public void Dispose() => folder.Dispose();

    private sealed class Listener(Action<JobState> hear) : IProgress<JobState>
    {
        public void Report(JobState value) => hear(value);
    }
}
