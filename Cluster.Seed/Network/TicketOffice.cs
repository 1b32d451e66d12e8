using System.Collections.Concurrent;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The tickets that are out, of all jobs.</summary>
internal sealed class TicketOffice
{
    private readonly ConcurrentDictionary<Guid, Ticket> tickets = [];

    public Ticket Issue(Work work, Depot depot)
    {
        var ticket = new Ticket(work, depot);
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
}
