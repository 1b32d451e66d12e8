using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Evenlight.Tests;

/// <summary>A loopback relay that stands for a router: it passes connections one way only, and can drop or stall them.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource closing = new();
    private readonly ConcurrentDictionary<TcpClient, bool> open = [];
    private readonly int target;
    private volatile Task stall = Task.CompletedTask;

    public Relay(int target)
    {
        this.target = target;
        listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>Below the range that the system deals out, so that nothing else is given it while a seed restarts.</summary>
    public static int FreePort()
    {
        while (true)
        {
            int port = Random.Shared.Next(20_000, 30_000);
            try
            {
                using var trial = new TcpListener(IPAddress.Loopback, port);
                trial.Start();
                return port;
            }
            catch (SocketException)
            {
                // Taken; try another.
            }
        }
    }

    /// <summary>Closes every connection, and returns how many there were.</summary>
    public int Drop() => open.Keys.Count(client =>
    {
        // Counted first, since a closed connection removes itself.
        bool wasOpen = open.TryRemove(client, out _);
        client.Dispose();
        return wasOpen;
    });

    /// <summary>Passes nothing for a while, as a pulled cable does.</summary>
    public void Stall(TimeSpan time) => stall = Task.Delay(time);

    public void Dispose()
    {
        closing.Cancel();
        listener.Dispose();
        Drop();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ConnectAsync(await listener.AcceptTcpClientAsync(closing.Token));
        }
    }

    private async Task ConnectAsync(TcpClient accepted)
    {
        using TcpClient client = accepted, server = new() { NoDelay = true };
        client.NoDelay = open[client] = true;
        await server.ConnectAsync(IPAddress.Loopback, target, closing.Token);
        await Task.WhenAny(PumpAsync(client.GetStream(), server.GetStream()), PumpAsync(server.GetStream(), client.GetStream()));
        open.TryRemove(client, out _);
    }

    private async Task PumpAsync(NetworkStream from, NetworkStream to)
    {
        byte[] buffer = new byte[1 << 16];
        for (int length; (length = await from.ReadAsync(buffer, closing.Token)) > 0;)
        {
            await stall;
            await to.WriteAsync(buffer.AsMemory(0, length), closing.Token);
        }
    }
}
