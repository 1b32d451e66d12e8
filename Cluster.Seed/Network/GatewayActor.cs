using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Evenlight.Hosting;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// Passes the messages of the cluster's members to the scheduler. It downs a member that the seed cannot reach or that the
/// scheduler has let go, since one that merely vanished would keep the others from agreeing on anything.
/// </summary>
internal sealed class GatewayActor(IActorRef scheduler) : UntypedActor
{
    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly HashSet<Address> members = [];

    protected override void PreStart()
    {
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.UnreachableMember));
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        Context.System.EventStream.Subscribe(Self, typeof(NodeDismissed));
        cluster.Join(cluster.SelfAddress);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            // Work need not wait until all members have gossiped about a newcomer: the seed watches it from the start.
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up } member }:
                members.Add(member.Address);
                break;
            case ClusterEvent.IMemberEvent departure when members.Remove(departure.Member.Address):
                scheduler.Tell(new NodeLost(departure.Member.Address));
                break;
            case ClusterEvent.UnreachableMember unreachable when members.Remove(unreachable.Member.Address):
                scheduler.Tell(new NodeLost(unreachable.Member.Address));
                cluster.Down(unreachable.Member.Address);
                break;
            case NodeDismissed dismissed when members.Remove(dismissed.Address):
                cluster.Down(dismissed.Address);
                break;
            case DisassociatedEvent broken when members.Contains(broken.RemoteAddress):
                scheduler.Tell(new LineBroken(broken.RemoteAddress));
                break;
            case AskForWork offer when !DataRoutes.IsPlainName(offer.Name) || offer.Threads is < 1 or > AskForWork.MostThreads:
                break;
            case AskForWork or AskToLeave or Present or Started or Finished or Failed or Warned when members.Contains(Sender.Path.Address):
                scheduler.Forward(message);
                break;
        }
    }
}

/// <summary>The cluster has given up the node at this address.</summary>
internal sealed record NodeLost(Address Address);

/// <summary>A connection to the node has closed. It may well open another.</summary>
internal sealed record LineBroken(Address Address);

/// <summary>The scheduler has let the node's worker go.</summary>
internal sealed record NodeDismissed(Address Address);
