using Akka.Actor;
using Akka.Event;
using Evenlight.Messages;
using static Evenlight.Seed.SchedulerCommand;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Seed;

/// <summary>Owns the scheduler: turns messages into its events, carries out its commands, and publishes what others may see of it.</summary>
internal sealed class SchedulerActor(Dispatch dispatch, Commitments owed, Action<string> announce) : UntypedActor, IWithTimers
{
    /// <summary>Roll calls that a worker may leave unanswered before others take over its tasks.</summary>
    private const int MostUnanswered = 5;

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(500);

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Scheduler scheduler = new(owed.LastAttempt);
    private readonly Dictionary<IActorRef, Enrolment> byActor = owed.Workers.Values.ToDictionary(worker => worker.Actor);
    private bool isPublishing;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);
        foreach ((long attempt, (_, IActorRef holder, _)) in owed.Tickets.ToList())
        {
            holder.Tell(new Recall(attempt));
            Delete(attempt);
        }

        Apply(new PauseSet(owed.IsPaused));
        owed.Workers.Values.ToList().ForEach(worker => Apply(new Joined(worker.Offer, worker.InSeed)));
        owed.Workers.Values.ToList().ForEach(worker => Apply(new SilenceSet(worker.Name, worker.IsSilent)));
        owed.Tasks.Values.ToList().ForEach(each => Apply(each.Task));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case JobTask given:
                owed.Tasks[given.Task.Task] = given;
                Apply(given.Task);
                break;
            case SchedulerEvent happened:
                Note(happened);
                Apply(happened);
                break;
            case IMessage report when byActor.TryGetValue(Sender, out Enrolment? worker):
                Hear(worker, report);
                break;
            case AskForWork offer:
                Enrol(offer);
                break;

            // Its worker has been let go since it was sent.
            case IMessage:
                break;
            case NodeLost lost:
                At(lost.Address).ForEach(Lose);
                break;
            case LineBroken broken:
                At(broken.Address).ForEach(worker => SetSilence(worker, true));
                break;
            case Publish:
                isPublishing = false;
                dispatch.Publish(scheduler.Snapshot(), scheduler.Slots);
                break;
            case DismissAll:
                byActor.Keys.ToList().ForEach(worker => worker.Tell(new Dismiss(Drained: false)));
                Sender.Tell(message);
                Context.Stop(Self);
                break;
            default:
                throw new InvalidOperationException($"The scheduler's actor did not expect {message}.");
        }
    }

    private void Note(SchedulerEvent happened)
    {
        switch (happened)
        {
            case Withdrawn withdrawn:
                owed.Tasks.Remove(withdrawn.Task);
                break;
            case PauseSet pause:
                owed.IsPaused = pause.Paused;
                break;
            case Tick:
                byActor.Values.Where(worker => !worker.InSeed && ++worker.Unanswered > MostUnanswered).ToList().ForEach(worker => SetSilence(worker, true));
                break;
        }
    }

    private List<Enrolment> At(Address node) => [.. byActor.Values.Where(worker => worker.Actor.Path.Address == node)];

    private void Enrol(AskForWork offer)
    {
        // A namesake that has fallen silent is this worker before its restart.
        if (owed.Workers.GetValueOrDefault(offer.Name) is { IsSilent: true } earlier)
        {
            Lose(earlier);
        }

        string name = offer.Name;
        for (int n = 2; owed.Workers.ContainsKey(name); n++)
        {
            name = $"{offer.Name}-{n}";
        }

        Enrolment worker = byActor[Sender] = owed.Workers[name] = new(Sender, offer with { Name = name });
        Apply(new Joined(worker.Offer, worker.InSeed));
    }

    private void Hear(Enrolment worker, IMessage report)
    {
        worker.Unanswered = 0;
        SetSilence(worker, false);
        if (report is Failed { Fault: Fault.Disk } full && worker.InSeed)
        {
            // The seed's own worker spills into the job's output folder, so the worker is not at fault, and other jobs go on.
            TaskPool? job = owed.Tickets.GetValueOrDefault(full.Attempt).Job;
            job?.Fail(job.Depot.Output.Full());
        }
        else if (report is Finished finished && owed.Tickets.TryGetValue(finished.Attempt, out var held) && held.Ticket.Result is null)
        {
            Apply(new Heard(worker.Name, new Failed(finished.Attempt, Fault.Unknown, "The result never arrived.")));
        }
        else if (report is not AskForWork)
        {
            Apply(new Heard(worker.Name, report));
        }
    }

    private void SetSilence(Enrolment worker, bool isSilent)
    {
        if (worker.IsSilent != isSilent && byActor.ContainsKey(worker.Actor))
        {
            worker.IsSilent = isSilent;
            Apply(new SilenceSet(worker.Name, isSilent));
        }
    }

    private void Lose(Enrolment worker)
    {
        Apply(new Lost(worker.Name));
        Forget(worker);
    }

    private void Apply(SchedulerEvent happened)
    {
        // Queued behind whatever is waiting, so that a burst of events is published once.
        if (!isPublishing)
        {
            isPublishing = true;
            Self.Tell(new Publish());
        }

        foreach (SchedulerCommand command in scheduler.Handle(happened, DateTimeOffset.UtcNow))
        {
            switch (command)
            {
                case Give give:
                    TaskPool job = owed.Tasks[give.Task].Job;
                    (Ticket ticket, IActorRef holder) = (dispatch.Tickets.Issue(give.Work, job.Depot), owed.Workers[give.Worker].Actor);
                    owed.Tickets[owed.LastAttempt = give.Attempt] = (ticket, holder, job);
                    holder.Tell(new Assign(give.Attempt, ticket.Id));
                    break;
                case Discard discard:
                    Delete(discard.Attempt);
                    break;
                case Send send:
                    owed.Workers[send.Worker].Actor.Tell(send.Message);
                    if (send.Message is Dismiss)
                    {
                        Forget(owed.Workers[send.Worker]);
                    }

                    break;
                case Conclude end:
                    log.Info("Task {0}: {1}", end.Task, string.Join("; ", end.Story));
                    var outcome = new TaskOutcome([.. end.Accepted.Select(attempt => owed.Tickets[attempt].Ticket.Result!)], end.Failures, end.Cause);
                    owed.Tasks[end.Task].Job.Results.Post(new ResultsActor.Commit(end.Task, outcome, [.. end.Accepted.SelectMany(Close)]));
                    owed.Tasks.Remove(end.Task);
                    break;
                case Announce news:
                    announce(news.Text);
                    break;
            }
        }
    }

    private void Delete(long attempt)
    {
        if ((owed.Tickets[attempt].Job, Close(attempt)) is (TaskPool job, [_, ..] files))
        {
            job.Results.Post(new ResultsActor.Delete(files));
        }
    }

    private StagedFile[] Close(long attempt)
    {
        owed.Tickets.Remove(attempt, out var held);
        return dispatch.Tickets.Close(held.Ticket);
    }

    private void Forget(Enrolment worker)
    {
        owed.Workers.Remove(worker.Name);
        byActor.Remove(worker.Actor);
        Context.System.EventStream.Publish(new NodeDismissed(worker.Actor.Path.Address));
    }

    private sealed record Publish;
}

/// <summary>Dismisses the workers, and is then answered.</summary>
internal sealed record DismissAll;
