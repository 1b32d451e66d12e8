using System.Net;
using System.Net.Sockets;
using System.Text;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport;

namespace Evenlight.Hosting;

/// <summary>The middle of the star: the seed's cluster port. It never opens a connection.</summary>
internal sealed class SeedTransport : StarTransport
{
    /// <summary>A living worker leaves its next spare line well within this.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1), Glance = TimeSpan.FromMilliseconds(25);

    /// <summary>By the worker's host name, with the read that ends if the worker hangs up.</summary>
    private readonly Dictionary<string, (Line Line, CancellationTokenSource Watching, Task Watch)> spares = [];
    private Address own = null!;

    public SeedTransport(ActorSystem system, Config config)
        : base(system) => Config = config;

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        IPEndPoint bind = Member.Listen!.ToListenOn();
        var port = new Socket(bind.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        if (bind.Address.Equals(IPAddress.IPv6Any))
        {
            port.DualMode = true;
        }

        port.Bind(bind);
        port.Listen();
        own = AddressOf(Member.Name.Port == 0 ? Member.Name with { Port = ((IPEndPoint)port.LocalEndPoint!).Port } : Member.Name);
        _ = AcceptAllAsync(port);
        return Task.FromResult((own, Operator));
    }

    public override async Task<AssociationHandle> Associate(Address remoteAddress)
    {
        using CancellationTokenSource patience = Patience(LongestWait);
        try
        {
            while (true)
            {
                if (await TakeSpareAsync(remoteAddress.Host!) is { } line)
                {
                    await line.WriteAsync([], patience.Token);
                    return line.Associate(own, remoteAddress);
                }

                await Task.Delay(Glance, patience.Token);
            }
        }
        catch (Exception failure) when (Line.IsBreak(failure))
        {
            throw new IOException($"{remoteAddress} has no line open.", failure);
        }
    }

    private async Task AcceptAllAsync(Socket port)
    {
        using (port)
        {
            while (!Ending.IsCancellationRequested)
            {
                try
                {
                    _ = GreetAsync(await port.AcceptAsync(Ending));
                }
                catch (Exception failure) when (Line.IsBreak(failure))
                {
                    // The caller has hung up already, or the process is out of sockets for the moment.
                    await Task.Delay(Glance);
                }
            }
        }
    }

    private async Task GreetAsync(Socket socket)
    {
        using CancellationTokenSource patience = Patience(LongestGreeting);
        try
        {
            Line line = Kept(await Line.AnswerAsync(socket, Member.Credentials, patience.Token));
            try
            {
                await AdmitAsync(line, await line.ReadAsync(patience.Token));
            }
            catch
            {
                line.Dispose();
                throw;
            }
        }
        catch (Exception failure) when (Line.IsBreak(failure))
        {
            socket.Dispose();
        }
    }

    private async Task AdmitAsync(Line line, byte[] greeting)
    {
        string host = greeting is [Calling or Waiting, .. var name] && Encoding.ASCII.GetString(name) is var text && ClusterMember.IsWorkerHost(text)
            ? text
            : throw new IOException("The peer is no worker.");
        if (greeting[0] == Calling)
        {
            (await Operator.Task).Notify(new InboundAssociation(line.Associate(own, AddressOf(new(host, ClusterMember.WorkerPort)))));
            return;
        }

        (await TakeSpareAsync(host))?.Dispose();
        var watching = new CancellationTokenSource();
        lock (spares)
        {
            spares[host] = (line, watching, WatchAsync(host, line, watching.Token));
        }
    }

    /// <summary>A worker says nothing on a spare line, so any end of a read but its cancellation is the end of the line.</summary>
    private async Task WatchAsync(string host, Line line, CancellationToken taken)
    {
        await ((Task)line.ReadAsync(taken)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        if (!taken.IsCancellationRequested)
        {
            line.Dispose();
            lock (spares)
            {
                _ = spares.GetValueOrDefault(host).Line == line && spares.Remove(host);
            }
        }
    }

    private async Task<Line?> TakeSpareAsync(string host)
    {
        (Line Line, CancellationTokenSource Watching, Task Watch) spare;
        lock (spares)
        {
            if (!spares.Remove(host, out spare))
            {
                return null;
            }
        }

        using (spare.Watching)
        {
            await spare.Watching.CancelAsync();
            await spare.Watch;
            return spare.Line;
        }
    }
}
