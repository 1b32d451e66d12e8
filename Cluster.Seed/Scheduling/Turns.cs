using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// The queued pieces of each job, and whose turn it is. A job that has just begun goes first, so that a new frame never waits behind a
/// backlog. After its first turn it joins the others, which go round. Turns are long, because workers cache a job's backdrops.
/// </summary>
internal sealed class Turns
{
    /// <summary>In seconds of one compute thread.</summary>
    public const double Length = 20;

    private static readonly Comparer<Piece> Order = Comparer<Piece>.Create((a, b) => (a.Task.Id, a.Index).CompareTo((b.Task.Id, b.Index)));

    /// <summary>The one whose turn it is comes first.</summary>
    private readonly List<Lane> lanes = [];

    public int Queued { get; private set; }

    /// <summary>By stage: those of the first job that has any. Later jobs wait, so that a large task of this one finds room.</summary>
    public SortedSet<Piece>[] Due => lanes.Find(lane => Array.Exists(lane.Stages, stage => stage.Count > 0))?.Stages ?? [];

    public void Add(Piece piece)
    {
        if (Find(piece.Task.Job) is not { } lane)
        {
            lanes.Insert(0, lane = new(piece.Task.Job));
        }

        Queued += lane.Stages[(int)piece.Stage].Add(piece) ? 1 : 0;
    }

    public void Remove(Piece piece) => Queued -= Find(piece.Task.Job)?.Stages[(int)piece.Stage].Remove(piece) == true ? 1 : 0;

    public void Charge(long job, double seconds)
    {
        if (Find(job) is { } lane && (lane.Spent += seconds) >= Length)
        {
            lane.Spent = 0;
            lanes.Remove(lane);
            lanes.Add(lane);
        }
    }

    /// <summary>Call it once the job's tasks are withdrawn.</summary>
    public void Forget(long job) => lanes.RemoveAll(lane => lane.Job == job);

    private Lane? Find(long job) => lanes.Find(lane => lane.Job == job);

    private sealed class Lane(long job)
    {
        public long Job => job;

        public SortedSet<Piece>[] Stages { get; } = [.. Enum.GetValues<Stage>().Select(_ => new SortedSet<Piece>(Order))];

        public double Spent { get; set; }
    }
}
