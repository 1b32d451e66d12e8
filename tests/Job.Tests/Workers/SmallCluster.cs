using System.Collections.Concurrent;
using Evenlight.Hosting;
using Evenlight.Jobs;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Job.Tests;

/// <summary>A real seed that does not compute, and real workers, in this process and over loopback.</summary>
internal sealed class SmallCluster : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly CancellationTokenSource drain = new();
    private readonly List<Task> workers = [];
    private JobNode node = null!;
    private Gateway gateway = null!;

    public TempFolder Folder { get; } = new();

    /// <summary>What the seed and the workers have announced.</summary>
    public ConcurrentQueue<string> News { get; } = [];

    public HostPort Address => gateway.Address;

    public IWorkerControl Workers => node.Workers;

    public static async Task<SmallCluster> StartAsync(Credentials? credentials = null)
    {
        var cluster = new SmallCluster();
        SampleWork.WriteArchive(cluster.Folder["archive"]);
        cluster.Write("out/background", "back");
        cluster.gateway = new(new(new("127.0.0.1", 0), 0, null, credentials, Patience), cluster.News.Enqueue);
        JobFolders folders = new(cluster.Folder["out"], cluster.Folder["archive"]);
        cluster.node = await JobNode.OpenAsync(folders, ComputeLimits.For(0, null), TaskRunner.Run, cluster.News.Enqueue, cluster.gateway);
        return cluster;
    }

    public void Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder[path])!);
        File.WriteAllText(Folder[path], text);
    }

    public Task<TaskOutcome> RunAsync(Messages.Work work) => node.Pool.RunAsync(work, default).WaitAsync(Patience);

    /// <summary>The task completes when the worker has left.</summary>
    public Task AddWorker(RunTask run, int? port = null, Credentials? credentials = null, string? archive = null, string? output = null)
    {
        HostPort join = new("localhost", port ?? Address.Port);
        WorkerOptions options = new("w", join, credentials, ComputeLimits.For(1, null), archive, Folder["cache"], 1 << 24, output);
        workers.Add(Task.Run(() => new WorkerNode(options, run, News.Enqueue).RunAsync(drain.Token)));
        return workers[^1].WaitAsync(Patience);
    }

    public async ValueTask DisposeAsync()
    {
        await drain.CancelAsync();
        await Task.WhenAll(workers).WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await node.DisposeAsync();
        drain.Dispose();
        Folder.Dispose();
    }
}
