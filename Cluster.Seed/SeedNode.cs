using Akka.Actor;
using Akka.Hosting;
using Evenlight.Hosting;

namespace Evenlight.Seed;

/// <summary>The actors of a seed: one scheduler, and under each <see cref="JobActor"/> a results actor.</summary>
internal static class SeedNode
{
    /// <summary>Where the seed's own worker finds the scheduler.</summary>
    public const string SchedulerPath = "/user/seed/scheduler";

    public static Task DismissWorkersAsync(ActorHost host) => host.Actors.Get<SchedulerActor>().Ask(new DismissAll());

    public static void AddSeed(this AkkaConfigurationBuilder akka, Dispatch dispatch, Action<string> announce) => akka.WithActors(async (system, registry) =>
    {
        var started = new TaskCompletionSource<IActorRef>(TaskCreationOptions.RunContinuationsAsynchronously);
        IActorRef supervisor = system.ActorOf(Props.Create<SeedSupervisor>(dispatch, announce, started), "seed");
        registry.Register<SchedulerActor>(await started.Task);
        dispatch.Supervisor.Attach(supervisor);
        dispatch.Scheduler.Attach(await started.Task);
    });
}
