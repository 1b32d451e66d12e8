using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>All that a running task sees of the world. Every member may be called from any of its threads.</summary>
internal interface ITaskContext
{
    /// <summary>The worker's compute threads: idle ones help, and the caller always does.</summary>
    Cores Cores { get; }

    /// <summary>Bytes that the task may hold. A task that would like more spills to <see cref="ScratchFolder"/>.</summary>
    long MemoryBudget { get; }

    string ScratchFolder { get; }

    CancellationToken Cancellation { get; }

    /// <summary>The bytes of a frame's file.</summary>
    ReadOnlyMemory<byte> Read(FrameRef frame);

    /// <summary>Lends them for one call, which spares the collector a large array for each frame.</summary>
    T Read<T>(FrameRef frame, Func<ReadOnlyMemory<byte>, T> use) => use(Read(frame));

    ReadOnlyMemory<byte> Read(FileRef file);

    /// <summary>Hands back one of the task's outputs.</summary>
    void Write(string path, ReadOnlySpan<byte> bytes);

    /// <summary>
    /// A value from the worker's bounded cache, made once if it is missing. The key must determine the
    /// value, and nobody may change it. An evicted value is left to the garbage collector.
    /// </summary>
    T Cached<T>(string key, Func<T> make, Func<T, long> bytesOf)
        where T : class;

    /// <summary>Takes a value out of that cache; null if it is not there.</summary>
    T? Uncache<T>(string key)
        where T : class => null;
}
