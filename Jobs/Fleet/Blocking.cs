namespace Evenlight.Jobs;

internal static class Blocking
{
    /// <summary>On a thread of its own, since a slow disk must not hold up the thread pool, which carries a cluster's heartbeats.</summary>
    public static Task<T> RunAsync<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously, TaskScheduler.Default);
}
