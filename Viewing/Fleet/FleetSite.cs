using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Evenlight.Seed;
using Microsoft.AspNetCore.Http;

namespace Evenlight.Viewing;

/// <summary>A running fleet, as its dashboard sees it. Safe to call from any thread.</summary>
internal interface IFleet
{
    IWorkerControl Workers { get; }

    JsonObject Status();

    /// <summary>Null if there is no camera of that name. Its job is present while it runs.</summary>
    (string Folder, string Archive, LiveJob? Job)? Find(string camera);
}

/// <summary>The routes of a fleet: its own under <c>/api</c>, and those of each camera's job under <c>/cameras/NAME</c>.</summary>
internal sealed class FleetSite(IFleet fleet, CancellationToken stopping) : ISite
{
    private readonly ConcurrentDictionary<(string Folder, string Archive), DashboardApi> cameras = [];

    public JsonObject Status() => fleet.Status();

    public Page? PageAt(string[] route) => route switch
    {
        [] => Page.OfFleet,
        ["cameras", _] => Page.OfJob,
        _ => null,
    };

    public Task HandleAsync(HttpContext context, string[] route)
    {
        if (route is ["cameras", string name, .. string[] rest])
        {
            (string folder, string archive, _) = fleet.Find(name) ?? throw RefusalException.NotFound("camera");
            return cameras.GetOrAdd((folder, archive), _ => new(folder, archive, () => fleet.Find(name)?.Job, isBesideWork: true, stopping)).HandleAsync(context, rest);
        }

        bool isControl = DashboardApi.CheckMethod(context, route);
        switch (route)
        {
            case ["api", "events"]:
                return EventStream.SendAsync(context, _ => [("status", Task.FromResult(Status().ToJsonString()))], stopping);
            case ["api", "status"]:
            case ["api", string control] when isControl && DashboardApi.Steer(fleet.Workers, control, context.Request.Query):
                return DashboardApi.WriteAsync(context.Response, Status().ToJsonString());
            default:
                throw RefusalException.NotFound("route");
        }
    }

    public void Dispose() => cameras.Values.ToList().ForEach(camera => camera.Dispose());
}
