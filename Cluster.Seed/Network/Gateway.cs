using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster;
using Akka.Hosting;
using Evenlight.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Evenlight.Seed;

/// <param name="Listen">The HTTP port, which workers are told to join.</param>
/// <param name="ClusterPort">Akka's port on the same interface; 0 for any free one.</param>
/// <param name="Advertise">Where workers reach the cluster port, if not where it listens.</param>
internal sealed record GatewayOptions(HostPort Listen, int ClusterPort, HostPort? Advertise, Credentials? Credentials, TimeSpan LostAfter);

/// <summary>
/// Opens a seed to workers. They knock over HTTP first, where a wrong version or certificate can be explained, and learn
/// there the exact address of the cluster, which Akka would otherwise make them guess in silence.
/// </summary>
internal sealed class Gateway : IAsyncDisposable
{
    /// <summary>Distinct refusals that are announced, so that a stubborn client cannot fill the log.</summary>
    private const int MostRefusalsAnnounced = 100;

    private readonly GatewayOptions options;
    private readonly Action<string> announce;
    private readonly ClusterMember member;
    private readonly TaskCompletionSource<Invitation> invitation = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<string, bool> refusals = [];
    private readonly Guid id = Guid.NewGuid();
    private WebServer? server;

    public Gateway(GatewayOptions options, Action<string> announce)
    {
        (this.options, this.announce) = (options, announce);
        HostPort advertise = options.Advertise ?? new(options.Listen.ReachableHost(), 0);
        HostPort listen = options.Listen with { Port = options.ClusterPort };
        member = ClusterMember.ForSeed(listen, advertise, options.Credentials, options.LostAfter);
    }

    /// <summary>What workers give as <c>--join</c>, once the gateway is open.</summary>
    public HostPort Address => new(options.Advertise?.Host ?? options.Listen.ReachableHost(), server!.Port);

    /// <summary>The whole command for a worker, once the gateway is open.</summary>
    public string JoinCommand =>
        $"evenlight worker --join {Address}{(options.Credentials is not null ? " --credentials worker.pem" : Address.IsLoopback ? "" : " --insecure")}";

    /// <summary>Call it after the scheduler has been added.</summary>
    public void AddActors(AkkaConfigurationBuilder akka)
    {
        member.AddTo(akka);
        akka.WithActors((system, registry) =>
        {
            system.ActorOf(Props.Create<GatewayActor>(registry.Get<SchedulerActor>()), ClusterMember.GatewayName);
            invitation.SetResult(new(id, Cluster.Get(system).SelfAddress.ToString(), (int)options.LostAfter.TotalSeconds));
        });
    }

    public async Task OpenAsync(TicketOffice tickets)
    {
        void TurnedAway() => AnnounceOnce("Turned away a client whose certificate is not of this cluster.");

        Action<ListenOptions>? tls = options.Credentials is not { } credentials ? null
            : port => port.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(credentials.ToWorkers(TurnedAway)) });
        void Map(WebApplication routes)
        {
            routes.MapGet(DataRoutes.Join, InviteAsync);
            new TicketRoutes(tickets).Map(routes);
        }

        server = await WebServer.StartAsync(options.Listen, tls, Map, carriesPictures: true);
    }

    public ValueTask DisposeAsync() => server?.DisposeAsync() ?? ValueTask.CompletedTask;

    private async Task InviteAsync(HttpContext http)
    {
        string Plain(string key) => DataRoutes.IsPlainName(http.Request.Query[key]) ? http.Request.Query[key].ToString() : "unknown";
        if (Plain("version") == DataRoutes.Version)
        {
            await http.Response.WriteAsJsonAsync(await invitation.Task.WaitAsync(http.RequestAborted));
            return;
        }

        string refusal = $"Worker {Plain("name")} has version {Plain("version")} and the seed has {DataRoutes.Version}; install the same on both.";
        AnnounceOnce(refusal);
        http.Response.StatusCode = StatusCodes.Status409Conflict;
        await http.Response.WriteAsJsonAsync(new Refusal(refusal));
    }

    private void AnnounceOnce(string refusal)
    {
        if (refusals.Count < MostRefusalsAnnounced && refusals.TryAdd(refusal, true))
        {
            announce(refusal);
        }
    }
}
