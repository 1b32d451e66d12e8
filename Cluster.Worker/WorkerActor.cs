using Akka.Actor;
using Akka.Event;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Pulls tasks from one seed and reports on them. It is the same actor in the seed's process and on another machine.</summary>
internal sealed class WorkerActor(WorkerSession session) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan AskInterval = TimeSpan.FromMilliseconds(200);

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Dictionary<long, CancellationTokenSource> held = [];
    private ICanTell seed = ActorRefs.Nobody;
    private bool leaving;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        seed = Context.ActorSelection(session.SeedPath);
        var offer = new AskForWork(session.Name, session.Computer.Limits.Threads, session.Computer.Limits.TaskMemory);
        Self.Tell(offer);
        Timers.StartPeriodicTimer(nameof(AskForWork), offer, AskInterval);
    }

    protected override void PostStop() => held.Values.ToList().ForEach(attempt => attempt.Cancel());

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RollCall call:
                Answer(call);
                break;
            case Assign assign when !held.ContainsKey(assign.Attempt):
                held[assign.Attempt] = new();
                _ = AttemptAsync(assign, Self, held[assign.Attempt].Token);
                break;
            case Recall recall when held.Remove(recall.Attempt, out CancellationTokenSource? attempt):
                attempt.Cancel();
                break;
            case SetAside aside:
                session.Announce($"The seed has set this worker aside for a while, as its tasks fail: {aside.Cause}");
                break;
            case Dismiss dismiss:
                session.Dismissed.TrySetResult(dismiss);
                Context.Stop(Self);
                break;
            case AskToLeave leave:
                leaving = true;
                seed.Tell(leave, Self);
                break;
            case AskForWork or Started:
            case Finished finished when held.Remove(finished.Attempt):
            case Failed failed when held.Remove(failed.Attempt):
                seed.Tell(message, Self);
                break;
        }
    }

    private void Answer(RollCall call)
    {
        Timers.Cancel(nameof(AskForWork));
        session.HeardSeed();
        seed.Tell(new Present(call.LastAttempt, [.. held.Keys], session.Computer.TakeLoad(), Environment.WorkingSet), Self);
        while (session.Warnings.TryDequeue(out string? warning))
        {
            seed.Tell(new Warned(warning[..Math.Min(warning.Length, Failed.LongestCause)]), Self);
        }

        if (leaving)
        {
            // The first request may have been lost.
            seed.Tell(new AskToLeave(), Self);
        }
    }

    /// <summary>Runs outside the actor, and so speaks to it only by message.</summary>
    private async Task AttemptAsync(Assign assign, IActorRef self, CancellationToken cancellation)
    {
        try
        {
            ITaskData data = await session.Open(assign.Ticket, cancellation).ConfigureAwait(false);
            WorkResult result = await session.Computer.RunAsync(data, () => self.Tell(new Started(assign.Attempt)), cancellation)
                .ConfigureAwait(false);
            await data.DeliverAsync(result).ConfigureAwait(false);
            self.Tell(new Finished(assign.Attempt));
        }
        catch (Exception failure)
        {
            if (failure is not OperationCanceledException)
            {
                log.Warning(failure, "Attempt {0} failed.", assign.Attempt);
            }

            Fault fault = failure is InputException ? Fault.Input : FullDisk.Caused(failure) ? Fault.Disk : Fault.Unknown;
            string cause = failure.GetBaseException() is TypeLoadException missing ? missing.Message : failure.Message;
            self.Tell(new Failed(assign.Attempt, fault, cause[..Math.Min(cause.Length, Failed.LongestCause)].ReplaceLineEndings(" ")));
        }
    }
}
