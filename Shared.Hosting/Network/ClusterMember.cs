using System.Net;
using Akka.Actor;
using Akka.Hosting;
using Akka.Remote.Transport.DotNetty;
using Evenlight.Messages;

namespace Evenlight.Hosting;

/// <summary>How one actor system takes part in Akka.Cluster.</summary>
/// <param name="Advertise">Where the others reach it; port 0 means the port that it listens on.</param>
/// <param name="LostAfter">For the seed, the silence after which it gives up a worker. Absent for a worker.</param>
internal sealed record ClusterMember(HostPort Listen, HostPort Advertise, Credentials? Credentials, TimeSpan? LostAfter)
{
    /// <summary>The seed's actor that workers speak to, and the only one of ours that can be addressed from outside by its path.</summary>
    public const string GatewayName = "gateway";

    /// <exception cref="ListenException">The address is taken, or is not this machine's.</exception>
    public Action<AkkaConfigurationBuilder> Prepare()
    {
        IPEndPoint bind = Listen.ToListenOn();
        return akka =>
        {
            akka.WithActorRefProvider(ProviderSelection.Cluster.Instance)
                .WithCustomSerializer("evenlight", [typeof(IMessage)], system => new MessageSerializer(system))
                .WithStrictSerialization()
                .AddHocon(Transport(bind), HoconAddMode.Prepend)
                .AddHocon(Membership(), HoconAddMode.Prepend);
            if (Credentials is { } credentials)
            {
                akka.AddSetup(new DotNettySslSetup(
                    credentials.Certificate,
                    suppressValidation: false,
                    requireMutualAuthentication: true,
                    validateCertificateHostname: false,
                    (peer, _, _, _, _) => credentials.Trusts(peer)));
            }
        };
    }

    /// <summary>Untrusted mode keeps a peer from deploying, stopping or looking up actors here.</summary>
    private string Transport(IPEndPoint bind) => $$"""
        akka.actor.serializers.json = "{{typeof(RefusingSerializer).FullName}}, {{typeof(RefusingSerializer).Assembly.GetName().Name}}"
        akka.remote {
          untrusted-mode = on
          trusted-selection-paths = ["/user/{{GatewayName}}", "/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver"]
          retry-gate-closed-for = 1s
          flush-wait-on-shutdown = 500ms
          dot-netty.tcp {
            hostname = "{{bind.Address}}"
            port = {{bind.Port}}
            public-hostname = "{{Advertise.Host}}"
            public-port = {{Advertise.Port}}
            enable-ssl = {{(Credentials is null ? "off" : "on")}}
          }
        }
        """;

    /// <summary>
    /// Only the seed judges who is lost, and it watches everyone. A split-brain resolver would down a healthy seed when
    /// most workers die or flap, and there is no brain to split: the ledger is the seed's alone. Workers that cannot
    /// reach each other therefore never flag each other.
    /// </summary>
    private string Membership() => $$"""
        akka.cluster {
          roles = [{{(LostAfter is null ? "worker" : "seed")}}]
          downing-provider-class = "Akka.Cluster.NoDowning, Akka.Cluster"
          run-coordinated-shutdown-when-down = off
          retry-unsuccessful-join-after = 1s
          unreachable-nodes-reaper-interval = 500ms
          failure-detector {
            implementation-class = "Akka.Remote.DeadlineFailureDetector, Akka.Remote"
            acceptable-heartbeat-pause = {{(long)(LostAfter ?? TimeSpan.FromDays(365)).TotalSeconds}}s
            monitored-by-nr-of-members = {{(LostAfter is null ? 1 : 100_000)}}
          }
        }
        """;
}
