using Evenlight.Jobs;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Worker;
using static Evenlight.Job.Tests.SampleWork;

namespace Evenlight.Job.Tests;

/// <summary>The real actors, threads and files in one process, with a stand-in for the mathematics.</summary>
public sealed class LocalNodeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public LocalNodeTests() => WriteArchive(folder["archive"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Outputs_have_their_final_names_when_the_task_completes_and_no_temporary_stays()
    {
        Directory.CreateDirectory(folder["out/.evenlight/incoming"]);
        File.WriteAllText(folder["out/.evenlight/incoming/99.part"], "left by a crash");
        await using (JobNode node = Start(Copy))
        {
            TaskOutcome outcome = await node.Pool.RunAsync(Relight("background", 0, 1), default);

            Assert.Equal([0, 1], FramesOf(outcome.Results));
            Assert.Equal("pic1", File.ReadAllText(folder["out/clean/day/1.jpg"]));
            Assert.Empty(Directory.GetFiles(folder["out/.evenlight"], "*", SearchOption.AllDirectories));
            Assert.Equal(1, Assert.Single(node.Workers.Snapshot().Workers).TasksDone);
        }

        Assert.Empty(Directory.GetFileSystemEntries(folder["out/.evenlight"]));
    }

    [Fact]
    public async Task A_bad_frame_fails_alone_with_its_cause_and_leaves_no_output()
    {
        await using JobNode node = Start((work, context) =>
        {
            WorkResult result = Copy(work, context);
            return work.Subjects().Any(frame => frame.Id == 2) ? throw new ArithmeticException("Frame two is cursed.") : result;
        });

        TaskOutcome outcome = await node.Pool.RunAsync(Relight("background", 0, 1, 2, 3), default);

        Assert.Equal([0, 1, 3], FramesOf(outcome.Results));
        Assert.Equal(new FrameFailure(2, "Frame two is cursed."), Assert.Single(outcome.Failures));
        Assert.Equal(["0.jpg", "1.jpg", "3.jpg"], Directory.GetFiles(folder["out/clean/day"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task A_task_cannot_write_what_it_does_not_declare()
    {
        await using JobNode node = Start((work, context) =>
        {
            context.Write("frames.csv", "x"u8);
            return Echo(work);
        });

        TaskOutcome outcome = await node.Pool.RunAsync(Relight("background", 0), default);

        Assert.Contains("does not declare frames.csv", outcome.Cause);
        Assert.False(File.Exists(folder["out/frames.csv"]));
    }

    [SkippableFact]
    public async Task A_full_disk_ends_the_job_with_one_sentence()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        await using JobNode node = Start(Copy);
        File.CreateSymbolicLink(folder["out/.evenlight/incoming/1-1.part"], "/dev/full");

        var failure = await Assert.ThrowsAsync<IOException>(() => node.Pool.RunAsync(Relight("background", 0), default));

        Assert.StartsWith($"The disk of {folder["out"]} is full;", failure.Message);
        await Assert.ThrowsAsync<IOException>(() => node.Pool.RunAsync(Survey(1), default));
    }

    [Fact]
    public async Task Cancelling_stops_the_running_task_and_frees_its_thread()
    {
        var began = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using JobNode node = Start(
            (work, context) =>
            {
                if (work is RelightWork)
                {
                    began.SetResult();
                    context.Cancellation.WaitHandle.WaitOne();
                }

                return Echo(work);
            },
            threads: 1);
        using var cancellation = new CancellationTokenSource();
        Task endless = node.Pool.RunAsync(Relight("background", 0), cancellation.Token);
        await began.Task;

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => endless);
        Assert.Single((await node.Pool.RunAsync(Survey(1), default)).Results);
    }

    [Fact]
    public async Task A_paused_node_holds_its_tasks_until_resumed_and_cannot_drain_its_only_worker()
    {
        await using JobNode node = Start(Copy);
        node.Workers.Pause();
        Task<TaskOutcome> task = node.Pool.RunAsync(Survey(0), default);
        while (node.Workers.Snapshot() is not { QueuedTasks: 1, Workers.Length: 1 })
        {
            Assert.False(task.IsCompleted);
            await Task.Delay(20);
        }

        Assert.False(node.Workers.Drain(ActorNode.OwnWorker));
        node.Workers.Resume();

        Assert.Single((await task).Results);
    }

    [Fact]
    public async Task A_large_batch_is_committed_whole()
    {
        await using JobNode node = Start((work, context) =>
        {
            work.Outputs().ToList().ForEach(path => context.Write(path, "x"u8));
            return Echo(work);
        });

        await node.Pool.RunAsync(Relight("background", Enumerable.Range(0, 200).Select(id => (long)id)), default);

        Assert.Equal(200, Directory.GetFiles(folder["out/clean/day"]).Length);
    }

    private JobNode Start(RunTask run, int threads = 2) =>
        new(new(folder["out"], folder["archive"]), ComputeLimits.For(threads, null), run, _ => { });
}
