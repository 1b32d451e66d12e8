using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A running job, as someone watching sees and steers it. Cheap, and safe to call from any thread.</summary>
internal interface IJobControl
{
    JobProgress Progress();

    /// <summary>Puts the failed frames back into the flow, and returns how many there were.</summary>
    int RetryFailed();
}

internal enum JobPhase
{
    Scanning,
    Working,

    /// <summary>Up to date, and waiting for new frames.</summary>
    Watching,
    Done,
    Failed,
}

/// <summary>Counts of frames in the whole ledger, whichever run did them.</summary>
/// <param name="Fraction">The part of this run's work that is done, with stages weighted by their cost.</param>
/// <param name="FramesPerSecond">Over the recent past.</param>
internal sealed record JobProgress(
    JobPhase Phase,
    DateTimeOffset Started,
    long Total,
    long Ok,
    long Skipped,
    long Failed,
    double Fraction,
    double FramesPerSecond,
    TimeSpan? TimeLeft,
    ImmutableArray<StageProgress> Stages)
{
    public GoodFrame? Newest { get; init; }

    /// <summary>The same without a pace or any time left, for a job that nobody works on.</summary>
    public JobProgress Stalled() => this with { FramesPerSecond = 0, TimeLeft = null, Stages = [.. Stages.Select(stage => stage with { TimeLeft = null })] };
}

/// <summary>Frames that have passed a stage, of those expected to reach it.</summary>
internal sealed record StageProgress(Stage Stage, long Done, long Total, TimeSpan? TimeLeft);
