using Evenlight.Messages;
using Evenlight.Seed;
using static Evenlight.Job.Tests.SampleWork;
using static Evenlight.Seed.SchedulerCommand;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Job.Tests;

public sealed class SchedulerTests
{
    private readonly SchedulerRig rig = new();

    [Fact]
    public void Later_stages_go_first_and_within_one_the_earlier_task()
    {
        rig.Submit(Survey(1), Relight("a", 2), Survey(3), Relight("a", 4));
        rig.Join("w");

        rig.Run(give => rig.Finish(give));

        Assert.Equal([2, 4, 1, 3], rig.Concluded.Select(end => end.Task));
    }

    [Fact]
    public void Every_thread_gets_a_task_before_any_gets_one_in_advance()
    {
        rig.Join("small");
        rig.Join("large", threads: 3);

        rig.Submit(Surveys(4));
        Assert.Equal((1, 3), (rig.HeldBy("small").Count, rig.HeldBy("large").Count));

        rig.Submit(Surveys(20));
        Assert.Equal((2, 6), (rig.HeldBy("small").Count, rig.HeldBy("large").Count));
    }

    [Fact]
    public void A_task_goes_to_the_worker_that_holds_its_data()
    {
        rig.Join("a");
        rig.Join("b");
        rig.Submit(Relight("monday", 1), Relight("tuesday", 2));
        string holder = rig.Out[1].Worker;
        rig.Run(give => rig.Finish(give));

        rig.Submit(Relight("tuesday", 3));

        Assert.Equal(("b", "b"), (holder, Assert.Single(rig.Out).Worker));
    }

    [Fact]
    public void A_large_task_waits_for_the_worker_with_the_memory_but_runs_on_a_small_one_if_there_is_no_other()
    {
        rig.Join("small", megabytes: 100);
        rig.Join("large", megabytes: 1000);
        rig.Submit(Reconstruct(new(4000, 2000)), Reconstruct(new(4000, 2000)));
        Assert.Equal("large", Assert.Single(rig.Out).Worker);

        rig.Apply(new Lost("large"));

        Assert.Equal("small", Assert.Single(rig.Out).Worker);
    }

    [Fact]
    public void A_slow_worker_is_the_last_choice_and_gets_nothing_in_advance()
    {
        rig.Join("slow");
        rig.Join("fast");
        for (int round = 0; round < 40; round++)
        {
            rig.Submit(Survey(3 * round), Survey((3 * round) + 1), Survey((3 * round) + 2));
            rig.HeldBy("fast").ForEach(give => rig.Finish(give, seconds: 0.1));
            rig.HeldBy("slow").ForEach(give => rig.Finish(give, seconds: 2));
        }

        rig.Submit(Survey(1000));
        Assert.Equal("fast", Assert.Single(rig.Out).Worker);

        rig.Submit(Surveys(10));
        Assert.Equal((1, 2), (rig.HeldBy("slow").Count, rig.HeldBy("fast").Count));
    }

    [Fact]
    public void An_idle_worker_takes_over_a_waiting_task_and_races_a_late_one()
    {
        rig.Join("stuck");
        rig.Submit(Survey(1), Survey(2));
        Give late = rig.Out[0];
        rig.Start(late);
        rig.Join("idle");

        rig.Wait(0.5);
        rig.Finish(Assert.Single(rig.HeldBy("idle")), seconds: 0.1);
        rig.Wait(0.1);
        Assert.Empty(rig.HeldBy("idle"));

        rig.Wait(5);
        Give rival = Assert.Single(rig.HeldBy("idle"));
        rig.Finish(rival);
        rig.Finish(late);

        Assert.Equal(rival.Attempt, Assert.Single(rig.Concluded.Single(end => end.Task == 1).Accepted));
        Assert.Contains(new Send("stuck", new Recall(late.Attempt)), rig.Commands);
    }

