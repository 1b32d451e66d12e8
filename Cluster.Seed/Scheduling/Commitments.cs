using Akka.Actor;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A worker as the scheduler's actor knows it.</summary>
/// <param name="Offer">With the name that it goes by here.</param>
internal sealed record Enrolment(IActorRef Actor, AskForWork Offer)
{
    public string Name => Offer.Name;

    public bool InSeed => Actor.Path.Address.HasLocalScope;

    /// <summary>Roll calls since it last said anything.</summary>
    public int Unanswered { get; set; }

    public bool IsSilent { get; set; }
}

/// <summary>
/// What the scheduler's actor owes the jobs and the workers. It outlives a restart of the actor, which builds a new
/// <see cref="Scheduler"/> from it: the old one's state may be what was at fault.
/// </summary>
internal sealed class Commitments
{
    /// <summary>Those that are neither concluded nor withdrawn.</summary>
    public SortedDictionary<long, JobTask> Tasks { get; } = [];

    /// <summary>By name.</summary>
    public Dictionary<string, Enrolment> Workers { get; } = [];

    /// <summary>By attempt.</summary>
    public Dictionary<long, (Ticket Ticket, IActorRef Holder, TaskPool Job)> Tickets { get; } = [];

    public long LastAttempt { get; set; }

    public bool IsPaused { get; set; }
}
