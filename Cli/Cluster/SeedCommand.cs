using System.CommandLine;
using System.Net;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Jobs;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Cli;

internal sealed class SeedCommand
{
    /// <summary>Outlasts a long garbage collection or a hiccup of the network. Idle workers take over a dead one's tasks sooner.</summary>
    private const int DefaultLostAfter = 20;

    private readonly Option<HostPort?> listen = NetworkFlags.Address(
        "--listen", $"The address that workers join; 127.0.0.1:{DataRoutes.DefaultPort} by default.", DataRoutes.DefaultPort);

    private readonly Option<int?> clusterPort = WholeNumber.Option(
        "--cluster-port", "The second port that workers use: the one after --listen by default, or any free one on loopback.", 0, IPEndPoint.MaxPort);

    private readonly Option<int?> lostAfter = WholeNumber.Option(
        "--lost-after", $"Seconds of silence after which the seed and a worker give each other up; {DefaultLostAfter} by default.", 2, 3600);

    private readonly JobFlags job = new(isSeed: true);
    private readonly NetworkFlags network = new();

    public Command Create()
    {
        var command = new ExampleCommand(
            "seed",
            "Run a job that workers on other machines can join.",
            "evenlight seed frames --out out --listen 0.0.0.0:7070 --credentials seed.pem")
        {
            listen, clusterPort, lostAfter,
        };
        network.AddTo(command);
        job.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            GatewayOptions options = Read(parsed);
            JobRequest request = job.Read(parsed);
            return JobRunner.RunAsync(request, folders => NetworkFlags.ListeningAsync(() => StartAsync(folders, request.Limits, options)), cancellation);
        });
        return command;
    }

    private static async Task<JobNode> StartAsync(JobFolders folders, ComputeLimits limits, GatewayOptions options)
    {
        var gateway = new Gateway(options, Console.Error.WriteLine);
        JobNode node = await JobNode.OpenAsync(folders, limits, TaskRunner.Run, Console.Error.WriteLine, gateway);
        Console.Error.WriteLine($"Workers join with: {gateway.JoinCommand}");
        return node;
    }

    private GatewayOptions Read(ParseResult parsed)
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
