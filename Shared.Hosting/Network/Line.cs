using System.Buffers.Binary;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Remote.Transport;
using Google.Protobuf;

namespace Evenlight.Hosting;

/// <summary>One TCP connection between a worker and the seed's cluster port, with TLS if they have credentials. It carries frames, each after its length.</summary>
internal sealed class Line(Stream stream) : IDisposable
{
    /// <summary>Akka's own limit for a message, with room for its envelope.</summary>
    public const int LargestFrame = 130_000;

    /// <summary>Frames that may wait to be sent. A peer that takes no more is frozen, and Akka then holds the rest back.</summary>
    private const int MostWaiting = 4096;

    private readonly Channel<ByteString> outgoing = Channel.CreateBounded<ByteString>(new BoundedChannelOptions(MostWaiting) { SingleReader = true });
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly byte[] lengthBytes = new byte[sizeof(int)];

    public Task Closed => closed.Task;

    public static bool IsBreak(Exception failure) =>
        failure is IOException or SocketException or AuthenticationException or ObjectDisposedException or OperationCanceledException;

    /// <summary>The worker's end. Only the seed's own certificate will do.</summary>
    public static async Task<Line> DialAsync(HostPort seed, Credentials? credentials, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(seed.Host, seed.Port, cancellation);
            return await OverAsync(socket, credentials is null ? null : tls => tls.AuthenticateAsClientAsync(credentials.ToSeed(), cancellation));
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>The seed's end.</summary>
    public static Task<Line> AnswerAsync(Socket socket, Credentials? credentials, CancellationToken cancellation) =>
        OverAsync(socket, credentials is null ? null : tls => tls.AuthenticateAsServerAsync(credentials.ToWorkers(), cancellation));

    public async Task<byte[]> ReadAsync(CancellationToken cancellation)
    {
        await stream.ReadExactlyAsync(lengthBytes, cancellation);
        byte[] frame = BinaryPrimitives.ReadInt32BigEndian(lengthBytes) is >= 0 and <= LargestFrame and int length
            ? new byte[length]
            : throw new IOException("The peer does not speak this protocol.");
        await stream.ReadExactlyAsync(frame, cancellation);
        return frame;
    }

    public ValueTask WriteAsync(ReadOnlySpan<byte> frame, CancellationToken cancellation) => stream.WriteAsync(Framed(frame), cancellation);

    /// <summary>Hands the line to Akka, for which it is then one association.</summary>
    public AssociationHandle Associate(Address local, Address remote)
    {
        var handle = new Handle(this, local, remote);
        _ = SendAllAsync();
        _ = ReceiveAllAsync(handle.ReadHandlerSource.Task);
        return handle;
    }

    public void Dispose()
    {
        outgoing.Writer.TryComplete();
        stream.Dispose();
        closed.TrySetResult();
    }

    private static byte[] Framed(ReadOnlySpan<byte> frame)
    {
        byte[] bytes = [0, 0, 0, 0, .. frame];
        BinaryPrimitives.WriteInt32BigEndian(bytes, frame.Length);
        return bytes;
    }

    private static async Task<Line> OverAsync(Socket socket, Func<SslStream, Task>? shakeHands)
    {
        socket.NoDelay = true;
        Stream stream = new NetworkStream(socket, ownsSocket: true);
        if (shakeHands is not null)
        {
            await shakeHands((SslStream)(stream = new SslStream(stream)));
        }

        return new(stream);
    }

    private async Task SendAllAsync()
    {
        using var together = new MemoryStream();
        try
        {
            while (await outgoing.Reader.WaitToReadAsync())
            {
                for (together.SetLength(0); together.Length < LargestFrame && outgoing.Reader.TryRead(out ByteString? frame);)
                {
                    together.Write(Framed(frame.Span));
                }

                await stream.WriteAsync(together.GetBuffer().AsMemory(0, (int)together.Length));
            }
        }
        catch (Exception failure) when (IsBreak(failure))
        {
            // The reading side tells Akka.
        }

        Dispose();
    }

    private async Task ReceiveAllAsync(Task<IHandleEventListener> ready)
    {
        IHandleEventListener listener = await ready;
        try
        {
            while (true)
            {
                listener.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(await ReadAsync(CancellationToken.None))));
            }
        }
        catch (Exception failure) when (IsBreak(failure))
        {
            listener.Notify(new Disassociated(DisassociateInfo.Unknown));
            Dispose();
        }
    }

    private sealed class Handle(Line line, Address local, Address remote) : AssociationHandle(local, remote)
    {
        /// <summary>For what is still to be sent, such as a dismissal.</summary>
        private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);

        public override bool Write(ByteString payload) => line.outgoing.Writer.TryWrite(payload);

        [Obsolete("As in Akka, which still calls it.")]
        public override void Disassociate()
        {
            line.outgoing.Writer.TryComplete();
            _ = Task.Delay(Farewell).ContinueWith(_ => line.Dispose(), TaskScheduler.Default);
        }
    }
}
