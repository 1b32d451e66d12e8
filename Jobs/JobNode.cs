using Evenlight.Hosting;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Jobs;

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
    private readonly Lazy<Task<ActorHost>> host;

    /// <summary>Returns at once: the actors start in the background, when the first task comes or the job is known to have work.</summary>
    public JobNode(JobFolders folders, ComputeLimits limits, RunTask run, Action<string> announce, Gateway? gateway = null)
    {
        this.gateway = gateway;
        seed = new(folders, limits.Threads, announce, Wake);
        computer = limits.Threads > 0 ? new(limits, seed.Depot.Output.ScratchFolder, run) : null;
        host = new(() => Task.Run(async () =>
        {
            try
            {
                return await ActorHost.StartAsync(akka =>
                {
                    seed.AddActors(akka);
                    gateway?.AddActors(akka);
                    if (computer is not null)
                    {
                        new WorkerSession(OwnWorker, SeedNode.SchedulerPath, computer, seed.Depot.OpenAsync, announce).AddActors(akka);
                    }
                });
            }
            catch (Exception failure)
            {
                seed.Pool.Fail(failure);
                throw;
            }
        }));
    }

    public IJobPool Pool => seed.Pool;

    /// <summary>Starts them if need be.</summary>
    public Task<ActorHost> Actors => host.Value;

    public IWorkerControl Workers => seed.Pool;

    /// <summary>Starts a node that other workers can join.</summary>
    public static async Task<JobNode> OpenAsync(JobFolders folders, ComputeLimits limits, RunTask run, Action<string> announce, Gateway gateway)
    {
        var node = new JobNode(folders, limits, run, announce, gateway);
        try
        {
            node.Wake();
            await gateway.OpenAsync(node.seed.Depot);
            node.seed.Pool.JoinCommand = gateway.JoinCommand;
            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts the actors, if they are not running.</summary>
    public void Wake() => _ = host.Value;

    public async ValueTask DisposeAsync()
    {
        Task stopped = Task.CompletedTask;
        if (host.IsValueCreated && await Task.WhenAny(host.Value) is { IsCompletedSuccessfully: true } started)
        {
            await SeedNode.EndJobAsync(started.Result);
            stopped = started.Result.DisposeAsync().AsTask();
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
