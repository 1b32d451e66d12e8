using Evenlight.Hosting;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Cli;

/// <summary>The actors of a job's process: the seed's, and a worker's if it has threads. Dispose it before unlocking the output folder.</summary>
internal sealed class JobNode : IAsyncDisposable
{
    /// <summary>The name of the worker in the seed's process.</summary>
    public const string OwnWorker = "local";

    /// <summary>For the workers' dismissals to leave. A worker that misses its own soon finds the seed gone.</summary>
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromMilliseconds(500);

    private readonly SeedNode seed;
    private readonly Gateway? gateway;
    private readonly Computer? computer;
    private readonly Task<ActorHost> host;

    /// <summary>Returns at once: the actors start in the background, while the job scans.</summary>
    public JobNode(JobFolders folders, ComputeLimits limits, RunTask run, Action<string> announce, Gateway? gateway = null)
    {
        this.gateway = gateway;
        seed = new(folders, limits.Threads, isOpen: gateway is not null, announce);
        computer = limits.Threads > 0 ? new(limits, seed.Depot.Output.ScratchFolder, run) : null;
        host = Task.Run(async () =>
        {
            try
            {
                return await ActorHost.StartAsync(akka =>
                {
                    seed.AddActors(akka);
                    gateway?.AddActors(akka);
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

    /// <summary>Starts a node that other workers can join.</summary>
    public static async Task<JobNode> OpenAsync(JobFolders folders, ComputeLimits limits, RunTask run, Action<string> announce, Gateway gateway)
    {
        var node = new JobNode(folders, limits, run, announce, gateway);
        try
        {
            await gateway.OpenAsync(node.seed.Depot);
            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        Task stopped = Task.CompletedTask;
        await ((Task)host).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (host.IsCompletedSuccessfully)
        {
            await SeedNode.EndJobAsync(host.Result);
            stopped = host.Result.DisposeAsync().AsTask();
        }

        // Without a cluster nothing depends on the actor system's own end, and the process need not wait for it.
        if (gateway is not null)
        {
            await Task.WhenAny(stopped, Task.Delay(LongestFarewell));
            await gateway.DisposeAsync();
        }

        computer?.Dispose();
        seed.Dispose();
    }
}
