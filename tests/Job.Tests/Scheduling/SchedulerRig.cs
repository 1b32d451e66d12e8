using Evenlight.Messages;
using Evenlight.Seed;
using static Evenlight.Seed.SchedulerCommand;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Job.Tests;

/// <summary>A scheduler with a clock that the test turns, and a record of the commands that it gave.</summary>
internal sealed class SchedulerRig
{
    private long lastTask;

    public Scheduler Scheduler { get; } = new();

    public DateTimeOffset Now { get; private set; } = DateTimeOffset.UnixEpoch;

    public List<SchedulerCommand> Commands { get; } = [];

    /// <summary>Attempts that have been given, and neither reported nor discarded.</summary>
    public List<Give> Out { get; } = [];

    public IEnumerable<Conclude> Concluded => Commands.OfType<Conclude>();

    public List<SchedulerCommand> Apply(SchedulerEvent happened)
    {
        List<SchedulerCommand> commands = Scheduler.Handle(happened, Now);
        Commands.AddRange(commands);
        Out.AddRange(commands.OfType<Give>());
        Out.RemoveAll(give => commands.Contains(new Discard(give.Attempt)));
        return commands;
    }

    public void Join(string worker, int threads = 1, long megabytes = 430, bool inSeed = false) =>
        Apply(new Joined(new(worker, threads, megabytes << 20), inSeed));

    public void Submit(params IEnumerable<Work> works)
    {
        foreach (Work work in works)
        {
            Apply(new Submitted(++lastTask, work));
        }
    }

    public void Wait(double seconds)
    {
        Now += TimeSpan.FromSeconds(seconds);
        Apply(new Tick());
    }

    public List<Give> HeldBy(string worker) => Out.FindAll(give => give.Worker == worker);

    public void Start(Give give) => Apply(new Heard(give.Worker, new Started(give.Attempt)));

    public void Finish(Give give, double seconds = 0)
    {
        Now += TimeSpan.FromSeconds(seconds);
        Out.Remove(give);
        Apply(new Heard(give.Worker, new Finished(give.Attempt)));
    }

    public void Fail(Give give, Fault fault = Fault.Unknown) => Apply(new Heard(give.Worker, new Failed(give.Attempt, fault, "It broke.")));

    /// <summary>Answers the oldest attempt again and again, until none is out.</summary>
    public void Run(Action<Give> answer)
    {
        for (int steps = 0; Out.Count > 0; steps++)
        {
            Assert.True(steps < 1000, "The tries are not bounded.");
            answer(Out[0]);
        }
    }

    public string StateOf(string worker) => Scheduler.Snapshot().Workers.Single(status => status.Name == worker).State;
}
