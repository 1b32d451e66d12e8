using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Something that the <see cref="Scheduler"/> wants done.</summary>
internal abstract record SchedulerCommand
{
    /// <summary>Open a ticket and assign it. Exactly one <see cref="Discard"/> or <see cref="Conclude"/> closes it.</summary>
    public sealed record Give(string Worker, long Attempt, Work Work, long Task) : SchedulerCommand;

    /// <summary>Close a ticket, and delete whatever was written with it.</summary>
    public sealed record Discard(long Attempt) : SchedulerCommand;

    public sealed record Send(string Worker, IMessage Message) : SchedulerCommand;

    /// <summary>Commit the outputs of the accepted attempts, which are in frame order, and answer the job.</summary>
    public sealed record Conclude(
        long Task, ImmutableArray<long> Accepted, ImmutableArray<FrameFailure> Failures, string? Cause, ImmutableArray<string> Story)
        : SchedulerCommand;

    /// <summary>Tell the user.</summary>
    public sealed record Announce(string Text) : SchedulerCommand;
}
