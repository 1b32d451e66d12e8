using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Evenlight.Tests;

internal enum StoreFault
{
    None,
    Throttle,
    Drop,
    Stall,
}

/// <summary>Stands between a job and a <see cref="StoreServer"/>: it notes each request, and can delay or spoil its answer.</summary>
internal sealed class StoreRelay : IDisposable
{
    private readonly LoopbackListener listener;
    private readonly int target;
    private int fetches;

    public StoreRelay(int target)
    {
        this.target = target;
        listener = new(ServeAsync);
    }

    public int Port => listener.Port;

    public TimeSpan Delay { get; init; }

    /// <summary>Given the number of a request for an object, from 1.</summary>
    public Func<int, StoreFault> Fault { get; set; } = _ => StoreFault.None;

    /// <summary>The paths of the objects that were asked for.</summary>
    public ConcurrentQueue<string> Objects { get; } = [];

    public void Dispose() => listener.Dispose();

    /// <summary>A job sends no request that has a body, so each ends with an empty line.</summary>
    private async Task ServeAsync(TcpClient accepted)
    {
        using TcpClient client = accepted;
        client.NoDelay = true;
        using var reader = new StreamReader(client.GetStream(), Encoding.Latin1);
        List<string> lines = [];
        while (await reader.ReadLineAsync(listener.Closing) is { Length: > 0 } line)
        {
            lines.Add(line);
        }

        (string path, StoreFault fault) = (lines[0].Split(' ')[1], StoreFault.None);
        if (!path.Contains("list-type=", StringComparison.Ordinal))
        {
            Objects.Enqueue(Uri.UnescapeDataString(path));
            fault = Fault(Interlocked.Increment(ref fetches));
        }

        await Task.Delay(fault == StoreFault.Stall ? Timeout.InfiniteTimeSpan : Delay, listener.Closing);
        NetworkStream back = client.GetStream();
        if (fault == StoreFault.Throttle)
        {
            await back.WriteAsync("HTTP/1.1 503 Slow Down\r\nConnection: close\r\n\r\n<Error><Code>SlowDown</Code><Message>Slow down.</Message></Error>"u8.ToArray(), listener.Closing);
            return;
        }

        using var server = new TcpClient();
        await server.ConnectAsync(IPAddress.Loopback, target, listener.Closing);
        await server.GetStream().WriteAsync(Encoding.Latin1.GetBytes($"{string.Join("\r\n", lines)}\r\nConnection: close\r\n\r\n"), listener.Closing);
        if (fault == StoreFault.Drop)
        {
            // The headers, and the start of the picture.
            byte[] start = new byte[2000];
            await server.GetStream().ReadExactlyAsync(start, listener.Closing);
            await back.WriteAsync(start, listener.Closing);
            return;
        }

        // The server does not always close, so the answer also ends when the job hangs up.
        await Task.WhenAny(server.GetStream().CopyToAsync(back, listener.Closing), reader.ReadLineAsync(listener.Closing).AsTask());
    }
}
