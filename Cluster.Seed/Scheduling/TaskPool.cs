using System.Collections.Concurrent;
using Akka.Actor;
using Evenlight.Imaging;
using Evenlight.Messages;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Seed;

/// <summary>
/// Where the job and the dashboard meet the actors: it turns calls into messages, and answers into completed tasks. It takes calls
/// while the actors are still starting.
/// </summary>
/// <param name="ownThreads">The compute threads of the seed's process.</param>
/// <param name="wake">Called before each message, to start the actors if they are not running.</param>
internal sealed class TaskPool(Archives archives, int ownThreads, Action wake) : IJobPool, IWorkerControl
{
    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<long, (TaskCompletionSource<TaskOutcome> Outcome, Entry? Entry)> waiting = [];
    private readonly List<object> early = [];
    private readonly TaskCompletionSource failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private (IActorRef Scheduler, IActorRef Results)? actors;
    private long lastTask;
    private volatile WorkersSnapshot published = new(false, 0, [], []);
    private volatile int slots;
    private volatile bool paused;

    /// <inheritdoc cref="WorkersSnapshot.JoinCommand"/>
    public string? JoinCommand { get; set; }

    public Archives Archives => archives;

    public int Slots => Math.Max(slots, Math.Max(ownThreads, 1));

    public Task<TaskOutcome> RunAsync(Work work, CancellationToken cancellation) => RunAsync(work, null, cancellation);

    public async Task<TaskOutcome> RunAsync(Work work, Entry? entry, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            await archives.FetchAsync(work, cancellation);
        }
        catch (SourceException outage)
        {
            Fail(outage);
        }

        var outcome = new TaskCompletionSource<TaskOutcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        long task;
        lock (gate)
        {
            if (failed.Task.Exception?.InnerException is { } failure)
            {
                throw failure;
            }

            waiting[task = ++lastTask] = (outcome, entry);
            Post(new Submitted(task, work));
        }

        try
        {
            return await outcome.Task.WaitAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            waiting.TryRemove(task, out _);
            Post(new Withdrawn(task));
            throw;
        }
    }

    public void Tell(ResultsActor.Errand errand) => Post(errand);

    public async Task AskAsync(ResultsActor.Errand errand)
    {
        Post(errand);

        // Running actors answer even after a failure; those that could not be started never do.
        await Task.WhenAny(errand.Done.Task, failed.Task);
        await (actors is null ? failed.Task : errand.Done.Task);
    }

    public WorkersSnapshot Snapshot() =>
        published with { Paused = paused, JoinCommand = ownThreads > 0 && published.Workers.IsEmpty ? null : JoinCommand };

    public void Pause() => SetPaused(true);

    public void Resume() => SetPaused(false);

    public bool Drain(string worker)
    {
        // Where nobody can take over, draining would leave the job waiting for ever.
        bool drains = JoinCommand is not null && published.Workers.Any(status => status.Name == worker && status.State is not ("lost" or "left"));
        if (drains)
        {
            Post(new Heard(worker, new AskToLeave()));
        }

        return drains;
    }

    public void Attach(IActorRef scheduler, IActorRef results)
    {
        lock (gate)
        {
            actors = (scheduler, results);
            early.ForEach(Post);
            early.Clear();
        }
    }

    public void Publish(WorkersSnapshot snapshot, int workerSlots) => (published, slots) = (snapshot, workerSlots);

    /// <summary>What is to be recorded of a task, unless nobody waits for it any more.</summary>
    public Entry? EntryOf(long task) => waiting.GetValueOrDefault(task).Entry;

    public void Complete(long task, TaskOutcome outcome)
    {
        if (waiting.TryRemove(task, out var waiter))
        {
            waiter.Outcome.TrySetResult(outcome);
        }
    }

    /// <summary>Ends the job: every task, waiting or yet to come, throws the first such failure.</summary>
    public void Fail(Exception cause)
    {
        lock (gate)
        {
            failed.TrySetException(cause);
            foreach ((long task, (TaskCompletionSource<TaskOutcome> outcome, _)) in waiting)
            {
                outcome.TrySetException(failed.Task.Exception!.InnerException!);
                Post(new Withdrawn(task));
            }

            waiting.Clear();
        }
    }

    private void SetPaused(bool pause)
    {
        lock (gate)
        {
            paused = pause;
            Post(new PauseSet(pause));
        }
    }

    private void Post(object message)
    {
        lock (gate)
        {
            if (actors is var (scheduler, results))
            {
                (message is ResultsActor.Errand ? results : scheduler).Tell(message, ActorRefs.NoSender);
            }
            else
            {
                early.Add(message);
                wake();
            }
        }
    }
}
