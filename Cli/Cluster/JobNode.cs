using Akka.Hosting;
using Evenlight.Hosting;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Cli;

/// <summary>The actors of a job's process: the seed's, and a worker's if it has threads. Dispose it before unlocking the output folder.</summary>
internal sealed class JobNode : IAsyncDisposable
{
    /// <summary>The name of the worker in the seed's process.</summary>
    public const string OwnWorker = "local";

    private readonly SeedNode seed;
    private readonly Computer? computer;
    private readonly Task<ActorHost> host;

    /// <summary>Returns at once: the actors start in the background, while the job scans.</summary>
    /// <param name="addCluster">Opens the node to other workers.</param>
    public JobNode(JobFolders folders, ComputeLimits limits, RunTask run, Action<string> announce, Action<AkkaConfigurationBuilder>? addCluster = null)
    {
        seed = new(folders, limits.Threads, isOpen: addCluster is not null, announce);
        computer = limits.Threads > 0 ? new(limits, seed.Depot.Output.ScratchFolder, run) : null;
        host = Task.Run(async () =>
        {
            try
            {
                return await ActorHost.StartAsync(akka =>
                {
                    seed.AddActors(akka);
                    addCluster?.Invoke(akka);
                    if (computer is not null)
                    {
                        new WorkerSession(OwnWorker, "/user/scheduler", computer, seed.Depot.OpenAsync, announce).AddActors(akka);
                    }
                });
            }
            catch (Exception failure)
            {
                seed.Pool.Fail(failure);
                throw;
            }
        });
    }

    public ITaskPool Pool => seed.Pool;

    public IWorkerControl Workers => seed.Pool;

    public async ValueTask DisposeAsync()
    {
        await ((Task)host).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (host.IsCompletedSuccessfully)
        {
            await SeedNode.EndJobAsync(host.Result);

            // Nothing depends on the actor system's own end, so the process need not wait for it.
            _ = host.Result.DisposeAsync().AsTask();
        }

        computer?.Dispose();
        seed.Dispose();
    }
}
