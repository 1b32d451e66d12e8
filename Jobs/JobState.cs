namespace Evenlight.Jobs;

/// <summary>How far a job has come. The counts are of the whole output folder, whichever run did the frames.</summary>
public sealed class JobState
{
    internal JobState(Seed.JobProgress progress, IReadOnlyList<string> messages)
    {
        (Fraction, TimeLeft, Messages) = (progress.Fraction, progress.TimeLeft, messages);
        (Total, Ok, Skipped, Failed) = (progress.Total, progress.Ok, progress.Skipped, progress.Failed);
    }

    /// <summary>The part of this run's work that is done, from 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>Absent until the pace is known.</summary>
    public TimeSpan? TimeLeft { get; }

    /// <summary>All frames that were found.</summary>
    public long Total { get; }

    /// <summary>Frames that have their products.</summary>
    public long Ok { get; }

    /// <summary>Nights, broken files and the like; <c>frames.csv</c> gives each one's reason.</summary>
    public long Skipped { get; }

    /// <summary>Frames whose work failed. The next run tries them again.</summary>
    public long Failed { get; }

    /// <summary>The warnings and notices so far, as sentences for the user.</summary>
    public IReadOnlyList<string> Messages { get; }
}
