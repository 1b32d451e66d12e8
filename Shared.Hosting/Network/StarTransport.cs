using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Remote.Transport;

namespace Evenlight.Hosting;

/// <summary>Carries a <see cref="ClusterMember"/> to its transport, which Akka makes by reflection.</summary>
internal sealed class MemberSetup(ClusterMember member) : Setup
{
    public ClusterMember Member => member;
}

/// <summary>
/// Akka.Remote over connections that workers alone open, all to the seed. Akka needs either side to be able to call the other, so each
/// worker leaves a spare line open on which the seed can call it. Akka's own TCP transport cannot do that, and while it checks a
/// certificate it fetches whatever address that names as its issuer.
/// </summary>
internal abstract class StarTransport : Transport, IDisposable
{
    /// <summary>The first byte on a line, before the worker's host name: whether the worker calls, or waits to be called.</summary>
    protected const byte Calling = 1, Waiting = 2;

    /// <summary>For a connection, its handshake and its first frame. It is Akka's own default, which a loaded or distant worker needs.</summary>
    public static readonly TimeSpan LongestGreeting = TimeSpan.FromSeconds(15);

    private readonly CancellationTokenSource ending = new();
    private readonly HashSet<Line> open = [];

    protected StarTransport(ActorSystem system)
    {
        (System, SchemeIdentifier, MaximumPayloadBytes) = (system, "tcp", 128_000);
        Member = system.Settings.Setup.Get<MemberSetup>().Value.Member;
        Ending = ending.Token;
    }

    protected ClusterMember Member { get; }

    protected CancellationToken Ending { get; }

    /// <summary>Completes when Akka is ready for calls.</summary>
    protected TaskCompletionSource<IAssociationEventListener> Operator { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public override bool IsResponsibleFor(Address remote) => true;

    public override async Task<bool> Shutdown()
    {
        // Lines that Akka has just closed may still hold its last words.
        const int FlushMilliseconds = 100;
        await ending.CancelAsync();
        await Task.WhenAny(Task.WhenAll(OpenLines().Select(line => line.Closed)), Task.Delay(FlushMilliseconds));
        Dispose();
        return true;
    }

    public void Dispose()
    {
        Array.ForEach(OpenLines(), line => line.Dispose());
        ending.Dispose();
    }

    protected Address AddressOf(HostPort node) => new(SchemeIdentifier, System.Name, node.Host.Contains(':') ? $"[{node.Host}]" : node.Host, node.Port);

    protected CancellationTokenSource Patience(TimeSpan longest)
    {
        var patience = CancellationTokenSource.CreateLinkedTokenSource(Ending);
        patience.CancelAfter(longest);
        return patience;
    }

    /// <summary>Has a line closed when the system ends.</summary>
    protected Line Kept(Line line)
    {
        lock (open)
        {
            open.RemoveWhere(other => other.Closed.IsCompleted);
            open.Add(line);
        }

        return line;
    }

    private Line[] OpenLines()
    {
        lock (open)
        {
            return [.. open];
        }
    }
}