    [Fact]
    public void A_failure_is_narrowed_to_its_frame_and_tried_on_each_worker()
    {
        rig.Join("a");
        rig.Join("b");
        rig.Submit(Survey(1, 2, 3));

        rig.Run(give => (Holds(give, 2) ? () => rig.Fail(give, Fault.Input) : (Action)(() => rig.Finish(give)))());

        Conclude end = Assert.Single(rig.Concluded);
        Assert.Equal((2, new FrameFailure(2, "It broke.")), (end.Accepted.Length, Assert.Single(end.Failures)));
        List<Give> tries = [.. rig.Commands.OfType<Give>().Where(give => Holds(give, 2))];
        Assert.Equal((1 + Scheduler.MostFailures, "a", "b"), (tries.Count, tries[0].Worker, tries[1].Worker));
        Assert.Contains("narrowed to 3 single frames", end.Story);
    }

    [Fact]
    public void A_frame_that_kills_workers_is_given_up_alone_and_spares_the_seed()
    {
        int born = 0;
        rig.Join("w0", threads: 4);
        rig.Join("w1", threads: 4);
        rig.Submit(Survey(1, 2, 3), Survey(4, 5), Survey(6));
        rig.Join("seed", inSeed: true);

        rig.Run(give =>
        {
            if (rig.Out.Find(other => Holds(other, 2)) is { } fatal)
            {
                rig.Apply(new Lost(fatal.Worker));
                rig.Join($"new{born++}", threads: 4);
            }
            else
            {
                rig.Finish(give);
            }
        });

        Assert.Equal((3, Scheduler.MostLosses), (rig.Concluded.Count(), born));
        Assert.Equal(2, Assert.Single(rig.Concluded.SelectMany(end => end.Failures)).FrameId);
        Assert.Equal("idle", rig.StateOf("seed"));
    }

    [Fact]
    public void A_worker_that_fails_everything_is_set_aside_and_costs_no_frame()
    {
        rig.Join("broken");
        rig.Submit(Surveys(10));

        rig.Run(give => rig.Fail(give));
        Assert.Equal("set-aside", rig.StateOf("broken"));

        rig.Join("sound");
        rig.Run(give => rig.Finish(give));
        Assert.Equal(10, rig.Concluded.Count(end => end.Failures.IsEmpty));
    }

    [Fact]
    public void A_job_whose_every_task_fails_still_ends()
    {
        rig.Join("only");
        rig.Submit(Surveys(10));
        rig.Run(give => rig.Fail(give));

        rig.Wait(61);
        rig.Run(give => rig.Fail(give));

        Assert.Equal(10, rig.Concluded.Sum(end => end.Failures.Length));
    }

    [Fact]
    public void A_draining_worker_finishes_what_runs_and_hands_back_what_waits()
    {
        rig.Join("w");
        rig.Submit(Surveys(3));
        rig.Start(rig.Out[0]);

        rig.Apply(new Heard("w", new AskToLeave()));
        Assert.Equal("draining", rig.StateOf("w"));
        rig.Finish(Assert.Single(rig.Out));

        Assert.Contains(new Send("w", new Dismiss(Drained: true)), rig.Commands);
        Assert.Equal(("left", 2), (rig.StateOf("w"), rig.Scheduler.Snapshot().QueuedTasks));
    }

    [Fact]
    public void A_roll_call_finds_a_lost_assignment_but_not_one_still_on_its_way()
    {
        rig.Join("w");
        rig.Submit(Survey(1), Survey(2));

        rig.Apply(new Heard("w", new Present(LastAttempt: 1, [], 0, 0)));

        Assert.Equal([2, 3], rig.Out.Select(give => give.Attempt));
    }

    private static IEnumerable<Work> Surveys(int count) => Enumerable.Range(500, count).Select(id => Survey(id));

    private static bool Holds(Give give, long frame) => give.Work.Subjects().Any(subject => subject.Id == frame);
}
