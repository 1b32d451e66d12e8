using Evenlight.Hosting;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Jobs;

/// <summary>The actors of a process that runs jobs: the seed's, and a worker's if it has threads.</summary>
internal sealed class ActorNode : IAsyncDisposable
{
    /// <summary>The name of the worker in the seed's process.</summary>
    public const string OwnWorker = "local";

    /// <summary>For the workers' dismissals to leave. A worker that misses its own soon finds the seed gone.</summary>
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromMilliseconds(500);

    private readonly Gateway? gateway;
    private readonly Computer? computer;
    private readonly Lazy<Task<ActorHost>> host;

    /// <summary>Returns at once: the actors start in the background, when the first task comes or the job is known to have work.</summary>
    public ActorNode(ComputeLimits limits, RunTask run, Action<string> announce, Gateway? gateway = null)
    {
        this.gateway = gateway;
        Dispatch = new(limits.Threads, () => _ = Actors);
        computer = limits.Threads > 0 ? new(limits, Path.GetTempPath(), run) : null;
        host = new(() => Task.Run(async () =>
        {
            try
            {
                return await ActorHost.StartAsync(akka =>
                {
                    akka.AddSeed(Dispatch, announce);
                    gateway?.AddActors(akka);
                    if (computer is not null)
                    {
                        new WorkerSession(OwnWorker, SeedNode.SchedulerPath, computer, Dispatch.Tickets.OpenAsync, announce).AddActors(akka);
                    }
                });
            }
            catch (Exception failure)
            {
                Dispatch.Fail(failure);
                throw;
            }
        }));
    }

    public Dispatch Dispatch { get; }

    /// <summary>Starts them if need be.</summary>
    public Task<ActorHost> Actors => host.Value;

    /// <summary>Starts a node that other workers can join.</summary>
    public static async Task<ActorNode> OpenAsync(ComputeLimits limits, RunTask run, Action<string> announce, Gateway gateway)
    {
        var node = new ActorNode(limits, run, announce, gateway);
        try
        {
            _ = node.Actors;
            await gateway.OpenAsync(node.Dispatch.Tickets);
            node.Dispatch.JoinCommand = gateway.JoinCommand;
            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    /// <inheritdoc cref="Computer.Forget"/>
    public void Forget(JobTag job) => computer?.Forget(job);

    public async ValueTask DisposeAsync()
    {
        Task stopped = Task.CompletedTask;
        if (host.IsValueCreated && await Task.WhenAny(host.Value) is { IsCompletedSuccessfully: true } started)
        {
            await SeedNode.DismissWorkersAsync(started.Result);
            stopped = started.Result.DisposeAsync().AsTask();
        }

        // Without a cluster nothing depends on the actor system's own end, and the process need not wait for it.
        if (gateway is not null)
        {
            await Task.WhenAny(stopped, Task.Delay(LongestFarewell));
            await gateway.DisposeAsync();
        }

        computer?.Dispose();
    }
}
