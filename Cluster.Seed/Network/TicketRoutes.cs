using System.Buffers;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Imaging;
using Evenlight.Messages;
using MemoryPack;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Evenlight.Seed;

/// <summary>A <see cref="Ticket"/> over HTTP. No route takes a path, and none answers without a ticket that is out.</summary>
internal sealed class TicketRoutes(TicketOffice tickets)
{
    /// <summary>The 16-bit reflectance of the largest frame fits.</summary>
    private const int LargestUpload = 1 << 30;

    /// <summary>Pool threads that may wait for the disk at once. The pool gets as many more, so that heartbeats never queue.</summary>
    private const int DiskThreads = 8;

    private static readonly SemaphoreSlim Disk = new(DiskThreads);

    public void Map(IEndpointRouteBuilder routes)
    {
        ThreadPool.GetMinThreads(out int fewest, out int completionThreads);
        ThreadPool.SetMinThreads(Math.Max(fewest, Environment.ProcessorCount + DiskThreads), completionThreads);

        const string Id = "{ticket:guid}", Index = "{index:int}";
        routes.MapGet(DataRoutes.Work(Id), WithTicket((http, ticket) => SendAsync(http, () => MemoryPackSerializer.Serialize(
            new Briefing(ticket.Job, ticket.Work, http.Request.Query.ContainsKey(DataRoutes.WithSums) ? [.. ticket.Work.FramesRead().Select(ticket.Depot.SumOf)] : [])))));
        routes.MapGet(
            DataRoutes.Frame(Id, Index),
            WithFile(work => work.FramesRead(), (http, ticket, frame) => SendFrameAsync(http, ticket.Depot, frame)));
        routes.MapGet(
            DataRoutes.Input(Id, Index),
            WithFile(work => work.Inputs(), (http, ticket, file) => SendAsync(http, () => ticket.Read(file))));
        routes.MapGet(
            DataRoutes.SumOf(DataRoutes.Input(Id, Index)),
            WithFile(work => work.Inputs(), (http, ticket, file) => SendAsync(http, () => ticket.Depot.SumOf(file))));
        routes.MapPut(
            DataRoutes.Output(Id, Index),
            WithFile(work => work.Outputs(), (http, ticket, path) => ReceiveAsync(http, body => OnDiskAsync(() => ticket.Write(path, body.Span)))));
        routes.MapPut(
            DataRoutes.Result(Id),
            WithTicket((http, ticket) => ReceiveAsync(http, body => DeliverAsync(http, ticket, MemoryPackSerializer.Deserialize<Delivery>(body.Span)!))));
    }

    private static async Task DeliverAsync(HttpContext http, Ticket ticket, Delivery delivery)
    {
        bool isWhole = true;
        await OnDiskAsync(() => isWhole = delivery.Staged.All(ticket.Adopt));
        await (isWhole ? ticket.DeliverAsync(delivery.Result) : RefuseAsync(http, Status409Conflict, new("The seed does not see the staged outputs.")));
    }

    private static async Task SendAsync(HttpContext http, Func<ReadOnlyMemory<byte>> read)
    {
        ReadOnlyMemory<byte> body = default;
        try
        {
            await OnDiskAsync(() => body = read());
        }
        catch (InputException unreadable)
        {
            await RefuseAsync(http, Status422UnprocessableEntity, new(unreadable.Message, (unreadable as UnreadableImageException)?.Reason));
            return;
        }

        http.Response.ContentLength = body.Length;
        http.Response.Headers[DataRoutes.ChecksumHeader] = DataRoutes.Checksum(body.Span);
        await http.Response.Body.WriteAsync(body, http.RequestAborted);
    }

    private static async Task ReceiveAsync(HttpContext http, Func<ReadOnlyMemory<byte>, Task> keep)
    {
        if (http.Request.ContentLength is not (<= LargestUpload and long length))
        {
            await RefuseAsync(http, Status413PayloadTooLarge, new($"An upload must state its length, of at most {LargestUpload >> 20} MB."));
            return;
        }

        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LargestUpload;
        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)length);
        try
        {
            Memory<byte> body = buffer.AsMemory(0, (int)length);
            await http.Request.Body.ReadExactlyAsync(body, http.RequestAborted);
            await (DataRoutes.Checksum(body.Span) == http.Request.Headers[DataRoutes.ChecksumHeader]
                ? keep(body)
                : RefuseAsync(http, Status400BadRequest, new("The upload does not match its checksum.")));
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static async Task OnDiskAsync(Action use)
    {
        await Disk.WaitAsync();
        try
        {
            use();
        }
        finally
        {
            Disk.Release();
        }
    }

    private static Task RefuseAsync(HttpContext http, int status, Refusal refusal)
    {
        http.Response.StatusCode = status;
        return http.Response.WriteAsJsonAsync(refusal);
    }

    private static async Task SendFrameAsync(HttpContext http, Depot depot, FrameRef frame)
    {
        FileBytes? file = null;
        await SendAsync(http, () => (file = depot.Read(frame)).Memory);
        file?.Dispose();
    }

    private RequestDelegate WithTicket(Func<HttpContext, Ticket, Task> answer) => http =>
        tickets.Find(Guid.Parse((string)http.GetRouteValue("ticket")!)) is { } ticket
            ? answer(http, ticket)
            : RefuseAsync(http, Status410Gone, new("No task is out with this ticket."));

    private RequestDelegate WithFile<T>(Func<Work, IEnumerable<T>> files, Func<HttpContext, Ticket, T, Task> answer) => WithTicket((http, ticket) =>
        int.TryParse((string?)http.GetRouteValue("index"), out int index) && files(ticket.Work).ElementAtOrDefault(index) is { } file
            ? answer(http, ticket, file)
            : RefuseAsync(http, Status404NotFound, new("The task has no such file.")));
}
