using Akka.Actor;

namespace Evenlight.Seed;

/// <summary>How the seed's actors are supervised.</summary>
internal static class Restarts
{
    /// <summary>A fault that comes back this often will not go away.</summary>
    private const int Most = 5;

    private static readonly TimeSpan Within = TimeSpan.FromMinutes(1);

    /// <param name="giveUp">Ends the work. The actors live on, to end it in good order.</param>
    public static SupervisorStrategy Until(Action<Exception> giveUp, Action<string> announce)
    {
        Queue<DateTimeOffset> faults = [];
        return new OneForOneStrategy(fault =>
        {
            faults.Enqueue(DateTimeOffset.UtcNow);
            while (DateTimeOffset.UtcNow - faults.Peek() > Within)
            {
                faults.Dequeue();
            }

            if (faults.Count > Most)
            {
                giveUp(fault);
            }
            else
            {
                announce($"Warning: a part of the seed was restarted after a fault, and nothing was lost: {fault.Message}");
            }

            return Directive.Restart;
        });
    }
}
