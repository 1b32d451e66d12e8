using Evenlight.Hosting;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Jobs;

/// <summary>One job on an <see cref="ActorNode"/>: a fleet's, or else one that ends with it. Dispose it before unlocking the output folder.</summary>
internal sealed class JobNode(ActorNode node, JobFolders folders, bool endsNode) : IAsyncDisposable
{
    public JobNode(JobFolders folders, ComputeLimits limits, RunTask run, Action<string> announce)
        : this(new(limits, run, announce), folders, endsNode: true)
    {
    }

    public TaskPool Pool { get; } = new(node.Dispatch, folders);

    /// <summary>Starts them if need be.</summary>
    public Task<ActorHost> Actors => node.Actors;

    public IWorkerControl Workers => node.Dispatch;

    /// <summary>On a node of its own that other workers can join.</summary>
    public static async Task<JobNode> OpenAsync(JobFolders folders, ComputeLimits limits, RunTask run, Action<string> announce, Gateway gateway)
    {
        ActorNode node = await ActorNode.OpenAsync(limits, run, announce, gateway);
        try
        {
            return new(node, folders, endsNode: true);
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Pool.DisposeAsync();
        node.Forget(Pool.Depot.Job);
        if (endsNode)
        {
            await node.DisposeAsync();

            // The compute threads may have spilled until now.
            Pool.Depot.Output.RemoveTemporaries();
        }
    }
}
