using System.Collections.Immutable;
using System.Text.Json.Nodes;
using Evenlight.Algorithms.Pixels;
using Evenlight.Seed;
using Evenlight.Viewing;
using Evenlight.Worker;

namespace Evenlight.Jobs;

/// <summary>Many cameras on one node, which shares its threads, its memory and its workers among them.</summary>
/// <param name="own">The fleet's own folder within its <c>out</c>, whose lock keeps a second fleet away.</param>
/// <param name="once">Whether each camera has one run only.</param>
internal sealed class Fleet(OutputFolder own, ActorNode node, ComputeLimits limits, bool once, Action<string> announce) : IFleet, IAsyncDisposable
{
    /// <summary>Runs that may begin at once, of each kind: enough for one to fill the gaps of another.</summary>
    private const int Seats = 3;

    /// <summary>A run that lasts longer gives up its seat and goes on, so that a backlog keeps no other camera from beginning.</summary>
    private static readonly TimeSpan LongestSitting = TimeSpan.FromSeconds(15);

    /// <summary>After the last run, the memory that it used is given back when no other has begun for this long.</summary>
    private static readonly TimeSpan Lull = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim forNewFrames = new(Seats), forBacklogs = new(Seats);
    private readonly Lock rosterGate = new();
    private ImmutableDictionary<string, Running> cameras = ImmutableDictionary<string, Running>.Empty;
    private Task retired = Task.CompletedTask;
    private long runsBegun, runsEnded;

    public string Folder { get; } = Path.GetDirectoryName(own.Root)!;

    public ActorNode Node => node;

    public ComputeLimits Limits => limits;

    public IWorkerControl Workers => node.Dispatch;

    public int Size => cameras.Count;

    /// <summary>Completes when every camera has had its one run.</summary>
    public Task Completion => Task.WhenAll(cameras.Values.Select(each => each.Task));

    public void Announce(string sentence) => announce(sentence);

    /// <summary>Starts the cameras that are new, starts those again whose settings have changed, and stops those that are gone. Their folders stay.</summary>
    public void Apply(FleetPlan plan)
    {
        Running[] ended = [.. cameras.Values.ExceptBy(plan.Cameras.Select(camera => camera.Signature), each => each.Camera.Plan.Signature)];
        Array.ForEach(ended, each => each.Stop.Cancel());
        retired = Task.WhenAll([retired, .. ended.Select(each => each.Task)]);
        ImmutableDictionary<string, Running> kept = cameras.RemoveRange(ended.Select(each => each.Camera.Plan.Name)), earlier = cameras;
        var listed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        cameras = kept.AddRange([.. plan.Cameras.Where(camera => !kept.ContainsKey(camera.Name)).Select(camera =>
        {
            // Its forerunner must let go of the folder first.
            (var fresh, var stop, Task before) = (new Camera(camera, this), new CancellationTokenSource(), earlier.GetValueOrDefault(camera.Name)?.Task ?? Task.CompletedTask);
            return KeyValuePair.Create(camera.Name, new Running(fresh, stop, RunAsync(fresh, Task.WhenAll(before, listed.Task), stop.Token)));
        })]);
        WriteRoster();
        listed.SetResult();
    }

    public JsonObject Status() => Status(isWatching: true);

    public JsonObject Status(bool isWatching) => FleetStatus.Of([.. cameras.Values.Select(each => each.Camera.Report())], isWatching ? Workers.Snapshot() : null, isWatching);

    public (string Folder, string Archive, LiveJob? Job)? Find(string camera) =>
        cameras.GetValueOrDefault(camera)?.Camera is { } found ? (found.Plan.Folder, found.Plan.Archive, found.Job) : null;

    public void WriteRoster()
    {
        lock (rosterGate)
        {
            try
            {
                FleetStatus.WriteRoster(own, cameras.Values.Select(each => each.Camera.Report()).OrderBy(camera => camera.Name, StringComparer.Ordinal));
            }
            catch (IOException failure)
            {
                announce($"Warning: {failure.Message}");
            }
        }
    }

    /// <param name="isCurrent">Whether the camera was up to date before this change, so that it has little to do.</param>
    public async Task<T> InTurnAsync<T>(bool isCurrent, Func<Task<T>> run, CancellationToken cancellation)
    {
        SemaphoreSlim seats = isCurrent ? forNewFrames : forBacklogs;
        await seats.WaitAsync(cancellation);
        Interlocked.Increment(ref runsBegun);
        Task<T> running = Task.Run(run, CancellationToken.None);
        await ((Task)running).WaitAsync(LongestSitting, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        seats.Release();
        try
        {
            return await running;
        }
        finally
        {
            _ = TidyAsync(Interlocked.Increment(ref runsEnded));
        }
    }

    public async ValueTask DisposeAsync()
    {
        cameras.Values.ToList().ForEach(each => each.Stop.Cancel());
        await Task.WhenAll(retired, Completion);
    }

    private async Task RunAsync(Camera camera, Task before, CancellationToken stop)
    {
        await before;
        try
        {
            await camera.RunAsync(once, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // What is done is kept.
        }
    }

    private async Task TidyAsync(long ended)
    {
        await Task.Delay(Lull);
        if (Interlocked.Read(ref runsBegun) == ended)
        {
            BufferPool.GiveUp();
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private sealed record Running(Camera Camera, CancellationTokenSource Stop, Task Task);
}
