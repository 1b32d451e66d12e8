using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The queue, and the choice of which piece goes to which worker.</summary>
internal sealed class TaskQueue(IReadOnlyList<WorkerState> workers)
{
    /// <summary>Pieces of each stage that are considered at once, and how often the first may be passed over.</summary>
    private const int Lookahead = 16;

    /// <summary>A worker at this pace or slower gets nothing in advance, so that little waits on it.</summary>
    private const double SlowPace = 2;

    /// <summary>Waiting tasks hold no memory yet, but a second large one would wait long.</summary>
    private const double Overbooking = 1.5;

    /// <summary>The weight of the latest task in the running means of time.</summary>
    private const double Recency = 0.1;

    /// <summary>A task is late once it has run this many times as long as an idle worker would need.</summary>
    private const double LateFactor = 2;

    /// <summary>Allows for the network and a cold start, so that short tasks are not raced for nothing.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    /// <summary>Assumed of a stage in which no task has finished yet.</summary>
    private static readonly TimeSpan FirstGuess = TimeSpan.FromSeconds(15);

    private readonly Dictionary<Stage, double> secondsPerFrame = [];

    public Turns Turns { get; } = new();

    private IEnumerable<WorkerState> Active => workers.Where(worker => worker.TakesTasks);

    public void Enqueue(Piece piece)
    {
        piece.Undergo(PieceEvent.Enqueue);
        Turns.Add(piece);
    }

    /// <summary>Takes the best pair off the queue. Later stages go first, so that results flow out.</summary>
    public (Piece Piece, WorkerState Worker)? Next()
    {
        SortedSet<Piece>[] queues = Turns.Due;
        List<WorkerState> open = queues.Length == 0 ? [] : [.. Active.Where(HasPlace)];
        for (int stage = queues.Length - 1; stage >= 0 && open.Count > 0; stage--)
        {
            if (Best(queues[stage], open) is { } pair)
            {
                queues[stage].Min!.PassedOver++;
                Turns.Remove(pair.Piece);
                return pair;
            }
        }

        return null;
    }

    /// <summary>An attempt that waits or is late on one worker, and an idle worker that could run it now.</summary>
    public (Attempt Attempt, WorkerState Worker)? Straggler(DateTimeOffset now)
    {
        foreach (WorkerState idle in Active.Where(worker => worker.Held.Count < worker.Threads && HasPlace(worker)).OrderBy(worker => worker.Pace))
        {
            Attempt? late = workers.Where(other => other != idle).SelectMany(other => other.Held)
                .FirstOrDefault(attempt => IsLate(attempt, idle, now) && StartsAtOnce(attempt.Piece, idle) && Suits(attempt.Piece, idle));
            if (late is not null)
            {
                return (late, idle);
            }
        }

        return null;
    }

    /// <summary>Learns from a finished attempt how long its stage takes and how fast its worker is.</summary>
    public void Time(Attempt attempt, DateTimeOffset now)
    {
        double seconds = Math.Max((now - (attempt.Started ?? attempt.Given)).TotalSeconds, 1e-3) / Math.Max(attempt.Piece.Frames, 1);
        Turns.Charge(attempt.Piece.Task.Job, seconds * Math.Max(attempt.Piece.Frames, 1));
        double usual = secondsPerFrame.GetValueOrDefault(attempt.Piece.Stage, seconds);
        secondsPerFrame[attempt.Piece.Stage] = double.Lerp(usual, seconds, Recency);
        attempt.Worker.Pace = double.Lerp(attempt.Worker.Pace, seconds / usual, Recency);
    }

    private static bool HasPlace(WorkerState worker) =>
        worker.Held.Count < (worker.Pace < SlowPace || worker.InSeed ? 2 : 1) * worker.Threads && worker.Held is not [{ Piece.RunsAlone: true }];

    private static bool HasMemory(Piece piece, WorkerState worker, double share) =>
        worker.Held.Count == 0 || worker.HeldMemory + MemoryGrant.For(piece.Work, worker.TaskMemory) <= share * worker.TaskMemory;

    private static bool StartsAtOnce(Piece piece, WorkerState worker) => worker.Held.Count < worker.Threads && HasMemory(piece, worker, 1);

    /// <summary>Reasons not to give a piece to a worker, gravest highest. Any is overlooked if no worker is free of it.</summary>
    private static int Objections(Piece piece, WorkerState worker) =>
        (piece.Losses > 0 && worker.InSeed ? 4 : 0)
        + (piece.FailedOn.Contains(worker.Name) ? 2 : 0)
        + (piece.LeastMemory > worker.TaskMemory ? 1 : 0);

    private bool Suits(Piece piece, WorkerState worker)
    {
        int objections = Objections(piece, worker);
        return (!piece.RunsAlone || worker.Held.Count == 0)
            && HasMemory(piece, worker, Overbooking)
            && (objections == 0 || Active.All(other => Objections(piece, other) >= objections));
    }

    private (Piece Piece, WorkerState Worker)? Best(SortedSet<Piece> queue, List<WorkerState> open)
    {
        (Piece, WorkerState)? best = null;
        (bool AtOnce, bool Overdue, int Affinity, double Promptness) bestMerit = default;
        int considered = 0;
        foreach (Piece piece in queue)
        {
            bool placeable = false;
            foreach (WorkerState worker in open.Where(worker => Suits(piece, worker)))
            {
                placeable = true;
                var merit = (
                    StartsAtOnce(piece, worker),
                    piece.PassedOver >= Lookahead,
                    worker.Affinity(piece),
                    -worker.Pace * (worker.Held.Count + 1) / worker.Threads);
                if (best is null || merit.CompareTo(bestMerit) > 0)
                {
                    (best, bestMerit) = ((piece, worker), merit);
                }
            }

            // With one worker there is nothing to choose, and the order of submission is best for its caches.
            if (placeable && (++considered == Lookahead || workers.Count == 1))
            {
                break;
            }
        }

        return best;
    }

    private bool IsLate(Attempt attempt, WorkerState idle, DateTimeOffset now)
    {
        if (!attempt.Piece.RunsAlone && attempt.Piece.Attempts.TrueForAll(each => each.Worker.IsSilent))
        {
            return true;
        }

        if (attempt.Piece.Attempts.Count > 1 || attempt.Piece.RunsAlone)
        {
            return false;
        }

        // One that queues behind others is better moved at once; one at the front is still fetching its inputs.
        if (attempt.Started is null && attempt.Worker.Held.IndexOf(attempt) >= attempt.Worker.Threads)
        {
            return true;
        }

        TimeSpan expected = secondsPerFrame.TryGetValue(attempt.Piece.Stage, out double seconds)
            ? TimeSpan.FromSeconds(seconds * Math.Max(attempt.Piece.Frames, 1) * idle.Pace)
            : FirstGuess;
        return now - (attempt.Started ?? attempt.Given) > (LateFactor * expected) + Grace;
    }
}
