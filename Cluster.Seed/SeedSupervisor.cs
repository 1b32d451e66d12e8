using Akka.Actor;

namespace Evenlight.Seed;

/// <summary>Starts the actors of each job, and restarts the scheduler's after a fault. It holds what that one needs to go on without loss.</summary>
internal sealed class SeedSupervisor(Dispatch dispatch, Action<string> announce, TaskCompletionSource<IActorRef> started) : UntypedActor
{
    protected override void PreStart() => started.SetResult(Context.ActorOf(Props.Create<SchedulerActor>(dispatch, new Commitments(), announce), "scheduler"));

    protected override void OnReceive(object message) => Context.ActorOf(Props.Create<JobActor>((TaskPool)message, announce));

    protected override SupervisorStrategy SupervisorStrategy() => Restarts.Until(dispatch.Fail, announce);
}
