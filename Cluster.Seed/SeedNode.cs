using Akka.Actor;
using Akka.Hosting;
using Evenlight.Hosting;

namespace Evenlight.Seed;

/// <summary>The seed's half of a process: the task pool, the depot, and the actors between them.</summary>
internal sealed class SeedNode : IDisposable
{
    private readonly Action<string> announce;

    /// <param name="isOpen">Whether other workers can join.</param>
    public SeedNode(JobFolders folders, int ownThreads, bool isOpen, Action<string> announce)
    {
        this.announce = announce;
        Pool = new(ownThreads, isOpen);
        Depot = new(folders, Pool.Fail);
        Depot.Output.Prepare();
    }

    public TaskPool Pool { get; }

    public Depot Depot { get; }

    /// <summary>Dismisses the workers, and waits for the batch that is being committed.</summary>
    public static Task EndJobAsync(ActorHost host) => host.Actors.Get<SchedulerActor>().Ask(new EndJob());

    public void AddActors(AkkaConfigurationBuilder akka) => akka.WithActors((system, registry) =>
    {
        IActorRef results = system.ActorOf(Props.Create<ResultsActor>(Depot.Output, Pool).WithDispatcher(ActorHost.DiskDispatcher), "results");
        IActorRef scheduler = system.ActorOf(Props.Create<SchedulerActor>(Pool, Depot, results, announce), "scheduler");
        registry.Register<SchedulerActor>(scheduler);
        Pool.Attach(scheduler);
    });

    public void Dispose()
    {
        Pool.Fail(new OperationCanceledException());
        Depot.Dispose();
    }
}
