using System.Collections.Concurrent;
using Akka.Actor;
using Evenlight.Messages;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Seed;

/// <summary>Where the job and the dashboard meet the actors. It takes tasks while those are still starting.</summary>
/// <param name="ownThreads">The compute threads of the seed's process.</param>
/// <param name="isOpen">Whether other workers can join.</param>
internal sealed class TaskPool(int ownThreads, bool isOpen) : ITaskPool, IWorkerControl
{
    private readonly Lock gate = new();
    private readonly Scheduler scheduler = new();
    private readonly ConcurrentDictionary<long, TaskCompletionSource<TaskOutcome>> waiting = [];
    private readonly List<SchedulerEvent> early = [];
    private IActorRef? actor;
    private Exception? failure;
    private long lastTask;
    private volatile bool paused;

    public int Slots
    {
        get
        {
            lock (gate)
            {
                return Math.Max(scheduler.Slots, Math.Max(ownThreads, 1));
            }
        }
    }

    public async Task<TaskOutcome> RunAsync(Work work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var outcome = new TaskCompletionSource<TaskOutcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        long task;
        lock (gate)
        {
            if (failure is not null)
            {
                throw failure;
            }

            task = ++lastTask;
            waiting[task] = outcome;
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

    public WorkersSnapshot Snapshot()
    {
        lock (gate)
        {
            return scheduler.Snapshot() with { Paused = paused };
        }
    }

    public void Pause() => SetPaused(true);

    public void Resume() => SetPaused(false);

    public bool Drain(string worker)
    {
        // Where nobody can take over, draining would leave the job waiting for ever.
        bool drains = isOpen && Snapshot().Workers.Any(status => status.Name == worker && status.State is not ("lost" or "left"));
        if (drains)
        {
            Post(new Heard(worker, new AskToLeave()));
        }

        return drains;
    }

    public void Attach(IActorRef schedulerActor)
    {
        lock (gate)
        {
            actor = schedulerActor;
            early.ForEach(Post);
            early.Clear();
        }
    }

    /// <summary>For the scheduler's actor alone. The lock lets others take a snapshot without waiting for its mailbox.</summary>
    public List<SchedulerCommand> Decide(SchedulerEvent happened)
    {
        lock (gate)
        {
            return scheduler.Handle(happened, DateTimeOffset.UtcNow);
        }
    }

    public void Complete(long task, TaskOutcome outcome)
    {
        if (waiting.TryRemove(task, out TaskCompletionSource<TaskOutcome>? waiter))
        {
            waiter.TrySetResult(outcome);
        }
    }

    /// <summary>Ends the job: every task, waiting or yet to come, throws the first such failure.</summary>
    public void Fail(Exception cause)
    {
        lock (gate)
        {
            failure ??= cause;
            foreach ((long task, TaskCompletionSource<TaskOutcome> waiter) in waiting)
            {
                waiter.TrySetException(failure);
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

    private void Post(SchedulerEvent happened)
    {
        lock (gate)
        {
            if (actor is null)
            {
                early.Add(happened);
            }
            else
            {
                actor.Tell(happened, ActorRefs.NoSender);
            }
        }
    }
}
