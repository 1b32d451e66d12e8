using Akka.Actor;
using Akka.Hosting;
using Evenlight.Messages;

namespace Evenlight.Hosting;

/// <summary>How one actor system takes part in Akka.Cluster.</summary>
/// <param name="Name">Its address in the cluster. The seed's is where workers reach it, and port 0 means the port that it listens on.</param>
/// <param name="Listen">Absent for a worker.</param>
/// <param name="Seed">Absent for the seed.</param>
/// <param name="LostAfter">For the seed, the silence after which it gives up a worker.</param>
internal sealed record ClusterMember(HostPort Name, HostPort? Listen, HostPort? Seed, Credentials? Credentials, TimeSpan LostAfter)
{
    /// <summary>The seed's actor that workers speak to, and the only one of ours that can be addressed from outside by its path.</summary>
    public const string GatewayName = "gateway";

    /// <summary>An address needs a port, though nothing listens on it.</summary>
    public const int WorkerPort = 1;

    /// <summary>Akka's leader is the member whose host sorts first, and only the seed can reach everyone.</summary>
    private const string WorkerPrefix = "zzz-worker-";

    /// <exception cref="ListenException">The address is taken, or is not this machine's.</exception>
    public static ClusterMember ForSeed(HostPort listen, HostPort advertise, Credentials? credentials, TimeSpan lostAfter)
    {
        listen.ToListenOn();
        return new(advertise, listen, null, credentials, lostAfter);
    }

    /// <summary>Its name is new each time, so it can be mistaken neither for its own earlier self nor for another behind a like router.</summary>
    public static ClusterMember ForWorker(Address seed, Credentials? credentials) => new(
        new($"{WorkerPrefix}{Guid.NewGuid():N}", WorkerPort), null, new(seed.Host!.Trim('[', ']'), seed.Port!.Value), credentials, TimeSpan.FromDays(365));

    public static bool IsWorkerHost(string host) => host.StartsWith(WorkerPrefix, StringComparison.Ordinal) && DataRoutes.IsPlainName(host);

    public void AddTo(AkkaConfigurationBuilder akka) => akka
        .WithActorRefProvider(ProviderSelection.Cluster.Instance)
        .WithCustomSerializer("evenlight", [typeof(IMessage)], system => new MessageSerializer(system))
        .WithStrictSerialization()
        .AddHocon(Transport(), HoconAddMode.Prepend)
        .AddHocon(Membership(), HoconAddMode.Prepend)
        .AddSetup(new MemberSetup(this));

    private static string NameOf(Type type) => $"{type.FullName}, {type.Assembly.GetName().Name}";

    /// <summary>
    /// Untrusted mode keeps a peer from deploying, stopping or looking up actors here. A line that has fallen silent is
    /// replaced long before its worker would be given up.
    /// </summary>
    private string Transport() => $$"""
        akka.actor.serializers.json = "{{NameOf(typeof(RefusingSerializer))}}"
        akka.remote {
          untrusted-mode = on
          trusted-selection-paths = ["/user/{{GatewayName}}", "/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver"]
          retry-gate-closed-for = 200ms
          flush-wait-on-shutdown = 500ms
          handshake-timeout = {{(int)StarTransport.LongestGreeting.TotalSeconds}}s
          use-dispatcher = ""
          transport-failure-detector { heartbeat-interval = 1s, acceptable-heartbeat-pause = 3s }
          enabled-transports = ["akka.remote.star"]
          star { transport-class = "{{NameOf(Seed is null ? typeof(SeedTransport) : typeof(WorkerTransport))}}", applied-adapters = [] }
        }
        """;

    /// <summary>
    /// Only the seed judges who is lost, watches everyone and starts gossip. A split-brain resolver would down a healthy seed when
    /// most workers die or flap, and there is no brain to split: the ledger is the seed's alone.
    /// </summary>
    private string Membership() => $$"""
        akka.cluster {
          roles = [{{(Seed is null ? "seed" : "worker")}}]
          downing-provider-class = "Akka.Cluster.NoDowning, Akka.Cluster"
          run-coordinated-shutdown-when-down = off
          retry-unsuccessful-join-after = 500ms
          unreachable-nodes-reaper-interval = 500ms
          gossip-interval = {{(Seed is null ? "1s" : "1d")}}
          failure-detector {
            implementation-class = "Akka.Remote.DeadlineFailureDetector, Akka.Remote"
            heartbeat-interval = {{(Seed is null ? "1s" : "1d")}}
            acceptable-heartbeat-pause = {{(long)LostAfter.TotalSeconds}}s
            monitored-by-nr-of-members = {{(Seed is null ? 100_000 : 1)}}
          }
        }
        """;
}
