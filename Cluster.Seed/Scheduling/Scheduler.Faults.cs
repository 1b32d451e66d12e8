using System.Collections.Immutable;
using Evenlight.Messages;
using static Evenlight.Seed.SchedulerCommand;

namespace Evenlight.Seed;

internal sealed partial class Scheduler
{
    /// <summary>Failures after which a frame is given up.</summary>
    public const int MostFailures = 3;

    /// <summary>Lost workers after which a frame is given up: two of them ran nothing else.</summary>
    public const int MostLosses = Piece.LossesBeforeIsolation + 2;

    /// <summary>More than one bad frame can cause, with its task and its own tries.</summary>
    public const int FailuresBeforeSetAside = MostFailures + 2;

    /// <summary>How long a worker is set aside at first. The time doubles, up to about an hour.</summary>
    private static readonly TimeSpan FirstSetAside = TimeSpan.FromMinutes(1);
    private const int MostDoublings = 6;

    private void OnFailed(Attempt attempt, Failed failure)
    {
        (Piece piece, WorkerState worker) = (attempt.Piece, attempt.Worker);
        Abandon(attempt, failure.Cause);
        worker.TasksFailed++;
        worker.Warn(now, $"A {piece.Stage.ToString().ToLowerInvariant()} task failed: {failure.Cause}");
        piece.FailedOn.Add(worker.Name);
        bool blamesPiece = failure.Fault == Fault.Input || (failure.Fault == Fault.Unknown && !worker.IsUntried);
        piece.Failures += blamesPiece ? 1 : 0;
        Retry(piece, narrow: blamesPiece, piece.Failures >= MostFailures ? failure.Cause : null);

        worker.FailuresInARow += failure.Fault == Fault.Input ? 0 : 1;
        if (worker.Standing == Standing.Active && (failure.Fault == Fault.Disk || SeemsBroken(worker)))
        {
            SetAside(worker, failure.Cause);
        }
    }

    private void OnLost(WorkerState worker)
    {
        commands.Add(new Announce($"Worker {worker.Name} was lost; its tasks go to the others."));
        Depart(worker, Standing.Lost);

        // A task can kill its worker before word of its start gets out, so the waiting ones are suspects too.
        foreach (Attempt attempt in worker.Held.ToList())
        {
            Piece piece = attempt.Piece;
            Abandon(attempt, "the worker was lost");
            piece.Losses++;
            Retry(piece, narrow: piece.RunsAlone, piece.Losses >= MostLosses ? $"{MostLosses} workers died or vanished while working on it." : null);
        }
    }

    /// <summary>Either the assignment or the report of an attempt that is missing got lost on the way.</summary>
    private void OnPresent(WorkerState worker, Present present)
    {
        worker.LastReport = present;
        worker.Held.FindAll(attempt => attempt.Id <= present.LastAttempt && !present.Held.Contains(attempt.Id)).ForEach(TakeBack);
    }

    private void Abandon(Attempt attempt, string cause)
    {
        Release(attempt);
        Record(attempt, cause);
        commands.Add(new Discard(attempt.Id));
    }

    /// <param name="lastCause">Present if the piece has had all its tries.</param>
    private void Retry(Piece piece, bool narrow, string? lastCause)
    {
        if (piece.Attempts.Count > 0)
        {
            return;
        }

        piece.Undergo(PieceEvent.Return);
        TaskState task = piece.Task;
        ImmutableArray<Work> frames = narrow && piece.Frames > 1 && task.Pieces.Count == 1 ? piece.Work.PerFrame() : [];
        if (frames.Length > 1)
        {
            int losses = Math.Min(piece.Losses, Piece.LossesBeforeIsolation);
            piece.Undergo(PieceEvent.Split);
            task.Pieces.Clear();
            task.Pieces.AddRange(frames.Select((frame, index) => new Piece(task, index, frame) { FailedOn = [.. piece.FailedOn], Losses = losses }));
            task.Pieces.ForEach(queue.Enqueue);
            task.Story.Add($"narrowed to {frames.Length} single frames");
        }
        else if (lastCause is null)
        {
            queue.Enqueue(piece);
        }
        else
        {
            piece.Undergo(PieceEvent.GiveUp);
            piece.Cause = lastCause;
            ConcludeIfSettled(task);
        }
    }

    /// <summary>The last worker stays if it has worked before: the frames may be at fault, and the job must end.</summary>
    private bool SeemsBroken(WorkerState worker) =>
        worker.FailuresInARow >= FailuresBeforeSetAside
        && (worker.IsUntried || workers.Exists(other => other != worker && other.Standing == Standing.Active));

    private void SetAside(WorkerState worker, string cause)
    {
        TimeSpan rest = FirstSetAside * (1 << Math.Min(worker.TimesSetAside++, MostDoublings));
        (worker.Standing, worker.SetAsideUntil) = (Standing.SetAside, now + rest);
        worker.Held.ToList().ForEach(TakeBack);
        commands.Add(new Send(worker.Name, new SetAside(cause)));
        commands.Add(new Announce($"Worker {worker.Name} is set aside for {rest.TotalMinutes:0} min, as its tasks fail: {cause}"));
    }
}
