using System.Globalization;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Seed;
using Microsoft.AspNetCore.Http;
using static Evenlight.Viewing.RefusalException;

namespace Evenlight.Viewing;

/// <summary>One job's routes, under <c>/api</c>.</summary>
/// <param name="live">Gives null while the folder is only browsed.</param>
/// <param name="isBesideWork">Whether the process runs jobs, whose cores a measurement must leave to them.</param>
internal sealed class DashboardApi(string folder, string archive, Func<LiveJob?> live, bool isBesideWork, CancellationToken stopping) : ISite
{
    private const int UsualPage = 100;
    private const int LargestPage = 1000;
    private const int LongestPreviewSide = 4096;

    private readonly JobAccount account = new(folder, TimeProvider.System);
    private readonly FramePictures pictures = new(folder, archive);
    private readonly RegionRoutes regions = new(folder, archive, isBesideWork ? Cores.One : Cores.All);

    /// <summary>Ledger and picture work is done one at a time, so that pages never take up the threads that carry heartbeats.</summary>
    private readonly SemaphoreSlim turn = new(1);
    private Concealment? concealment;

    public static Task WriteAsync(HttpResponse response, string json)
    {
        response.ContentType = "application/json; charset=utf-8";
        return response.WriteAsync(json);
    }

    public static Func<CancellationToken, ISite> Of(string folder, string archive, LiveJob? live) => stopping => new DashboardApi(folder, archive, () => live, live is not null, stopping);

    /// <summary>Refuses a request with the wrong method, and says whether it is one that steers.</summary>
    public static bool CheckMethod(HttpContext context, string[] route)
    {
        bool isControl = route is ["api", "pause" or "resume" or "retry" or "drain"];
        string method = route is not ["api", ..] ? throw NotFound("route") : isControl ? HttpMethods.Post : HttpMethods.Get;
        if (context.Request.Method != method)
        {
            context.Response.Headers.Allow = method;
            throw new RefusalException(StatusCodes.Status405MethodNotAllowed, $"Use {method} here.");
        }

        return isControl;
    }

    /// <summary>False if the control is not one of the workers'.</summary>
    public static bool Steer(IWorkerControl workers, string control, IQueryCollection query)
    {
        switch (control)
        {
            case "pause":
                workers.Pause();
                return true;
            case "resume":
                workers.Resume();
                return true;
            default:
                return control == "drain" && (workers.Drain(query["worker"].ToString()) ? true : throw NotFound("worker"));
        }
    }

    public JsonObject Status() => live()?.Status() ?? JobStatus.OfFolder(folder);

    public Page? PageAt(string[] route) => route is [] ? Page.OfJob : null;

    public async Task HandleAsync(HttpContext context, string[] route)
    {
        (IQueryCollection query, bool isControl) = (context.Request.Query, CheckMethod(context, route));
        await (route[1..] switch
        {
            [string control] when isControl => WriteAsync(context.Response, Control(control, query).ToJsonString()),
            ["status"] => WriteAsync(context.Response, Status().ToJsonString()),
            ["activity"] => WriteAsync(context.Response, Live().Activity().ToJsonString()),
            ["events"] => EventStream.SendAsync(context, isLast => Events(context, query["include"].ToString().Split(','), isLast), stopping),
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

    private static long FrameId(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out long id) ? id : throw NotFound("frame");

    private LiveJob Live() => live() ?? throw new RefusalException(StatusCodes.Status409Conflict, "This server only shows a folder; it runs no job.");

    private JsonObject Control(string control, IQueryCollection query)
    {
        LiveJob job = Live();
        int? retried = Steer(job.Workers, control, query) ? null : job.Job.RetryFailed();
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

    private IEnumerable<(string Name, Task<string> Json)> Events(HttpContext context, string[] included, bool isLast)
    {
        yield return ("status", Task.FromResult(Status().ToJsonString()));
        if (live() is { } job && included.Contains("activity"))
        {
            yield return ("activity", Task.FromResult(job.Activity().ToJsonString()));
        }

        if (included.Contains("overview"))
        {
            yield return ("overview", InTurnAsync(context, () => account.Overview(fresh: isLast)));
        }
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
