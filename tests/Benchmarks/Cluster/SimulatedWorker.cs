using Akka.Actor;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Benchmarks;

/// <summary>Speaks a worker's protocol and takes a worker's time, but computes nothing and writes one byte to each output.</summary>
internal sealed class SimulatedWorker(string name, int threads, TicketOffice tickets, CannedResults results) : UntypedActor
{
    private const long MemoryPerThread = 210L << 20;

    private readonly ActorSelection seed = Context.ActorSelection(SeedNode.SchedulerPath);
    private readonly List<(Assign Assign, Ticket Ticket)> waiting = [];
    private readonly HashSet<long> running = [];

    /// <summary>What a stage takes of one core for a 1080p frame, in round figures.</summary>
    public static double MillisecondsPerFrame(Stage stage) => stage switch
    {
        Stage.Survey => 8,
        Stage.Register => 5,
        Stage.Relight => 30,
        _ => 35,
    };

    protected override void PreStart() => seed.Tell(new AskForWork(name, threads, threads * MemoryPerThread), Self);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Assign assign when tickets.Find(assign.Ticket) is { } ticket:
                waiting.Add((assign, ticket));
                break;
            case Recall recall:
                waiting.RemoveAll(task => task.Assign.Attempt == recall.Attempt);
                break;
            case RollCall call:
                seed.Tell(new Present(call.LastAttempt, [.. running, .. waiting.Select(task => task.Assign.Attempt)], 0, 0), Self);
                break;
            case Finished finished:
                running.Remove(finished.Attempt);
                seed.Tell(finished, Self);
                break;
        }

        for (; running.Count < threads && waiting is [var (assign, ticket), ..]; waiting.RemoveAt(0))
        {
            running.Add(assign.Attempt);
            seed.Tell(new Started(assign.Attempt), Self);
            PretendAsync(assign.Attempt, ticket).PipeTo(Self);
        }
    }

    private async Task<Finished> PretendAsync(long attempt, Ticket ticket)
    {
        Work work = ticket.Work;
        await Task.Delay(TimeSpan.FromMilliseconds(work.Subjects().Count() * MillisecondsPerFrame(work.Stage()))).ConfigureAwait(false);
        work.Outputs().ToList().ForEach(path => ticket.Write(path, [0]));
        await ticket.DeliverAsync(results.For(work)).ConfigureAwait(false);
        return new(attempt);
    }
}
