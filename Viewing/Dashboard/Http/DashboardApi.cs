using System.Globalization;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Seed;
using Microsoft.AspNetCore.Http;

namespace Evenlight.Viewing;

/// <summary>The routes under <c>/api</c>, for requests that have passed the gate.</summary>
/// <param name="live">Absent when a folder is only browsed.</param>
internal sealed class DashboardApi(string folder, string archive, LiveJob? live, CancellationToken stopping) : IDisposable
{
    private const int UsualPage = 100;
    private const int LargestPage = 1000;
    private const int LongestPreviewSide = 4096;

    private static readonly TimeSpan EventInterval = TimeSpan.FromSeconds(1);

    private readonly JobAccount account = new(folder, TimeProvider.System);
    private readonly FramePictures pictures = new(folder, archive);
    private readonly RegionRoutes regions = new(folder, archive, live is null ? Cores.All : Cores.One);

    /// <summary>Ledger and picture work is done one at a time, so that pages never take up the threads that carry heartbeats.</summary>
    private readonly SemaphoreSlim turn = new(1);
    private Concealment? concealment;

    public static Task WriteAsync(HttpResponse response, string json)
    {
        response.ContentType = "application/json; charset=utf-8";
        return response.WriteAsync(json);
    }

    public JsonObject Status() => live?.Status() ?? JobStatus.OfFolder(folder);

    public async Task HandleAsync(HttpContext context, string[] route)
    {
        IQueryCollection query = context.Request.Query;
        bool isControl = route is ["pause" or "resume" or "retry" or "drain"];
        string method = isControl ? HttpMethods.Post : HttpMethods.Get;
        if (context.Request.Method != method)
        {
            context.Response.Headers.Allow = method;
            throw new RefusalException(StatusCodes.Status405MethodNotAllowed, $"Use {method} here.");
        }

        await (route switch
        {
            [string control] when isControl => WriteAsync(context.Response, Control(control, query).ToJsonString()),
            ["status"] => WriteAsync(context.Response, Status().ToJsonString()),
            ["activity"] => WriteAsync(context.Response, Live().Activity().ToJsonString()),
            ["events"] => StreamEventsAsync(context, query["include"].ToString().Split(',')),
            ["overview"] => WriteAsync(context.Response, await InTurnAsync(context, () => account.Overview())),
            ["calendar"] => AnswerAsync(context, () => account.Calendar(query.Filter())),
            ["trends"] => AnswerAsync(context, () => account.Trends(query.Filter().View ?? 1)),
            ["frames"] => AnswerAsync(context, () =>
                account.Frames(query.Filter(), query.Number("after", 1, long.MaxValue), (int)(query.Number("limit", 1, LargestPage) ?? UsualPage))),
            ["frames", string id] => AnswerAsync(context, () => account.Frame(FrameId(id), query.Filter())),
            ["frames", string id, string kind] => SendPictureAsync(context, FrameId(id), kind),
            ["region", "mask"] => regions.SendMaskAsync(context),
            ["region", "table"] => regions.SendTableAsync(context),
            _ => throw NotFound("route"),
        });
    }

    public void Dispose()
    {
        pictures.Dispose();
        turn.Dispose();
    }

    private static RefusalException NotFound(string what) => new(StatusCodes.Status404NotFound, $"There is no such {what}.");

    private static long FrameId(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out long id) ? id : throw NotFound("frame");

    private LiveJob Live() => live ?? throw new RefusalException(StatusCodes.Status409Conflict, "This server only shows a folder; it runs no job.");

    private JsonObject Control(string control, IQueryCollection query)
    {
        LiveJob job = Live();
        int? retried = null;
        switch (control)
        {
            case "pause":
                job.Workers.Pause();
                break;
            case "resume":
                job.Workers.Resume();
                break;
            case "retry":
                retried = job.Job.RetryFailed();
                break;
            case "drain" when !job.Workers.Drain(query["worker"].ToString()):
                throw NotFound("worker");
        }

        JsonObject status = job.Status();
        if (retried is not null)
        {
            status["retried"] = retried;
        }

        return status;
    }

    private async Task AnswerAsync(HttpContext context, Func<JsonObject?> answer) =>
        await WriteAsync(context.Response, (await InTurnAsync(context, answer) ?? throw NotFound("frame")).ToJsonString());

    private async Task SendPictureAsync(HttpContext context, long id, string kind)
    {
        int? side = (int?)context.Request.Query.Number("size", 1, LongestPreviewSide);
        byte[] picture = await InTurnAsync(context, () =>
        {
            (JsonObject? frame, concealment) = LedgerSnapshot.Read(folder, ledger => (FrameRecord.Find(ledger, id), Concealment.Of(ledger, folder, concealment)));
            return pictures.Read(frame ?? throw NotFound("frame"), kind, side, concealment) ?? throw NotFound("picture, or its file cannot be read");
        });

        // A product is seldom made again, and decoding is the dearest thing that a page can ask for.
        context.Response.Headers.CacheControl = "private, max-age=60";
        context.Response.ContentType = picture is [0x89, (byte)'P', ..] ? "image/png" : "image/jpeg";
        context.Response.ContentLength = picture.Length;
        await context.Response.Body.WriteAsync(picture, context.RequestAborted);
    }

    /// <summary>Sends each part whenever it has changed, and all once more as the server stops, so that a page ends on the final state.</summary>
    private async Task StreamEventsAsync(HttpContext context, string[] included)
    {
        context.Response.ContentType = "text/event-stream";
        Dictionary<string, string> sent = [];
        async Task SendAsync(string name, string json)
        {
            if (sent.GetValueOrDefault(name) != json)
            {
                sent[name] = json;
                await context.Response.WriteAsync($"event: {name}\ndata: {json}\n\n", context.RequestAborted);
            }
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, context.RequestAborted);
        for (bool isLast = false; !isLast && !context.RequestAborted.IsCancellationRequested;)
        {
            isLast = stopping.IsCancellationRequested;
            await SendAsync("status", Status().ToJsonString());
            if (live is not null && included.Contains("activity"))
            {
                await SendAsync("activity", live.Activity().ToJsonString());
            }

            if (included.Contains("overview"))
            {
                await SendAsync("overview", await InTurnAsync(context, () => account.Overview(fresh: isLast)));
            }

            await Task.Delay(EventInterval, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await SendAsync("end", "{}");
    }

    private async Task<T> InTurnAsync<T>(HttpContext context, Func<T> work)
    {
        await turn.WaitAsync(context.RequestAborted);
        try
        {
            return work();
        }
        finally
        {
            turn.Release();
        }
    }
}
