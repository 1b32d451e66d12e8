using Evenlight.Cli;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public class ProgressLineTests
{
    private static readonly WorkersSnapshot Workers = new(Paused: false, QueuedTasks: 0, [], []);

    [Theory]
    [InlineData(90, 0, 0, "Surveying: 90 of 370 frames")]
    [InlineData(370, 0, 0, "Aligning 370 frames")]
    [InlineData(370, 200, 0, "Finding reflectances: 200 of 370 frames aligned")]
    [InlineData(370, 370, 12, "Relighting: 12 of 370 frames")]
    public void The_line_names_the_stage_that_its_count_is_of(int surveyed, int placed, int ok, string expected) =>
        Assert.Equal($" 11%  {expected}", ProgressLine.Plain(Progress(surveyed, placed, ok), Workers));

    [Fact]
    public void The_line_fits_any_window_and_is_erased_whole_after_one_has_narrowed()
    {
        Assert.All(Enumerable.Range(1, 150), columns => Assert.InRange(ProgressLine.WithBar(Progress(370, 370, 12), Workers, columns).Length, 0, columns - 1));
        Assert.Equal("\r\e[A\e[A\e[J", ProgressLine.Erasing(new string('x', 99), columns: 40));
    }

    private static JobProgress Progress(int surveyed, int placed, int ok) => new(
        JobPhase.Working, default, 370, ok, 0, 0, 0.11, 0, TimeLeft: null, [new(Stage.Survey, surveyed, 370, null), new(Stage.Register, placed, 370, null)]);
}
