using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>
/// What the seed and a worker tell each other. Akka drops a remote message of more than 128,000 bytes, so these carry
/// only keys: a task and its result, whatever their size, travel as <see cref="ITaskData"/>.
/// </summary>
[MemoryPackable]
[MemoryPackUnion(0, typeof(Assign))]
[MemoryPackUnion(1, typeof(Recall))]
[MemoryPackUnion(2, typeof(RollCall))]
[MemoryPackUnion(3, typeof(SetAside))]
[MemoryPackUnion(4, typeof(Dismiss))]
[MemoryPackUnion(5, typeof(AskForWork))]
[MemoryPackUnion(6, typeof(AskToLeave))]
[MemoryPackUnion(7, typeof(Present))]
[MemoryPackUnion(8, typeof(Started))]
[MemoryPackUnion(9, typeof(Finished))]
[MemoryPackUnion(10, typeof(Failed))]
[MemoryPackUnion(11, typeof(Warned))]
internal partial interface IMessage;

// From the seed to a worker.

/// <summary>Try a task.</summary>
/// <param name="Ticket">Opens the task's data. It is random, so it means nothing to another seed and no other worker knows it.</param>
[MemoryPackable]
internal sealed partial record Assign(long Attempt, Guid Ticket) : IMessage;

/// <summary>The attempt is no longer wanted.</summary>
[MemoryPackable]
internal sealed partial record Recall(long Attempt) : IMessage;

/// <summary>Shows that the seed lives, and asks for <see cref="Present"/>, by which it finds lost messages.</summary>
[MemoryPackable]
internal sealed partial record RollCall(long LastAttempt) : IMessage;

[MemoryPackable]
internal sealed partial record SetAside(string Cause) : IMessage;

/// <summary>The worker has been drained, or else the job is over.</summary>
[MemoryPackable]
internal sealed partial record Dismiss(bool Drained) : IMessage;

// From a worker to the seed.

/// <summary>Pulls up to two tasks for each thread. Every <see cref="Finished"/> or <see cref="Failed"/> pulls one more.</summary>
/// <param name="TaskMemory">Bytes that its running tasks may hold together.</param>
[MemoryPackable]
internal sealed partial record AskForWork(string Name, int Threads, long TaskMemory) : IMessage
{
    /// <summary>More than any machine has, and few enough for the list in <see cref="Present"/> to fit in a message.</summary>
    public const int MostThreads = 1024;
}

[MemoryPackable]
internal sealed partial record AskToLeave : IMessage;

/// <param name="LastAttempt">As in the roll call: any attempt up to this one that is not held has been lost.</param>
/// <param name="Load">The busy part of its threads' time since the last roll call.</param>
[MemoryPackable]
internal sealed partial record Present(long LastAttempt, ImmutableArray<long> Held, double Load, long ProcessMemory) : IMessage;

/// <summary>Something that the worker told its own user, for the dashboard.</summary>
[MemoryPackable]
internal sealed partial record Warned(string Text) : IMessage;

[MemoryPackable]
internal sealed partial record Started(long Attempt) : IMessage;

/// <summary>The outputs and the result have been delivered.</summary>
[MemoryPackable]
internal sealed partial record Finished(long Attempt) : IMessage;

[MemoryPackable]
internal sealed partial record Failed(long Attempt, Fault Fault, string Cause) : IMessage
{
    /// <summary>In characters: enough for any sentence, and far from the size limit.</summary>
    public const int LongestCause = 2000;
}

/// <summary>What a failure can be put down to.</summary>
internal enum Fault
{
    /// <summary>The task or the worker.</summary>
    Unknown,

    /// <summary>A file that the task reads.</summary>
    Input,

    /// <summary>The worker's disk is full.</summary>
    Disk,
}
