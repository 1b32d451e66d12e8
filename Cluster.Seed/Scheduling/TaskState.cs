using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A task as the job submitted it: one piece, or one for each frame once it has been narrowed.</summary>
internal sealed class TaskState(long id, long job)
{
    public long Id => id;

    public long Job => job;

    /// <summary>In frame order.</summary>
    public List<Piece> Pieces { get; } = [];

    /// <summary>What has happened to it so far.</summary>
    public List<string> Story { get; } = [];
}

/// <summary>What is given to a worker: a whole task, or one frame of it.</summary>
internal sealed class Piece(TaskState task, int index, Work work)
{
    /// <summary>Lost workers after which a piece runs with nothing beside it. One loss is most likely the machine's doing.</summary>
    public const int LossesBeforeIsolation = 2;

    public TaskState Task => task;

    public int Index => index;

    public Work Work => work;

    public PieceState State { get; private set; }

    public Stage Stage { get; } = work.Stage();

    public int Frames { get; } = work.Subjects().Count();

    public long LeastMemory { get; } = work.MemoryBytes();

    /// <summary>Names of what it reads: the files, and then the frames.</summary>
    public string[] Data { get; } =
        [.. work.Inputs().Select(file => $"{file.Path}\n{file.Version}"), .. work.Subjects().Select(frame => frame.Source)];

    /// <summary>None while it is queued or settled; more than one while a straggler is raced.</summary>
    public List<Attempt> Attempts { get; } = [];

    public HashSet<string> FailedOn { get; init; } = [];

    public int Failures { get; set; }

    /// <summary>Workers that were lost while they held it.</summary>
    public int Losses { get; set; }

    /// <summary>How often a later piece went first, because a worker held that one's data.</summary>
    public int PassedOver { get; set; }

    public long? Accepted { get; set; }

    /// <summary>Why it was given up.</summary>
    public string? Cause { get; set; }

    public bool IsSettled => State is PieceState.Accepted or PieceState.GivenUp;

    public bool RunsAlone => Losses >= LossesBeforeIsolation;

    /// <exception cref="InvalidOperationException">That cannot happen in its state.</exception>
    public void Undergo(PieceEvent happened) => State = PieceLife.After(State, happened);
}

/// <summary>One try of a piece on one worker.</summary>
internal sealed record Attempt(long Id, Piece Piece, WorkerState Worker, long Memory, DateTimeOffset Given)
{
    public DateTimeOffset? Started { get; set; }

    public TaskSpan Span(DateTimeOffset? end, string? failure) =>
        new(Piece.Task.Id, Piece.Stage, Worker.Name, Piece.Frames, Started ?? Given, end, failure);
}
