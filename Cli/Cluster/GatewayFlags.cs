using System.CommandLine;
using System.Net;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>The flags of a process that workers can join.</summary>
internal sealed class GatewayFlags
{
    /// <summary>Outlasts a long garbage collection or a hiccup of the network. Idle workers take over a dead one's tasks sooner.</summary>
    private const int DefaultLostAfter = 20;

    private readonly Option<HostPort?> listen = NetworkFlags.Address(
        "--listen", $"The address that workers join; 127.0.0.1:{DataRoutes.DefaultPort} by default.", DataRoutes.DefaultPort);

    private readonly Option<int?> clusterPort = WholeNumber.Option(
        "--cluster-port", "The second port that workers use: the one after --listen by default, or any free one on loopback.", 0, IPEndPoint.MaxPort);

    private readonly Option<int?> lostAfter = WholeNumber.Option(
        "--lost-after", $"Seconds of silence after which the seed and a worker give each other up; {DefaultLostAfter} by default.", 2, 3600);

    private readonly NetworkFlags network = new();

    public void AddTo(Command command)
    {
        command.Options.Add(listen);
        command.Options.Add(clusterPort);
        command.Options.Add(lostAfter);
        network.AddTo(command);
    }

    public bool HasAddress(ParseResult parsed) => parsed.GetValue(listen) is not null;

    public GatewayOptions Read(ParseResult parsed)
    {
        HostPort address = parsed.GetValue(listen) ?? new("127.0.0.1", DataRoutes.DefaultPort);

        // A firewall needs a port that is known beforehand; on loopback a free one cannot clash with anything.
        int second = parsed.GetValue(clusterPort) ?? (address.IsLoopback || address.Port is 0 or IPEndPoint.MaxPort ? 0 : address.Port + 1);
        if (second != 0 && second == address.Port)
        {
            throw new InputException("--cluster-port must differ from the port of --listen.");
        }

        Credentials? credentials = network.ReadCredentials(parsed, address);
        return credentials is null || Credentials.IsSeed(credentials.Certificate)
            ? new(address, second, network.ReadAdvertise(parsed), credentials, TimeSpan.FromSeconds(parsed.GetValue(lostAfter) ?? DefaultLostAfter))
            : throw new InputException("These are a worker's credentials; the seed takes seed.pem.");
    }
}
