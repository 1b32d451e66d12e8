using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public class FaultTests
{
    private static Action<Work> Break(Stage stage, int frame) => work =>
    {
        if (work.Stage() == stage && work.Subjects().Any(subject => subject.Source == FlowRig.Stock[frame].Name))
        {
            throw new InvalidOperationException("planted fault");
        }
    };

    [Fact]
    public async Task A_job_of_several_windows_gives_the_same_bytes_however_often_it_is_interrupted()
    {
        // Empty files fill the windows at next to no cost.
        (string, byte[])[] filler = [.. FlowRig.Stock.SelectMany(
            file => "abcdefg".Select(letter => (file.Name.Replace(".", $"-{letter}."), Array.Empty<byte>())))];
        using FlowRig straight = new(..), broken = new(..);
        straight.Add(filler);
        broken.Add(filler);
        JobSummary summary = await straight.RunAsync(threads: 3);
        Assert.True(summary.Frames.Total > 2 * ViewPlanner.WindowSize && summary.Views.Single().Subsequences > 2);

        await broken.InterruptAsync(Stage.Register, task: 1);
        await broken.InterruptAsync(Stage.Reconstruct, task: 1);
        await broken.InterruptAsync(Stage.Relight, task: 2);
        await broken.InterruptAsync(Stage.Relight, task: 3);
        await broken.RunAsync(threads: 1);

        Assert.InRange(broken.Sources(Stage.Relight).Count, 1, FlowRig.Stock.Length - 1);
        Assert.Equal(straight.Out.Hashes(), broken.Out.Hashes());
    }

    [Theory]
    [InlineData("Survey", "placing")]
    [InlineData("Relight", "relighting")]
    public async Task A_failing_frame_fails_alone_and_is_tried_again_by_the_next_run(string stage, string reason)
    {
        using var rig = new FlowRig(..10) { BeforeTask = Break(Enum.Parse<Stage>(stage), 4) };
        JobSummary summary = await rig.RunAsync();

        Assert.Equal((false, 9, 1), (summary.Succeeded, summary.Frames["ok"], summary.Frames["failed"]));
        Assert.Equal(reason, rig.Row(4)["reason"]);
        Assert.Contains("planted fault", rig.Row(4)["detail"]);
        Assert.Empty(rig.Out.Mismatches);

        rig.BeforeTask = _ => { };
        Assert.True((await rig.RunAsync()).Succeeded);
        Assert.Equal([FlowRig.Stock[4].Name], rig.Sources(Stage.Relight));
        Assert.Equal("", rig.Row(4)["detail"]);
    }

    [Fact]
    public async Task A_reconstruction_does_without_the_frame_that_breaks_it()
    {
        using var rig = new FlowRig(..12) { BeforeTask = Break(Stage.Reconstruct, 4) };

        Assert.Equal(12, (await rig.RunAsync()).Frames["ok"]);
        Assert.DoesNotContain(FlowRig.Stock[4].Name, rig.Tasks.OfType<ReconstructWork>().Last().Subjects().Select(frame => frame.Source));
    }

    [Fact]
    public async Task A_subsequence_that_cannot_be_reconstructed_fails_its_frames_until_they_are_retried()
    {
        using var rig = new FlowRig(..6) { BeforeTask = Break(Stage.Reconstruct, 4) };
        using var stop = new CancellationTokenSource();
        Array.ForEach(Directory.GetFiles(rig.Archive), path => File.SetLastWriteTimeUtc(path, new DateTime(2020, 1, 1)));
        Task watching = rig.RunAsync(rig.Settings with { Watch = true }, cancellation: stop.Token);
        async Task UntilWatchingAsync(long ok, long failed)
        {
            while (!watching.IsCompleted
                && rig.Control?.Progress() is var now && (now?.Phase, now?.Ok, now?.Failed) != (JobPhase.Watching, ok, failed))
            {
                await Task.Delay(20);
            }
        }

        await UntilWatchingAsync(ok: 0, failed: 6);
        Expect.All(rig.Out.Rows, row => Assert.Equal("reconstructing", row["reason"]));

        rig.BeforeTask = _ => { };
        Assert.Equal(6, rig.Control!.RetryFailed());
        await UntilWatchingAsync(ok: 6, failed: 0);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => watching);
        Expect.All(rig.Out.Rows, row => Assert.Equal("ok", row["status"]));
    }
}
