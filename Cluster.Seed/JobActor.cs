using Akka.Actor;
using Evenlight.Hosting;

namespace Evenlight.Seed;

/// <summary>Supervises one job's results actor, and ends with it. A fault that keeps coming back ends this job and no other.</summary>
internal sealed class JobActor(TaskPool pool, Action<string> announce) : UntypedActor
{
    private readonly ResultsActor.Desk desk = new();

    protected override void PreStart() => pool.Results.Attach(
        Context.Watch(Context.ActorOf(Props.Create<ResultsActor>(pool.Depot.Output, pool, desk).WithDispatcher(ActorHost.DiskDispatcher), "results")));

    /// <summary>It hears only of its child's end.</summary>
    protected override void OnReceive(object message) => Context.Stop(Self);

    protected override SupervisorStrategy SupervisorStrategy() => Restarts.Until(
        fault =>
        {
            pool.Fail(fault);
            desk.GivesUp = true;
        },
        announce);
}
