using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Evenlight.Seed;

/// <summary>Kestrel with one handler and nothing else: no configuration files, environment variables, logs or signal handlers.</summary>
internal sealed class WebServer(WebApplication application, int port) : IAsyncDisposable
{
    /// <summary>How long answers in hand may take when the server stops; a stalled client must not hold the process.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    public int Port => port;

    public static async Task<WebServer> StartAsync(IPEndPoint endpoint, HttpsConnectionAdapterOptions? tls, RequestDelegate handler)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        ListenOptions? bound = null;
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(endpoint, listener => bound = tls is null ? listener : listener.UseHttps(tls));
        });

        WebApplication application = builder.Build();
        application.Run(handler);
        try
        {
            await application.StartAsync();
            return new WebServer(application, bound!.IPEndPoint!.Port);
        }
        catch
        {
            await application.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(Grace);
        await application.StopAsync(patience.Token);
        await application.DisposeAsync();
    }

    /// <summary>The default lifetime would take Ctrl-C from the command.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
