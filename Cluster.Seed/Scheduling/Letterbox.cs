using Akka.Actor;

namespace Evenlight.Seed;

/// <summary>Takes messages for an actor that may not have started yet, and passes them on in their order.</summary>
/// <param name="wake">Called for the first of them, to have it started.</param>
internal sealed class Letterbox(Action wake)
{
    private readonly List<object> early = [];

    public IActorRef? Actor { get; private set; }

    /// <summary>Whether it has been given anything.</summary>
    public bool IsUsed { get; private set; }

    public void Post(object message)
    {
        lock (early)
        {
            (bool isFirst, IsUsed) = (!IsUsed, true);
            Actor?.Tell(message, ActorRefs.NoSender);
            if (Actor is null)
            {
                early.Add(message);
                if (isFirst)
                {
                    wake();
                }
            }
        }
    }

    public void Attach(IActorRef actor)
    {
        lock (early)
        {
            Actor = actor;
            early.ForEach(Post);
            early.Clear();
        }
    }
}
