namespace Evenlight.Seed;

/// <summary>A bounded set of running tasks. The failure of one surfaces at the next wait.</summary>
/// <param name="limit">Asked anew each time, since workers come and go.</param>
internal sealed class InFlight(Func<int> limit)
{
    private readonly List<Task> running = [];

    /// <summary>Waits for room, then starts the task.</summary>
    public async Task StartAsync(Func<Task> start)
    {
        await UntilFewerThanAsync(limit());
        running.Add(start());
    }

    public Task DrainAsync() => UntilFewerThanAsync(1);

    private async Task UntilFewerThanAsync(int count)
    {
        while (running.Count >= count || running.Exists(task => task.IsCompleted))
        {
            Task finished = await Task.WhenAny(running);
            running.Remove(finished);
            await finished;
        }
    }
}
