using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The workers, as the job's flow sees them: it hands in tasks and never learns where or how often they ran.</summary>
internal interface ITaskPool
{
    /// <summary>The compute threads of all workers now, for deciding how many tasks to keep in flight.</summary>
    int Slots { get; }

    /// <summary>
    /// Completes once the task's outputs are durable under their final names. Throws only if the job
    /// cannot go on, as when the disk is full, or on cancellation.
    /// </summary>
    Task<TaskOutcome> RunAsync(Work work, CancellationToken cancellation);
}

/// <summary>The same, with the way to the results actor.</summary>
internal interface IJobPool : ITaskPool
{
    /// <summary>What the job's tasks read. A task is handed out once its frames are at hand.</summary>
    Archives Archives { get; }

    /// <summary>Also has the outcome recorded in the ledger, before it completes.</summary>
    Task<TaskOutcome> RunAsync(Work work, Entry? entry, CancellationToken cancellation);

    void Tell(ResultsActor.Errand errand);

    /// <summary>Completes when the errand is done.</summary>
    Task AskAsync(ResultsActor.Errand errand);
}

/// <param name="Results">One result; or several, in frame order, if the task was narrowed to single frames; or none.</param>
/// <param name="Failures">The subjects that failed every try.</param>
/// <param name="Cause">Why the task or a part of it failed, if it did.</param>
internal sealed record TaskOutcome(ImmutableArray<WorkResult> Results, ImmutableArray<FrameFailure> Failures, string? Cause);

internal sealed record FrameFailure(long FrameId, string Cause);
