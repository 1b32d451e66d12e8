using Evenlight.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Evenlight.Worker;

/// <summary>Two routes for an orchestrator. They tell nothing of the job, and so need neither TLS nor a token.</summary>
internal static class HealthProbe
{
    public static Task<WebServer> StartAsync(HostPort listen, WorkerNode worker) => WebServer.StartAsync(listen, tls: null, routes =>
    {
        routes.MapGet("/healthz", http => http.Response.WriteAsync("alive\n"));
        routes.MapGet("/readyz", http =>
        {
            bool enrolled = worker.IsEnrolled;
            http.Response.StatusCode = enrolled ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return http.Response.WriteAsync(enrolled ? "joined\n" : "waiting for a seed\n");
        });
    });
}
