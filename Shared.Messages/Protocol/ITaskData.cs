using System.Buffers;

namespace Evenlight.Messages;

/// <summary>
/// One attempt's way to its task, inputs and outputs: direct in the seed's process, and over HTTP from any other.
/// It refuses files that the task does not name.
/// </summary>
internal interface ITaskData
{
    Work Work { get; }

    JobTag Job { get; }

    /// <summary>Where the task spills, if not in its worker's folder.</summary>
    string? ScratchFolder => null;

    IMemoryOwner<byte> Read(FrameRef frame);

    byte[] Read(FileRef file);

    void Write(string path, ReadOnlySpan<byte> bytes);

    /// <summary>Completes once the seed has the result and everything written before it.</summary>
    Task DeliverAsync(WorkResult result);
}

/// <summary>Opens the ticket of an <see cref="Assign"/>, and completes once the task's inputs are at hand.</summary>
internal delegate Task<ITaskData> OpenTicket(Guid ticket, CancellationToken cancellation);
