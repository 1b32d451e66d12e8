using Akka.Actor;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Internal;
using Microsoft.Extensions.Logging;

namespace Evenlight.Hosting;

/// <summary>
/// One actor system on Akka.Hosting. It does without the generic host, which would take over the process's signals and
/// end with the system, whereas a worker outlives many systems.
/// </summary>
internal sealed class ActorHost : IAsyncDisposable
{
    public const string SystemName = "evenlight";

    /// <summary>A thread of its own, for an actor that waits for the disk.</summary>
    public const string DiskDispatcher = "disk-dispatcher";

    private const string Settings = $$"""
        akka {
          stdout-loglevel = off
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          scheduler.tick-duration = 100ms
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          coordinated-shutdown.run-by-actor-system-terminate = off
        }
        {{DiskDispatcher}} { type = PinnedDispatcher }
        """;

    private readonly ServiceProvider services;

    private ActorHost(ServiceProvider services)
    {
        this.services = services;
        System = services.GetRequiredService<ActorSystem>();
    }

    public ActorSystem System { get; }

    public IActorRegistry Actors => ActorRegistry.For(System);

    /// <summary>Opens no socket unless <paramref name="configure"/> adds a cluster.</summary>
    public static async Task<ActorHost> StartAsync(Action<AkkaConfigurationBuilder> configure)
    {
        var services = new ServiceCollection();
        services.AddSingleton<IHostApplicationLifetime, ApplicationLifetime>();
        bool traces = Environment.GetEnvironmentVariable("EVENLIGHT_TRACE") == "1";
        services.AddLogging(logging =>
        {
            if (traces)
            {
                logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
            }
        });
        services.AddAkka(SystemName, akka =>
        {
            akka.AddHocon(Settings, HoconAddMode.Prepend);
            if (traces)
            {
                akka.ConfigureLoggers(loggers => loggers.ClearLoggers().AddLoggerFactory());
            }
            else
            {
                akka.AddHocon("akka { loggers = [], loglevel = off }", HoconAddMode.Prepend);
            }

            configure(akka);
        });

        var host = new ActorHost(services.BuildServiceProvider());
        foreach (IHostedService service in host.services.GetServices<IHostedService>())
        {
            await service.StartAsync(CancellationToken.None);
        }

        return host;
    }

    public async ValueTask DisposeAsync()
    {
        await System.Terminate();
        await services.DisposeAsync();
    }
}
