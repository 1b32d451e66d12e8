using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Seed;

internal enum Standing
{
    Active,
    Draining,
    SetAside,
    Lost,
    Left,
}

/// <summary>What the scheduler knows of a worker.</summary>
internal sealed class WorkerState(AskForWork offer, bool inSeed)
{
    /// <summary>Names of data remembered for each worker: about what its cache holds.</summary>
    private const int RememberedData = 2048;

    private const int RememberedWarnings = 20;

    private readonly HashSet<string> data = [];
    private readonly Queue<string> dataByAge = [];

    public string Name => offer.Name;

    public int Threads => offer.Threads;

    public long TaskMemory => offer.TaskMemory;

    public bool InSeed => inSeed;

    public Standing Standing { get; set; }

    /// <summary>Whether it has stopped answering. It may be dead, frozen or between two connections.</summary>
    public bool IsSilent { get; set; }

    public bool TakesTasks => Standing == Standing.Active && !IsSilent;

    /// <summary>The latest last.</summary>
    public ImmutableList<WorkerWarning> Warnings { get; private set; } = [];

    public bool IsGone => Standing is Standing.Lost or Standing.Left;

    public List<Attempt> Held { get; } = [];

    /// <summary>The sum of the memory grants of what it holds.</summary>
    public long HeldMemory { get; set; }

    /// <summary>Its time for a task over the usual time: 2 is half as fast.</summary>
    public double Pace { get; set; } = 1;

    public long TasksDone { get; set; }

    public long TasksFailed { get; set; }

    public int FailuresInARow { get; set; }

    public int TimesSetAside { get; set; }

    public DateTimeOffset SetAsideUntil { get; set; }

    public Present? LastReport { get; set; }

    /// <summary>A newcomer that has yet to finish anything may be broken, so its failures say nothing about the frames.</summary>
    public bool IsUntried => !inSeed && TasksDone == 0 && TimesSetAside == 0;

    /// <summary>How many of a piece's inputs it has been sent before.</summary>
    public int Affinity(Piece piece) => piece.Data.Count(data.Contains);

    public void Remember(Piece piece)
    {
        foreach (string name in piece.Data.Where(data.Add))
        {
            dataByAge.Enqueue(name);
        }

        while (dataByAge.Count > RememberedData)
        {
            data.Remove(dataByAge.Dequeue());
        }
    }

    public void Warn(DateTimeOffset time, string text) =>
        Warnings = Warnings.RemoveRange(0, Warnings.Count / RememberedWarnings).Add(new(time, text[..Math.Min(text.Length, Failed.LongestCause)]));

    public WorkerStatus Status()
    {
        string state = Standing switch
        {
            Standing.Active or Standing.Draining when IsSilent => "silent",
            Standing.Active => Held.Count > 0 ? "working" : "idle",
            Standing.Draining => "draining",
            Standing.SetAside => "set-aside",
            Standing.Lost => "lost",
            _ => "left",
        };
        Present? report = IsGone ? null : LastReport;
        return new(Name, state, Threads, report?.Load ?? 0, report?.ProcessMemory ?? 0, TasksDone, TasksFailed) { Warnings = Warnings };
    }
}
