using System.Collections.Concurrent;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The job's files as workers get at them: only with the ticket of a task that is out.</summary>
/// <param name="endJob">Called when the output folder cannot be written, or a source has failed.</param>
internal sealed class Depot(string output, Archives archives, Action<Exception> endJob) : IDisposable
{
    private readonly ConcurrentDictionary<Guid, Ticket> tickets = [];
    private readonly ConcurrentDictionary<FileRef, byte[]> sums = [];

    public OutputStore Output { get; } = new(output);

    public Ticket Issue(Work work)
    {
        var ticket = new Ticket(work, this);
        tickets[ticket.Id] = ticket;
        return ticket;
    }

    public Ticket? Find(Guid id) => tickets.GetValueOrDefault(id);

    /// <summary>The <see cref="OpenTicket"/> of the seed's own worker.</summary>
    public Task<ITaskData> OpenAsync(Guid id, CancellationToken cancellation) =>
        Find(id) is { } ticket && !cancellation.IsCancellationRequested ? Task.FromResult<ITaskData>(ticket) : throw new OperationCanceledException();

    /// <summary>Returns what was written with the ticket. Nothing more can be.</summary>
    public StagedFile[] Close(Ticket ticket)
    {
        tickets.TryRemove(ticket.Id, out _);
        return ticket.Close();
    }

    public byte[] Read(FrameRef frame)
    {
        try
        {
            return archives[frame].Read(frame.Source, frame.Version);
        }
        catch (SourceException outage)
        {
            endJob(outage);
            throw;
        }
    }

    /// <inheritdoc cref="ISource.Borrow"/>
    public ArraySegment<byte>? Borrow(FrameRef frame) => archives[frame].Borrow(frame.Source);

    public byte[] Read(FileRef file) => Reading(file, Output.Read);

    /// <summary>Every worker asks for the same few, so they are remembered.</summary>
    public byte[] SumOf(FileRef file)
    {
        const int MostRemembered = 4096;
        if (sums.Count > MostRemembered)
        {
            sums.Clear();
        }

        return sums.GetOrAdd(file, _ => Reading(file, Output.Checksum));
    }

    public StagedFile Stage(string path, ReadOnlySpan<byte> bytes)
    {
        try
        {
            return Output.Stage(path, bytes);
        }
        catch (IOException failure)
        {
            endJob(failure);
            throw;
        }
    }

    public void Dispose()
    {
        Array.ForEach([.. tickets.Values], ticket => Close(ticket));
        Output.RemoveTemporaries();
    }

    private static byte[] Reading(FileRef file, Func<string, byte[]> read)
    {
        try
        {
            return read(file.Path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {file.Path}: {failure.Message}", failure);
        }
    }
}
