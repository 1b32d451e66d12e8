using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Evenlight.Tests;

/// <summary>
/// A loopback relay in front of a plain HTTP port. It can hold up or damage a chosen body, which puts a fault at an
/// exact point of a job however fast the machine is.
/// </summary>
internal sealed class Wiretap : IDisposable
{
    private readonly LoopbackListener listener;
    private readonly TaskCompletionSource held = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<string> lines = [];
    private int uploads;
    private int downloads;

    public Wiretap(int target)
    {
        Target = target;
        listener = new(RelayAsync);
    }

    public int Target { get; }

    public int Port => listener.Port;

    /// <summary>The upload of an output, counted from 1, from which on all of them wait for <see cref="Release"/>.</summary>
    public int HoldFromUpload { get; init; } = int.MaxValue;

    /// <summary>The upload of an output, counted from 1, in which a bit is flipped.</summary>
    public int DamageUpload { get; init; }

    /// <summary>Likewise for the download of a frame.</summary>
    public int DamageDownload { get; init; }

    /// <summary>Completes when the first upload is held up.</summary>
    public Task Held => held.Task;

    public void Release() => released.TrySetResult();

    /// <summary>The request lines and status lines so far that contain this text.</summary>
    public int Count(string text)
    {
        lock (lines)
        {
            return lines.Count(line => line.Contains(text, StringComparison.Ordinal));
        }
    }

    public void Dispose() => listener.Dispose();

    private async Task RelayAsync(TcpClient accepted)
    {
        using TcpClient client = accepted, server = new() { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, Target, listener.Closing);
        bool damagesAnswer = false;
        async Task<bool> OnRequest(string line)
        {
            damagesAnswer = line.Contains("/frames/", StringComparison.Ordinal) && Interlocked.Increment(ref downloads) == DamageDownload;
            int upload = line.Contains("/outputs/", StringComparison.Ordinal) ? Interlocked.Increment(ref uploads) : -1;
            if (upload >= HoldFromUpload)
            {
                held.TrySetResult();
                await released.Task.WaitAsync(listener.Closing);
            }

            return upload == DamageUpload;
        }

        await Task.WhenAny(
            PumpAsync(client, server, OnRequest),
            PumpAsync(server, client, _ => Task.FromResult(damagesAnswer)));
    }

    /// <param name="damages">Given the first line of each message; says whether to damage its body.</param>
    private async Task PumpAsync(TcpClient from, TcpClient to, Func<string, Task<bool>> damages)
    {
        byte[] buffer = new byte[1 << 16];
        bool damaging = false;
        for (int length; (length = await from.GetStream().ReadAsync(buffer, listener.Closing)) > 0;)
        {
            int body = 0;
            if (buffer.AsSpan().StartsWith("GET /"u8) || buffer.AsSpan().StartsWith("PUT /"u8) || buffer.AsSpan().StartsWith("HTTP/1.1 "u8))
            {
                string line = Encoding.ASCII.GetString(buffer, 0, buffer.AsSpan().IndexOf((byte)'\r'));
                lock (lines)
                {
                    lines.Add(line);
                }

                body = buffer.AsSpan().IndexOf("\r\n\r\n"u8) + 4;
                damaging = await damages(line);
            }

            if (damaging && body < length)
            {
                buffer[body] ^= 1;
                damaging = false;
            }

            await to.GetStream().WriteAsync(buffer.AsMemory(0, length), listener.Closing);
        }
    }
}
