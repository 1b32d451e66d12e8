using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The workers, as someone watching the job sees and steers them. Safe to call from any thread.</summary>
internal interface IWorkerControl
{
    WorkersSnapshot Snapshot();

    /// <summary>Gives out no more tasks; those running finish.</summary>
    void Pause();

    void Resume();

    /// <summary>Lets a worker finish its tasks and leave. False if there is none of that name.</summary>
    bool Drain(string worker);
}

/// <param name="Timeline">The running tasks and a bounded number of the latest finished ones.</param>
internal sealed record WorkersSnapshot(bool Paused, int QueuedTasks, ImmutableArray<WorkerStatus> Workers, ImmutableArray<TaskSpan> Timeline)
{
    /// <summary>What a worker joins with. Absent if none can.</summary>
    public string? JoinCommand { get; init; }

    /// <summary>Whether nothing will be done until a worker joins or comes back.</summary>
    public bool WaitsForWorkers => JoinCommand is not null && !Workers.Any(worker => worker.State is "working" or "idle" or "draining");
}

/// <param name="State"><c>working</c>, <c>idle</c>, <c>draining</c>, <c>silent</c>, <c>set-aside</c>, <c>lost</c> or <c>left</c>.</param>
/// <param name="Load">The busy part of its threads' time, from 0 to 1.</param>
internal sealed record WorkerStatus(string Name, string State, int Threads, double Load, long MemoryBytes, long TasksDone, long TasksFailed)
{
    /// <summary>What it has warned of lately, and why its tasks failed.</summary>
    public IReadOnlyList<WorkerWarning> Warnings { get; init; } = [];
}

internal sealed record WorkerWarning(DateTimeOffset Time, string Text);

/// <param name="End">Absent while the task runs.</param>
/// <param name="Failure">The cause, if this try failed.</param>
internal sealed record TaskSpan(long Task, Stage Stage, string Worker, int Frames, DateTimeOffset Start, DateTimeOffset? End, string? Failure);
