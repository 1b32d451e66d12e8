using System.Net;
using System.Net.Sockets;

namespace Evenlight.Tests;

/// <summary>Listens on a free loopback port, and hands each connection to <c>serve</c> without waiting for it to end.</summary>
internal sealed class LoopbackListener : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource closing = new();

    public LoopbackListener(Func<TcpClient, Task> serve)
    {
        listener.Start();
        _ = Task.Run(() => AcceptAsync(serve));
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public CancellationToken Closing => closing.Token;

    public void Dispose()
    {
        closing.Cancel();
        listener.Dispose();
    }

    private async Task AcceptAsync(Func<TcpClient, Task> serve)
    {
        while (true)
        {
            _ = serve(await listener.AcceptTcpClientAsync(Closing));
        }
    }
}
