using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Evenlight.Hosting;

/// <param name="Host">A name or an IP address, without brackets.</param>
/// <param name="Port">0 stands for any free one.</param>
internal sealed partial record HostPort(string Host, int Port)
{
    /// <summary>Judged by its spelling alone: what another name resolves to can change.</summary>
    public bool IsLoopback => Host == "localhost" || (IPAddress.TryParse(Host, out IPAddress? address) && IPAddress.IsLoopback(address));

    public bool IsEveryInterface =>
        IPAddress.TryParse(Host, out IPAddress? address) && (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any));

    /// <summary>Reads <c>host</c>, <c>host:port</c> or <c>[IPv6]:port</c>; null if the text is none of these.</summary>
    public static HostPort? Parse(string text, int defaultPort)
    {
        Match match = Pattern().Match(text.Trim());
        int port = match.Groups["port"].Success ? int.Parse(match.Groups["port"].Value, CultureInfo.InvariantCulture) : defaultPort;
        string host = match.Groups["host"].Value.ToLowerInvariant();
        return match.Success && port <= IPEndPoint.MaxPort && Uri.CheckHostName(host) != UriHostNameType.Unknown ? new(host, port) : null;
    }

    /// <summary>The host under which others can reach this one: for every interface, the one that has the default route.</summary>
    public string ReachableHost() => !IsEveryInterface ? Host : NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus != OperationalStatus.Down)
        .Select(card => card.GetIPProperties())
        .OrderByDescending(card => card.GatewayAddresses.Count > 0)
        .SelectMany(card => card.UnicastAddresses.Select(unicast => unicast.Address))
        .Where(address => !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal)
        .Where(address => address.AddressFamily == AddressFamily.InterNetwork || Host.Contains(':'))
        .OrderBy(address => address.AddressFamily)
        .FirstOrDefault(IPAddress.Loopback)
        .ToString();

    /// <summary>Resolves the host, and tries the port, so that a server fails before it starts and with a plain message.</summary>
    /// <exception cref="ListenException">Nothing can listen there.</exception>
    public IPEndPoint ToListenOn()
    {
        try
        {
            IPAddress address = IPAddress.TryParse(Host, out IPAddress? literal)
                ? literal
                : Dns.GetHostAddresses(Host).MinBy(found => found.AddressFamily)!;
            using var trial = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            trial.Bind(new IPEndPoint(address, Port));
            return new(address, Port);
        }
        catch (SocketException failure)
        {
            throw new ListenException($"Cannot listen on {this}: {failure.Message}.", failure);
        }
    }

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";

    [GeneratedRegex(@"^(\[(?<host>[0-9a-fA-F:.]+)\]|(?<host>[-\w.]+))(:(?<port>[0-9]{1,5}))?$")]
    private static partial Regex Pattern();
}

/// <summary>An address that the user gave cannot be listened on.</summary>
internal sealed class ListenException(string message, Exception cause) : IOException(message, cause);
