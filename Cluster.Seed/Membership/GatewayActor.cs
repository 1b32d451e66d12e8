using Akka.Actor;
using Akka.Cluster;
using Evenlight.Hosting;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Passes the messages of the cluster's members to the scheduler, and downs a member that the seed cannot reach.</summary>
internal sealed class GatewayActor(IActorRef scheduler) : UntypedActor
{
    private readonly Cluster cluster = Cluster.Get(Context.System);

    /// <summary>A restarted worker may have its old address, and differs by the number in its unique one.</summary>
    private readonly Dictionary<Address, UniqueAddress> members = [];

    protected override void PreStart()
    {
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.UnreachableMember));
        cluster.Join(cluster.SelfAddress);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            // Work need not wait until all members have gossiped about a newcomer: the seed watches it from the start.
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up } member }:
                members[member.Address] = member.UniqueAddress;
                break;
            case ClusterEvent.IMemberEvent departure:
                Lose(departure.Member);
                break;
            case ClusterEvent.UnreachableMember unreachable when Lose(unreachable.Member):
                cluster.Down(unreachable.Member.Address);
                break;
            case AskForWork offer when !DataRoutes.IsPlainName(offer.Name) || offer.Threads is < 1 or > AskForWork.MostThreads:
                break;
            case IMessage when members.ContainsKey(Sender.Path.Address):
                scheduler.Forward(message);
                break;
        }
    }

    private bool Lose(Member member)
    {
        bool known = member.UniqueAddress.Equals(members.GetValueOrDefault(member.Address)) && members.Remove(member.Address);
        if (known)
        {
            scheduler.Tell(new NodeLost(member.Address));
        }

        return known;
    }
}
