using System.Text;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport;

namespace Evenlight.Hosting;

/// <summary>A point of the star. It listens on no port, and connects to nothing but the seed.</summary>
internal sealed class WorkerTransport : StarTransport
{
    /// <summary>A spare line is replaced before a router would forget it.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromSeconds(25), Pause = TimeSpan.FromMilliseconds(200);

    /// <summary>Completes when a line in use breaks. The spare one may then be dead too, without showing it.</summary>
    private volatile TaskCompletionSource broken = new();

    public WorkerTransport(ActorSystem system, Config config)
        : base(system) => Config = config;

    private Address Own => AddressOf(Member.Name);

    private Address Seed => AddressOf(Member.Seed!);

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        _ = Task.Run(KeepSpareLineAsync);
        return Task.FromResult((Own, Operator));
    }

    public override async Task<AssociationHandle> Associate(Address remoteAddress) => remoteAddress.Host == Seed.Host
        ? InUse(await DialAsync(Calling))
        : throw new IOException("Workers do not speak to each other.");

    private AssociationHandle InUse(Line line)
    {
        _ = line.Closed.ContinueWith(_ => broken.TrySetResult(), TaskScheduler.Default);
        return line.Associate(Own, Seed);
    }

    private async Task<Line> DialAsync(byte purpose)
    {
        using CancellationTokenSource patience = Patience(LongestGreeting);
        Line line = Kept(await Line.DialAsync(Member.Seed!, Member.Credentials, patience.Token));
        await line.WriteAsync([purpose, .. Encoding.ASCII.GetBytes(Member.Name.Host)], patience.Token);
        return line;
    }

    private async Task KeepSpareLineAsync()
    {
        IAssociationEventListener listener = await Operator.Task;
        while (!Ending.IsCancellationRequested)
        {
            try
            {
                broken = new(TaskCreationOptions.RunContinuationsAsynchronously);
                Line line = await DialAsync(Waiting);
                using CancellationTokenSource idle = Patience(LongestIdle);
                Task call = line.ReadAsync(idle.Token);
                await Task.WhenAny(call, broken.Task);
                if (call.IsCompletedSuccessfully)
                {
                    listener.Notify(new InboundAssociation(InUse(line)));
                    continue;
                }

                line.Dispose();
            }
            catch (Exception failure) when (Line.IsBreak(failure))
            {
                // The seed is out of reach. Whoever watches its silence decides when to give up.
            }

            await Task.Delay(Pause);
        }
    }
}
