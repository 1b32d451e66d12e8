using Akka.Actor;
using Akka.Hosting;
using Evenlight.Hosting;

namespace Evenlight.Seed;

/// <summary>The seed's half of a process: the task pool, the depot, and the actors between them.</summary>
internal sealed class SeedNode : IDisposable
{
    /// <summary>Where the seed's own worker finds the scheduler.</summary>
    public const string SchedulerPath = "/user/seed/scheduler";

    private readonly Action<string> announce;

    /// <param name="wake">Called when the actors are first needed, and perhaps again.</param>
    public SeedNode(JobFolders folders, int ownThreads, Action<string> announce, Action wake)
    {
        this.announce = announce;
        Pool = new(new(folders), ownThreads, wake);
        Depot = new(folders.Output, Pool.Archives, Pool.Fail);
        Depot.Output.Prepare();
    }

    public TaskPool Pool { get; }

    public Depot Depot { get; }

    /// <summary>Dismisses the workers, and waits for the batch that is being committed.</summary>
    public static Task EndJobAsync(ActorHost host) => host.Actors.Get<SchedulerActor>().Ask(new EndJob());

    public void AddActors(AkkaConfigurationBuilder akka) => akka.WithActors(async (system, registry) =>
    {
        var started = new TaskCompletionSource<(IActorRef, IActorRef)>(TaskCreationOptions.RunContinuationsAsynchronously);
        system.ActorOf(Props.Create<SeedSupervisor>(Pool, Depot, announce, started), "seed");
        (IActorRef scheduler, IActorRef results) = await started.Task;
        registry.Register<SchedulerActor>(scheduler);
        registry.Register<ResultsActor>(results);
        Pool.Attach(scheduler, results);
    });

    public void Dispose()
    {
        Pool.Fail(new OperationCanceledException());
        Depot.Dispose();
        Pool.Archives.Dispose();
    }
}
