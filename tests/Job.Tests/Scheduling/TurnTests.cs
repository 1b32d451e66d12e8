using Evenlight.Seed;
using static Evenlight.Job.Tests.SampleWork;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Job.Tests;

public class TurnTests
{
    private const int Backlog = 200;

    [Fact]
    public void A_new_frame_passes_the_backlogs_of_other_jobs_though_its_stage_is_earlier()
    {
        SchedulerRig rig = WithBacklogs(jobs: 3);
        rig.Apply(new Submitted(9999, Survey(0), Job: 4));
        rig.Finish(rig.Out[0], seconds: 1);

        Assert.Equal(9999, rig.Out[^1].Task);
    }

    [Fact]
    public void Backlogs_go_round_in_long_turns()
    {
        SchedulerRig rig = WithBacklogs(jobs: 3);
        List<long> jobs = [];
        while (jobs.Count < 9 * Turns.Length)
        {
            jobs.Add(rig.Out[0].Task / Backlog);
            rig.Start(rig.Out[0]);
            rig.Finish(rig.Out[0], seconds: 1);
        }

        Assert.All([1, 2, 3], job => Assert.InRange(jobs.Count(each => each == job), 2 * Turns.Length, 4 * Turns.Length));
        Assert.InRange(jobs.Zip(jobs.Skip(1)).Count(pair => pair.First != pair.Second), 6, 12);
    }

    private static SchedulerRig WithBacklogs(int jobs)
    {
        var rig = new SchedulerRig();
        rig.Join("w");
        Enumerable.Range(Backlog, jobs * Backlog).ToList().ForEach(task => rig.Apply(new Submitted(task, Relight("background", task), task / Backlog)));
        return rig;
    }
}
