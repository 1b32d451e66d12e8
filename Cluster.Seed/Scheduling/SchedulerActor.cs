using Akka.Actor;
using Akka.Event;
using Evenlight.Messages;
using static Evenlight.Seed.SchedulerCommand;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Seed;

/// <summary>Turns messages into the scheduler's events, and carries out its commands.</summary>
internal sealed class SchedulerActor : UntypedActor, IWithTimers
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(500);

    private readonly TaskPool pool;
    private readonly Depot depot;
    private readonly IActorRef results;
    private readonly Action<string> announce;
    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Dictionary<string, IActorRef> workers = [];
    private readonly Dictionary<IActorRef, string> names = [];
    private readonly Dictionary<long, Ticket> tickets = [];

    public SchedulerActor(TaskPool pool, Depot depot, IActorRef results, Action<string> announce) =>
        (this.pool, this.depot, this.results, this.announce) = (pool, depot, results, announce);

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case SchedulerEvent happened:
                Apply(happened);
                break;
            case AskForWork offer when !names.ContainsKey(Sender):
                Enrol(offer);
                break;
            case IMessage report when names.TryGetValue(Sender, out string? worker):
                Hear(worker, report);
                break;
            case NodeLost lost:
                foreach (string worker in names.Where(pair => pair.Key.Path.Address == lost.Address).Select(pair => pair.Value).ToList())
                {
                    Apply(new Lost(worker));
                    Forget(worker);
                }

                break;
            case EndJob:
                workers.Values.ToList().ForEach(worker => worker.Tell(new Dismiss(Drained: false)));
                results.Forward(message);
                Context.Stop(Self);
                break;
        }
    }

    /// <summary>A restart would forget who holds what and leave the job waiting, so a fault here ends the job.</summary>
    protected override void PreRestart(Exception reason, object message) => pool.Fail(reason);

    private void Enrol(AskForWork offer)
    {
        string name = offer.Name;
        for (int n = 2; workers.ContainsKey(name); n++)
        {
            name = $"{offer.Name}-{n}";
        }

        workers[name] = Sender;
        names[Sender] = name;
        Apply(new Joined(offer with { Name = name }, InSeed: Sender.Path.Address.HasLocalScope));
    }

    private void Hear(string worker, IMessage report)
    {
        if (report is Failed { Fault: Fault.Disk } && Sender.Path.Address.HasLocalScope)
        {
            // The seed's own worker spills into the output folder.
            pool.Fail(depot.Output.Full());
        }
        else if (report is Finished finished && tickets.TryGetValue(finished.Attempt, out Ticket? ticket) && ticket.Result is null)
        {
            Apply(new Heard(worker, new Failed(finished.Attempt, Fault.Unknown, "The result never arrived.")));
        }
        else
        {
            Apply(new Heard(worker, report));
        }
    }

    private void Apply(SchedulerEvent happened)
    {
        foreach (SchedulerCommand command in pool.Decide(happened))
        {
            switch (command)
            {
                case Give give:
                    tickets[give.Attempt] = depot.Issue(give.Work);
                    workers[give.Worker].Tell(new Assign(give.Attempt, tickets[give.Attempt].Id));
                    break;
                case Discard discard:
                    results.Tell(new ResultsActor.Delete(Close(discard.Attempt)));
                    break;
                case Send send:
                    workers[send.Worker].Tell(send.Message);
                    if (send.Message is Dismiss)
                    {
                        Forget(send.Worker);
                    }

                    break;
                case Conclude end:
                    log.Info("Task {0}: {1}", end.Task, string.Join("; ", end.Story));
                    var outcome = new TaskOutcome([.. end.Accepted.Select(attempt => tickets[attempt].Result!)], end.Failures, end.Cause);
                    results.Tell(new ResultsActor.Commit(end.Task, outcome, [.. end.Accepted.SelectMany(Close)]));
                    break;
                case Announce news:
                    announce(news.Text);
                    break;
            }
        }
    }

    private StagedFile[] Close(long attempt)
    {
        tickets.Remove(attempt, out Ticket? ticket);
        return depot.Close(ticket!);
    }

    private void Forget(string worker)
    {
        workers.Remove(worker, out IActorRef? actor);
        names.Remove(actor!);
    }
}

/// <summary>The cluster has given up the node at this address.</summary>
internal sealed record NodeLost(Address Address);

/// <summary>Dismisses the workers. Answered once nothing more will be committed.</summary>
internal sealed record EndJob;
