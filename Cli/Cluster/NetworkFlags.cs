using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Hosting;

namespace Evenlight.Cli;

/// <summary>The flags that the seed and a worker share, and the rule that nothing leaves the machine unprotected by accident.</summary>
internal sealed class NetworkFlags
{
    private readonly Option<string?> credentials = new Option<string?>("--credentials")
    {
        Description = "This node's file from `evenlight credentials`. It turns on mutual TLS, which any address but loopback needs.",
        HelpName = "FILE",
    }.FromEnvironment();

    private readonly Option<bool> insecure = new Option<bool>("--insecure")
    {
        Description = "Allow other addresses without TLS. Whoever reaches the ports can then read the frames and forge results.",
    }.FromEnvironment();

    private readonly Option<HostPort?> advertise = Address(
        "--advertise", "Where workers reach the seed's cluster port, if not where it listens. A worker needs none.", 0);

    public static Option<HostPort?> Address(string name, string description, int defaultPort) => new Option<HostPort?>(name)
    {
        Description = description,
        HelpName = "HOST:PORT",
        CustomParser = result =>
        {
            HostPort? address = HostPort.Parse(result.Tokens[0].Value, defaultPort);
            if (address is null)
            {
                result.AddError($"{name} takes HOST:PORT, such as 192.168.1.5:7070 or [::1]:7070, not '{result.Tokens[0].Value}'.");
            }

            return address;
        },
    }.FromEnvironment();

    /// <summary>An address that cannot be listened on is the user's to change, and so counts as refused input.</summary>
    public static async Task<T> ListeningAsync<T>(Func<Task<T>> start)
    {
        try
        {
            return await start();
        }
        catch (ListenException failure)
        {
            throw new InputException(failure.Message, failure);
        }
    }

    public void AddTo(Command command)
    {
        command.Options.Add(credentials);
        command.Options.Add(insecure);
        command.Options.Add(advertise);
    }

    public HostPort? ReadAdvertise(ParseResult parsed) => parsed.GetValue(advertise) is { IsEveryInterface: true }
        ? throw new InputException("--advertise takes one address that the others can reach, not that of every interface.")
        : parsed.GetValue(advertise);

    /// <param name="addresses">Those that the node listens on or connects to.</param>
    public Credentials? ReadCredentials(ParseResult parsed, params IEnumerable<HostPort?> addresses)
    {
        if (parsed.GetValue(credentials) is { } path)
        {
            try
            {
                return Credentials.Load(path);
            }
            catch (InvalidDataException failure)
            {
                throw new InputException(failure.Message, failure);
            }
        }

        HostPort? open = addresses.Append(ReadAdvertise(parsed)).FirstOrDefault(address => address is { IsLoopback: false });
        return open is not null && !parsed.GetValue(insecure)
            ? throw new InputException(
                $"{open.Host} is not loopback, so give --credentials a file from `evenlight credentials`, or --insecure on a network that you trust.")
            : null;
    }
}
