using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Something that happened, which the <see cref="Scheduler"/> answers with commands.</summary>
internal abstract record SchedulerEvent
{
    /// <param name="Task">Rises with the order of submission.</param>
    public sealed record Submitted(long Task, Work Work, long Job = 0) : SchedulerEvent;

    /// <summary>It follows the withdrawal of the job's tasks.</summary>
    public sealed record JobEnded(long Job) : SchedulerEvent;

    public sealed record Withdrawn(long Task) : SchedulerEvent;

    /// <param name="InSeed">Whether it shares the seed's process, so that its death would be the seed's.</param>
    public sealed record Joined(AskForWork Offer, bool InSeed) : SchedulerEvent;

    /// <summary>Any later message from a worker. It may come late, twice or never.</summary>
    public sealed record Heard(string Worker, IMessage Message) : SchedulerEvent;

    public sealed record Lost(string Worker) : SchedulerEvent;

    /// <summary>A worker has stopped answering, or has begun again.</summary>
    public sealed record SilenceSet(string Worker, bool IsSilent) : SchedulerEvent;

    public sealed record PauseSet(bool Paused) : SchedulerEvent;

    /// <summary>About twice a second.</summary>
    public sealed record Tick : SchedulerEvent;
}
