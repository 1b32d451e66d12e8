using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>Where the dashboard listens.</summary>
/// <param name="Host">As the user wrote it, without brackets.</param>
/// <param name="Port">0 for any free one.</param>
/// <param name="MayMove">Whether another port will do if this one is taken.</param>
internal sealed record HttpAddress(string Host, IPAddress Address, int Port, bool MayMove = false)
{
    public static HttpAddress Default => new("127.0.0.1", IPAddress.Loopback, 8470, MayMove: true);

    public bool IsLoopback => IPAddress.IsLoopback(Address);

    /// <summary>A name by which a browser can reach it.</summary>
    public string UrlHost => Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any) ? Dns.GetHostName()
        : Host.Contains(':') ? $"[{Host}]"
        : Host;

    /// <summary>Reads HOST:PORT, or a port alone for loopback.</summary>
    public static HttpAddress Parse(string text)
    {
        int colon = text.LastIndexOf(':');
        if (!ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
        {
            throw new InputException($"--http needs HOST:PORT, such as 127.0.0.1:8470, not '{text}'.");
        }

        string host = colon <= 0 ? Default.Host : text[..colon].Trim('[', ']');
        try
        {
            IPAddress address = IPAddress.TryParse(host, out IPAddress? literal)
                ? literal
                : Dns.GetHostAddresses(host).OrderBy(each => each.AddressFamily).First();
            return new HttpAddress(host, address, port);
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"--http names the host '{host}', which is not known here.", failure);
        }
    }
}
