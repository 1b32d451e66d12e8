using System.Collections.Immutable;
using Evenlight.Messages;
using static Evenlight.Seed.SchedulerCommand;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Seed;

/// <summary>
/// Decides what runs where: an event goes in and commands come out. It has no clock, thread or socket of its own.
/// <see cref="PieceLife"/> has the table of transitions. This file has the ordinary life of a task;
/// Scheduler.Faults.cs has what happens when something goes wrong.
/// </summary>
internal sealed partial class Scheduler
{
    /// <summary>Finished attempts and departed workers that are kept for the dashboard.</summary>
    private const int RememberedSpans = 2000;
    private const int RememberedDepartures = 50;

    private readonly Dictionary<long, TaskState> tasks = [];
    private readonly Dictionary<string, WorkerState> workersByName = [];
    private readonly List<WorkerState> workers = [];
    private readonly List<WorkerState> departed = [];
    private readonly Queue<TaskSpan> timeline = [];
    private readonly TaskQueue queue;
    private List<SchedulerCommand> commands = [];
    private DateTimeOffset now;
    private long lastAttempt;
    private bool paused;

    /// <param name="lastAttempt">That of a forerunner, whose workers may still report.</param>
    public Scheduler(long lastAttempt = 0) => (queue, this.lastAttempt) = (new(workers), lastAttempt);

    /// <summary>The threads of the workers that take tasks.</summary>
    public int Slots => workers.Where(worker => worker.TakesTasks).Sum(worker => worker.Threads);

    public List<SchedulerCommand> Handle(SchedulerEvent happened, DateTimeOffset time)
    {
        (commands, now) = ([], time);
        switch (happened)
        {
            case Submitted submitted:
                OnSubmitted(new(submitted.Task, submitted.Job), submitted.Work);
                break;
            case JobEnded ended:
                queue.Turns.Forget(ended.Job);
                break;
            case Withdrawn withdrawn when tasks.Remove(withdrawn.Task, out TaskState? task):
                OnWithdrawn(task);
                break;
            case Joined joined when !workersByName.ContainsKey(joined.Offer.Name):
                OnJoined(new(joined.Offer, joined.InSeed));
                break;
            case Heard heard when workersByName.TryGetValue(heard.Worker, out WorkerState? worker):
                OnHeard(worker, heard.Message);
                break;
            case Lost lost when workersByName.TryGetValue(lost.Worker, out WorkerState? worker):
                OnLost(worker);
                break;
            case PauseSet pause:
                OnPauseSet(pause.Paused);
                break;
            case SilenceSet silence when workersByName.TryGetValue(silence.Worker, out WorkerState? worker):
                worker.IsSilent = silence.IsSilent;
                break;
            case Tick:
                OnTick();
                break;

            // These cross with the end of their task, or with the departure of their worker.
            case Withdrawn or Heard or Lost:
                break;
            default:
                throw new InvalidOperationException($"The scheduler did not expect {happened}.");
        }

        HandOut();
        return commands;
    }

    public WorkersSnapshot Snapshot() => new(
        paused,
        queue.Turns.Queued,
        [.. workers.Concat(departed).Select(worker => worker.Status())],
        [.. timeline, .. workers.SelectMany(worker => worker.Held).Where(held => held.Started is not null).Select(held => held.Span(null, null))]);

    private void OnHeard(WorkerState worker, IMessage message)
    {
        Attempt? Held(long id) => worker.Held.Find(attempt => attempt.Id == id);
        switch (message)
        {
            case Started started when Held(started.Attempt) is { } attempt:
                attempt.Started ??= now;
                break;
            case Finished finished when Held(finished.Attempt) is { } attempt:
                OnFinished(attempt);
                break;
            case Failed failed when Held(failed.Attempt) is { } attempt:
                OnFailed(attempt, failed);
                break;
            case Present present:
                OnPresent(worker, present);
                break;
            case AskToLeave:
                worker.Standing = Standing.Draining;
                TakeBackWaiting(worker);
                break;
            case Warned warned:
                worker.Warn(now, warned.Text);
                break;

            // A report about an attempt that the worker no longer holds is late or repeated.
            case Started or Finished or Failed:
                break;
            default:
                throw new InvalidOperationException($"The scheduler did not expect {message} from {worker.Name}.");
        }
    }

    private void OnSubmitted(TaskState task, Work work)
    {
        task.Pieces.Add(new(task, 0, work));
        tasks.Add(task.Id, task);
        queue.Enqueue(task.Pieces[0]);
    }

    private void OnWithdrawn(TaskState task)
    {
        foreach (Piece piece in task.Pieces)
        {
            piece.Undergo(PieceEvent.Withdraw);
            queue.Turns.Remove(piece);
            piece.Attempts.ToList().ForEach(Revoke);
            if (piece.Accepted is { } accepted)
            {
                commands.Add(new Discard(accepted));
            }
        }
    }

