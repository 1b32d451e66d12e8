using System.Threading.Channels;

namespace Evenlight.Seed;

/// <summary>
/// Runs asynchronous code on one thread of its own. The flow then needs no locks, and its long
/// blocking steps cannot starve the thread pool that carries the cluster's heartbeats.
/// </summary>
internal sealed class FlowThread : SynchronizationContext
{
    private readonly Channel<(SendOrPostCallback Step, object? State)> steps =
        Channel.CreateUnbounded<(SendOrPostCallback, object?)>(new() { SingleReader = true, AllowSynchronousContinuations = true });

    /// <summary>Nothing that the flow started runs on after the returned task completes.</summary>
    public static Task<T> RunAsync<T>(Func<Task<T>> flow)
    {
        var finished = new TaskCompletionSource<Task<T>>(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(() => finished.SetResult(new FlowThread().Pump(flow))) { Name = "flow", IsBackground = true }.Start();
        return finished.Task.Unwrap();
    }

    public override void Post(SendOrPostCallback d, object? state) => steps.Writer.TryWrite((d, state));

    private Task<T> Pump<T>(Func<Task<T>> flow)
    {
        // Awaiting here brings the flow's end back to this thread, wherever it happens.
        async Task<T> AwaitFlow() => await flow();

        SetSynchronizationContext(this);
        Task<T> result = AwaitFlow();
        while (!result.IsCompleted)
        {
            (SendOrPostCallback step, object? state) = steps.Reader.ReadAsync().AsTask().GetAwaiter().GetResult();
            step(state);
        }

        return result;
    }
}
