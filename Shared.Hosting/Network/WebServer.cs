using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Evenlight.Hosting;

/// <summary>Kestrel and routing alone: no configuration files, no logging, and no say in the process's signals.</summary>
internal sealed class WebServer : IAsyncDisposable
{
    private readonly WebApplication app;

    private WebServer(WebApplication app) => this.app = app;

    public int Port => new Uri(app.Urls.First()).Port;

    /// <summary>How long open requests may take when it stops. None by default: a frozen client must not hold up the end.</summary>
    public TimeSpan Grace { get; set; }

    public static async Task<WebServer> StartAsync(HostPort listen, Action<ListenOptions>? tls, Action<WebApplication> map, bool carriesPictures = false)
    {
        IPEndPoint endpoint = listen.ToListenOn();
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endpoint, options =>
        {
            options.Protocols = HttpProtocols.Http1;
            tls?.Invoke(options);
        }));
        if (carriesPictures)
        {
            builder.Services.AddSingleton<IMemoryPoolFactory<byte>, LargeBlocks>();

            // Each hand-over between threads costs more than the work it hands over.
            builder.WebHost.UseSockets(sockets => (sockets.UnsafePreferInlineScheduling, sockets.MaxWriteBufferSize) = (true, 1 << 20));
        }

        WebApplication app = builder.Build();
        map(app);
        await app.StartAsync();
        return new(app);
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(Grace);
        await app.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await app.DisposeAsync();
    }

    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
