using System.Collections.Concurrent;
using Evenlight.Imaging;
using Evenlight.Messages;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Seed;

/// <summary>One job's share of a seed: its tasks, its files, its results actor and its failure. Dispose it before unlocking the output folder.</summary>
internal sealed class TaskPool : IJobPool, IAsyncDisposable
{
    private readonly Lock gate = new();
    private readonly Dispatch dispatch;
    private readonly ConcurrentDictionary<long, (TaskCompletionSource<TaskOutcome> Outcome, Entry? Entry)> waiting = [];
    private Exception? failure;
    private bool hasSubmitted;

    public TaskPool(Dispatch dispatch, JobFolders folders)
    {
        (this.dispatch, Archives) = (dispatch, new(folders));
        Results = new(() => dispatch.Supervisor.Post(this));
        Depot = new(new(Guid.NewGuid(), dispatch.NextNumber(), folders.Camera, folders.ArchiveAsNamed), folders.Output, Archives, Fail);
        Depot.Output.Prepare();
        if (dispatch.JoinCommand is not null)
        {
            Depot.Output.Mark(Depot.Job.Id);
        }

        dispatch.Admit(this);
    }

    public Archives Archives { get; }

    public Depot Depot { get; }

    /// <summary>The job's actors start with the first message, so a run with nothing to do has none.</summary>
    public Letterbox Results { get; }

    public int Slots => dispatch.Slots;

    public Task<TaskOutcome> RunAsync(Work work, CancellationToken cancellation) => RunAsync(work, null, cancellation);

    public async Task<TaskOutcome> RunAsync(Work work, Entry? entry, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            await (failure is null ? Archives.FetchAsync(work, cancellation) : Task.CompletedTask);
        }
        catch (SourceException outage)
        {
            Fail(outage);
        }

        var outcome = new TaskCompletionSource<TaskOutcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        long task;
        lock (gate)
        {
            if (failure is not null)
            {
                throw failure;
            }

            (waiting[task = dispatch.NextNumber()], hasSubmitted) = ((outcome, entry), true);
            dispatch.Scheduler.Post(new JobTask(this, new(task, work, Depot.Job.Number)));
        }

        try
        {
            return await outcome.Task.WaitAsync(cancellation);
        }
        catch (OperationCanceledException) when (waiting.TryRemove(task, out _))
        {
            dispatch.Scheduler.Post(new Withdrawn(task));
            throw;
        }
    }

    public void Tell(ResultsActor.Errand errand) => Results.Post(errand);

    public async Task AskAsync(ResultsActor.Errand errand)
    {
        Results.Post(errand);

        // Running actors answer even after a failure; those that could not be started never do.
        if (await Task.WhenAny(errand.Done.Task, dispatch.Failure) != errand.Done.Task && dispatch.Supervisor.Actor is null)
        {
            throw await dispatch.Failure;
        }

        await errand.Done.Task;
    }

    /// <summary>What is to be recorded of a task, unless nobody waits for it any more.</summary>
    public Entry? EntryOf(long task) => waiting.GetValueOrDefault(task).Entry;

    public void Complete(long task, TaskOutcome outcome)
    {
        if (waiting.TryRemove(task, out var waiter))
        {
            waiter.Outcome.TrySetResult(outcome);
        }
    }

    /// <summary>Ends this job and no other: each of its tasks, waiting or yet to come, throws the first such failure.</summary>
    public void Fail(Exception cause)
    {
        lock (gate)
        {
            failure ??= cause;
            foreach (long task in waiting.Keys)
            {
                if (waiting.TryRemove(task, out var waiter))
                {
                    waiter.Outcome.TrySetException(failure);
                    dispatch.Scheduler.Post(new Withdrawn(task));
                }
            }
        }
    }

    /// <summary>Waits for the batch that is being committed.</summary>
    public async ValueTask DisposeAsync()
    {
        Fail(new OperationCanceledException());
        if (hasSubmitted)
        {
            dispatch.Scheduler.Post(new JobEnded(Depot.Job.Number));
        }

        if (Results.IsUsed)
        {
            await AskAsync(new ResultsActor.EndJob()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        dispatch.Release(this);
        Depot.Dispose();
        Archives.Dispose();
    }
}

/// <summary>A task for the scheduler's actor, with the job that is to hear of it.</summary>
internal sealed record JobTask(TaskPool Job, Submitted Task);
