using System.Buffers.Binary;
using Akka.Actor;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Benchmarks;

/// <summary>Speaks a worker's protocol and takes a worker's time, but computes nothing and writes one byte to each output.</summary>
/// <param name="surveys">Real surveys, which the frames take in turn.</param>
internal sealed class SimulatedWorker(string name, int threads, Depot depot, FrameSurvey[] surveys) : UntypedActor
{
    private const long MemoryPerThread = 210L << 20;

    private static readonly Pose Still = new([1, 0, 0, 0, 1, 0, 0, 0, 1]);

    private readonly ActorSelection seed = Context.ActorSelection("/user/scheduler");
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
            case Assign assign when depot.Find(assign.Ticket) is { } ticket:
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
        await ticket.DeliverAsync(work switch
        {
            SurveyWork => new SurveyResult([.. work.Subjects().Select(Survey)]),
            ReferenceWork reference => new ReferenceResult(
                [.. Enumerable.Range(0, reference.Frames.Length)], 0.8f, reference.Known.IsEmpty ? [] : [new(0, Still, 0.9f, 0.9f, 0)]),
            RegisterWork => new RegisterResult([.. work.Subjects().Select(frame => new FrameFit(frame.Id, new(0, Still, 0.9f, 0.9f, 0), null))]),
            ReconstructWork => new ReconstructResult(null),
            _ => new RelightResult(
                [.. work.Subjects().Select(frame => new FrameLights(frame.Id, [1, 1, 1], [0.3f, 0.3f, 0.4f], 0.2f, "reflectance"))]),
        }).ConfigureAwait(false);
        return new(attempt);
    }

    private FrameSurvey Survey(FrameRef frame)
    {
        byte[] fingerprint = new byte[16];
        BinaryPrimitives.WriteInt64LittleEndian(fingerprint, frame.Id);
        return surveys[frame.Id % surveys.Length] with { FrameId = frame.Id, Fingerprint = [.. fingerprint] };
    }
}
