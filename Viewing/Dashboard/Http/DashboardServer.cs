using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Data.Sqlite;

namespace Evenlight.Viewing;

/// <summary>Serves the page, the API, the probes and the metrics of one output folder, or of a fleet.</summary>
internal sealed class DashboardServer : IAsyncDisposable
{
    private const int TokenBytes = 24;

    /// <summary>Time for open pages to get the final state; a stalled one must not hold the process.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource stopping = new();
    private readonly DashboardGate gate;
    private readonly ISite site;
    private readonly Lazy<JobMetrics> metrics;
    private WebServer? server;

    private DashboardServer(Func<CancellationToken, ISite> open, DashboardGate gate)
    {
        this.gate = gate;
        site = open(stopping.Token);
        metrics = new(() => new JobMetrics(site.Status));
    }

    /// <summary>The address to open. It holds the token if that was made up, and never one that the user chose.</summary>
    public string Url { get; private set; } = "";

    /// <summary>The SHA-256 of the certificate, if that is self-signed.</summary>
    public string? Fingerprint { get; private set; }

    /// <param name="open">Is given the token that is cancelled as the server stops.</param>
    public static async Task<DashboardServer> StartAsync(Func<CancellationToken, ISite> open, DashboardOptions options)
    {
        HostPort address = options.Address ?? throw new ArgumentException("The options ask for no dashboard.", nameof(options));
        string? madeUpToken = options.Token is null && !address.IsLoopback
            ? Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(TokenBytes))
            : null;
        string[] names = [.. options.Names, address.ReachableHost(), "localhost", .. address.IsLoopback ? [] : new[] { Dns.GetHostName() }];
        HttpsConnectionAdapterOptions? tls = options.CertificateFile is not null
            ? DashboardCertificate.FromPem(options.CertificateFile, options.KeyFile)
            : address.IsLoopback ? null : DashboardCertificate.SelfSigned(names.Distinct());

        var dashboard = new DashboardServer(open, new DashboardGate(names, address.IsLoopback, options.Token ?? madeUpToken));
        try
        {
            dashboard.server = await dashboard.ListenAsync(address, tls, options.MayMove);
            dashboard.server.Grace = Grace;
        }
        catch (IOException failure)
        {
            await dashboard.DisposeAsync();
            string cause = failure.GetBaseException().Message.TrimEnd('.');
            throw new InputException($"Cannot serve the dashboard on {address} ({cause}); choose another --http.", failure);
        }

        var reachable = new HostPort(names[0], dashboard.server.Port);
        dashboard.Url = $"{(tls is null ? "http" : "https")}://{reachable}/{(madeUpToken is null ? "" : $"?token={madeUpToken}")}";
        dashboard.Fingerprint = tls is not null && options.CertificateFile is null ? DashboardCertificate.Fingerprint(tls.ServerCertificate!) : null;
        return dashboard;
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        if (server is not null)
        {
            await server.DisposeAsync();
        }

        if (metrics.IsValueCreated)
        {
            metrics.Value.Dispose();
        }

        site.Dispose();
        stopping.Dispose();
    }

    private static Task WriteTextAsync(HttpResponse response, int status, string text)
    {
        (response.StatusCode, response.ContentType) = (status, "text/plain; charset=utf-8");
        return response.WriteAsync($"{text}\n");
    }

    private async Task<WebServer> ListenAsync(HostPort address, HttpsConnectionAdapterOptions? tls, bool mayMove)
    {
        try
        {
            return await WebServer.StartAsync(address, tls is null ? null : port => port.UseHttps(tls), application => application.Run(HandleAsync));
        }
        catch (IOException) when (mayMove)
        {
            return await ListenAsync(address with { Port = 0 }, tls, mayMove: false);
        }
    }

    private async Task HandleAsync(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        try
        {
            await RouteAsync(context, (context.Request.Path.Value ?? "").Split('/', StringSplitOptions.RemoveEmptyEntries));
        }
        catch (Exception failure) when (failure is RefusalException or InputException or SqliteException && !context.Response.HasStarted)
        {
            context.Response.StatusCode = (failure as RefusalException)?.Status ?? StatusCodes.Status503ServiceUnavailable;
            await DashboardApi.WriteAsync(context.Response, new JsonObject { ["error"] = failure.Message }.ToJsonString());
        }
    }

    private Task RouteAsync(HttpContext context, string[] route)
    {
        // Probes come with no token and whatever host name the orchestrator has, and learn nothing of the job.
        switch (route)
        {
            case ["healthz"]:
                return WriteTextAsync(context.Response, StatusCodes.Status200OK, "ok");
            case ["readyz"]:
                return IsReady()
                    ? WriteTextAsync(context.Response, StatusCodes.Status200OK, "ready")
                    : WriteTextAsync(context.Response, StatusCodes.Status503ServiceUnavailable, "not ready");
        }

        if (!gate.KnowsHost(context.Request))
        {
            throw new RefusalException(StatusCodes.Status403Forbidden, "This is not one of the dashboard's host names; --http-name adds one.");
        }

        // Any site may link to the page, but not use what lies behind it.
        if (site.PageAt(route) is { } page)
        {
            // A page finds its routes relative to its own address.
            if (route is [.., string last] && !context.Request.Path.Value!.EndsWith('/'))
            {
                context.Response.Redirect($"./{Uri.EscapeDataString(last)}/");
                return Task.CompletedTask;
            }

            return gate.TrySignIn(context) ? Task.CompletedTask : WritePageAsync(context, gate.Admits(context.Request) ? page : Page.OfJob);
        }

        if (DashboardGate.IsFromAnotherOrigin(context.Request))
        {
            throw new RefusalException(StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
        }

        if (!gate.Admits(context.Request))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            throw new RefusalException(StatusCodes.Status401Unauthorized, "The dashboard's token is missing or wrong.");
        }

        return route is ["metrics"] ? metrics.Value.ScrapeAsync(context) : site.HandleAsync(context, route);
    }

    private bool IsReady()
    {
        try
        {
            JsonObject status = site.Status();
            return !stopping.IsCancellationRequested && !((bool)status["live"]! && (string?)status["state"] == JobStatus.Failed);
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>A job's page holds no data, so it also goes to someone without the token, whom it then asks for it.</summary>
    private Task WritePageAsync(HttpContext context, Page page)
    {
        (string head, string tail) = page.AroundData();
        context.Response.StatusCode = gate.Admits(context.Request) ? StatusCodes.Status200OK : StatusCodes.Status401Unauthorized;
        context.Response.ContentType = "text/html; charset=utf-8";
        context.Response.Headers.ContentSecurityPolicy = page.ContentPolicy;
        return context.Response.WriteAsync($"{head}null{tail}");
    }
}
