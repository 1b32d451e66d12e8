using Akka.Actor;
using Evenlight.Hosting;

namespace Evenlight.Seed;

/// <summary>Restarts the scheduler's actor or the results actor after a fault. It holds what each needs to go on without loss.</summary>
internal sealed class SeedSupervisor(TaskPool pool, Depot depot, Action<string> announce, TaskCompletionSource<(IActorRef, IActorRef)> started)
    : UntypedActor
{
    /// <summary>A fault that comes back this often will not go away.</summary>
    private const int MostRestarts = 5;

    private static readonly TimeSpan Within = TimeSpan.FromMinutes(1);

    private readonly Queue<DateTimeOffset> faults = [];
    private readonly ResultsActor.Desk desk = new();

    protected override void PreStart()
    {
        IActorRef results = Context.ActorOf(Props.Create<ResultsActor>(depot.Output, pool, desk).WithDispatcher(ActorHost.DiskDispatcher), "results");
        started.SetResult((Context.ActorOf(Props.Create<SchedulerActor>(pool, depot, results, new Commitments(), announce), "scheduler"), results));
    }

    protected override void OnReceive(object message) => Unhandled(message);

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(fault =>
    {
        faults.Enqueue(DateTimeOffset.UtcNow);
        while (DateTimeOffset.UtcNow - faults.Peek() > Within)
        {
            faults.Dequeue();
        }

        if (faults.Count > MostRestarts)
        {
            // The actors live on, to end the job in good order.
            pool.Fail(fault);
            desk.GivesUp = true;
        }
        else
        {
            announce($"Warning: a part of the seed was restarted after a fault, and nothing was lost: {fault.Message}");
        }

        return Directive.Restart;
    });
}
