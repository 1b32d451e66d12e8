using System.Collections.Immutable;
using Evenlight.Imaging;
using Evenlight.Messages;
using Evenlight.Seed;
using static Evenlight.Job.Tests.SampleWork;

namespace Evenlight.Job.Tests;

public sealed class RemoteWorkerTests
{
    [Fact]
    public async Task Damaged_bodies_are_sent_again_and_each_input_travels_once()
    {
        await using SmallCluster cluster = await SmallCluster.StartAsync();
        using var tap = new Wiretap(cluster.Address.Port) { DamageUpload = 1, DamageDownload = 2 };
        _ = cluster.AddWorker(Copy, tap.Port);

        await Task.WhenAll(cluster.RunAsync(Relight("background", 0, 1)), cluster.RunAsync(Relight("background", 2, 3)));
        await cluster.RunAsync(Survey(0, 1, 2, 3));

        Assert.All(Enumerable.Range(0, 4), id => Assert.Equal($"pic{id}", File.ReadAllText(cluster.Folder[$"out/clean/day/{id}.jpg"])));
        Assert.Equal((1, 4 + 1, 4 + 1, 1), (tap.Count(" 400 "), tap.Count("/outputs/"), tap.Count("/frames/"), tap.Count("/inputs/")));
    }

    [Fact]
    public async Task A_task_a_result_and_a_cause_far_past_the_message_limit_all_arrive()
    {
        await using SmallCluster cluster = await SmallCluster.StartAsync();
        ImmutableArray<byte> large = [.. new byte[1 << 20]];
        _ = cluster.AddWorker((work, _) => work is SurveyWork ? Echo(work, large) : throw new FormatException(new string('x', 1 << 20)));

        TaskOutcome done = await cluster.RunAsync(new SurveyWork([Frame(0) with { Version = new string('v', 1 << 20) }]));
        TaskOutcome failed = await cluster.RunAsync(Relight("background", 0));

        Assert.Equal(1 << 20, ((SurveyResult)Assert.Single(done.Results)).Frames[0].Description.Length);
        Assert.Equal(new string('x', Failed.LongestCause), failed.Cause);
    }

    [Fact]
    public async Task A_missing_frame_looks_to_the_task_as_it_would_in_the_seed()
    {
        await using SmallCluster cluster = await SmallCluster.StartAsync();
        _ = cluster.AddWorker((work, context) =>
        {
            Assert.Equal(Unreadable.Missing, Assert.Throws<UnreadableImageException>(() => context.Read(Frame(9))).Reason);
            return Echo(work);
        });

        Assert.Null((await cluster.RunAsync(Survey(9))).Cause);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public async Task A_frame_is_read_from_a_mount_only_if_it_has_the_seeds_bytes_and_not_merely_its_size(int stale)
    {
        await using SmallCluster cluster = await SmallCluster.StartAsync();
        using var tap = new Wiretap(cluster.Address.Port);
        Enumerable.Range(0, 4).ToList().ForEach(id => cluster.Write($"mount/{id}.jpg", $"{(id < 4 - stale ? "pic" : "old")}{id}"));
        _ = cluster.AddWorker(Copy, tap.Port, archive: cluster.Folder["mount"]);

        await cluster.RunAsync(Relight("background", 0, 1, 2, 3));

        Assert.Equal((stale, "pic3"), (tap.Count("/frames/"), File.ReadAllText(cluster.Folder["out/clean/day/3.jpg"])));
    }

    [Fact]
    public async Task A_wrong_mount_of_the_output_is_left_alone_and_the_seed_hears_of_it()
    {
        await using SmallCluster cluster = await SmallCluster.StartAsync();
        cluster.Write("other/.evenlight/incoming/of-another-seed", "");
        _ = cluster.AddWorker(Copy, output: cluster.Folder["other"]);

        await cluster.RunAsync(Relight("background", 0));
        while (cluster.Workers.Snapshot().Workers[0].Warnings.Count == 0)
        {
            await cluster.RunAsync(Survey(0));
        }

        Assert.Equal("pic0", File.ReadAllText(cluster.Folder["out/clean/day/0.jpg"]));
        Assert.Single(Directory.GetFiles(cluster.Folder["other"], "*", SearchOption.AllDirectories));
        Assert.Contains("not the seed's output folder", cluster.Workers.Snapshot().Workers[0].Warnings[0].Text);
    }

    [Fact]
    public async Task Namesakes_are_told_apart_and_one_can_be_drained_from_the_seed()
    {
        await using SmallCluster cluster = await SmallCluster.StartAsync();
        Task[] workers = [cluster.AddWorker(Copy), cluster.AddWorker(Copy)];
        while (cluster.Workers.Snapshot().Workers.Length < 2)
        {
            Assert.DoesNotContain(workers, worker => worker.IsCompleted);
            await Task.Delay(50);
        }

        Assert.False(cluster.Workers.Drain("nobody"));
        Assert.True(cluster.Workers.Drain("w-2"));
        await await Task.WhenAny(workers);

        Assert.Single((await cluster.RunAsync(Survey(0))).Results);
        Assert.Equal([("w", "idle"), ("w-2", "left")], cluster.Workers.Snapshot().Workers.Select(worker => (worker.Name, worker.State)));
    }
}