    private void OnJoined(WorkerState worker)
    {
        departed.RemoveAll(earlier => earlier.Name == worker.Name);
        workers.Add(worker);
        workersByName.Add(worker.Name, worker);
        commands.Add(new Send(worker.Name, new RollCall(lastAttempt)));
        if (!worker.InSeed)
        {
            commands.Add(new Announce($"Worker {worker.Name} joined with {worker.Threads} thread{(worker.Threads == 1 ? "" : "s")}."));
        }
    }

    private void OnFinished(Attempt attempt)
    {
        queue.Time(attempt, now);
        attempt.Worker.TasksDone++;
        attempt.Worker.FailuresInARow = 0;
        Release(attempt);
        Record(attempt, failure: null);
        attempt.Piece.Undergo(PieceEvent.Accept);
        attempt.Piece.Accepted = attempt.Id;
        attempt.Piece.Attempts.ToList().ForEach(Revoke);
        ConcludeIfSettled(attempt.Piece.Task);
    }

    private void OnPauseSet(bool pause)
    {
        paused = pause;
        if (paused)
        {
            workers.ForEach(TakeBackWaiting);
        }
    }

    private void OnTick()
    {
        foreach (WorkerState worker in workers)
        {
            commands.Add(new Send(worker.Name, new RollCall(lastAttempt)));
            if (worker.Standing == Standing.SetAside && now >= worker.SetAsideUntil)
            {
                worker.Standing = Standing.Active;
            }
        }

        HandOut();
        while (!paused && queue.Straggler(now) is var (late, idle))
        {
            // One that has begun may yet win the race.
            if (late.Started is null)
            {
                Revoke(late);
            }

            Give(late.Piece, idle);
        }
    }

    private void HandOut()
    {
        while (workers.Find(worker => worker is { Standing: Standing.Draining, Held.Count: 0 }) is { } drained)
        {
            commands.Add(new Send(drained.Name, new Dismiss(Drained: true)));
            commands.Add(new Announce($"Worker {drained.Name} left."));
            Depart(drained, Standing.Left);
        }

        while (!paused && queue.Next() is var (piece, worker))
        {
            Give(piece, worker);
        }
    }

    private void Give(Piece piece, WorkerState worker)
    {
        var attempt = new Attempt(++lastAttempt, piece, worker, MemoryGrant.For(piece.Work, worker.TaskMemory), now);
        piece.Undergo(PieceEvent.Give);
        piece.Attempts.Add(attempt);
        worker.Held.Add(attempt);
        worker.HeldMemory += attempt.Memory;
        worker.Remember(piece);
        Tell(attempt, "given");
        commands.Add(new Give(worker.Name, attempt.Id, piece.Work, piece.Task.Id));
    }

    private void TakeBackWaiting(WorkerState worker) => worker.Held.FindAll(attempt => attempt.Started is null).ForEach(TakeBack);

    private void TakeBack(Attempt attempt)
    {
        Revoke(attempt);
        if (attempt.Piece.Attempts.Count == 0)
        {
            attempt.Piece.Undergo(PieceEvent.Return);
            queue.Enqueue(attempt.Piece);
        }
    }

    private void Revoke(Attempt attempt)
    {
        Release(attempt);
        Tell(attempt, "recalled");
        commands.Add(new Send(attempt.Worker.Name, new Recall(attempt.Id)));
        commands.Add(new Discard(attempt.Id));
    }

    private static void Release(Attempt attempt)
    {
        attempt.Piece.Attempts.Remove(attempt);
        attempt.Worker.Held.Remove(attempt);
        attempt.Worker.HeldMemory -= attempt.Memory;
    }

    private void Depart(WorkerState worker, Standing standing)
    {
        worker.Standing = standing;
        workers.Remove(worker);
        workersByName.Remove(worker.Name);
        departed.Add(worker);
        if (departed.Count > RememberedDepartures)
        {
            departed.RemoveAt(0);
        }
    }

    private void ConcludeIfSettled(TaskState task)
    {
        if (!task.Pieces.TrueForAll(piece => piece.IsSettled))
        {
            return;
        }

        tasks.Remove(task.Id);
        List<Piece> failed = task.Pieces.FindAll(piece => piece.Cause is not null);
        ImmutableArray<FrameFailure> failures =
            [.. failed.SelectMany(piece => piece.Work.Subjects().Select(frame => new FrameFailure(frame.Id, piece.Cause!)))];
        ImmutableArray<long> accepted = [.. task.Pieces.Select(piece => piece.Accepted).OfType<long>()];
        commands.Add(new Conclude(task.Id, accepted, failures, failed.FirstOrDefault()?.Cause, [.. task.Story]));
    }

    private void Record(Attempt attempt, string? failure)
    {
        Tell(attempt, failure is null ? "finished" : $"failed: {failure}");
        timeline.Enqueue(attempt.Span(now, failure));
        if (timeline.Count > RememberedSpans)
        {
            timeline.Dequeue();
        }
    }

    private void Tell(Attempt attempt, string what) =>
        attempt.Piece.Task.Story.Add($"{now:HH:mm:ss.fff} {attempt.Piece.Stage} piece {attempt.Piece.Index} on {attempt.Worker.Name} {what}");
}
