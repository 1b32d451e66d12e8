using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Turns the ledger's tallies into progress, a rate and the time left. Safe to call from any thread.</summary>
internal sealed class ProgressMeter(TimeProvider clock)
{
    // The parts of a frame's cost, as measured on full HD; they add up to one frame.
    private const double SurveyCost = 0.12;
    private const double RegisterCost = 0.18;
    private const double RelightCost = 0.70;

    /// <summary>Long enough to even out the alternation of stages, short enough to notice workers joining.</summary>
    private static readonly TimeSpan RateSpan = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan MarkInterval = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly DateTimeOffset started = clock.GetUtcNow();
    private readonly List<(long Timestamp, double Left)> marks = [];
    private JobPhase phase = JobPhase.Scanning;
    private Tallies tallies = new([]);
    private long surveyedAhead;
    private double mostLeft;

    /// <summary>In frames, with each stage that a frame has yet to pass weighted by its cost.</summary>
    private double Left => (tallies[FrameStatus.New] * (SurveyCost + RegisterCost + RelightCost))
        - (surveyedAhead * SurveyCost) + (tallies[FrameStatus.Placed] * RelightCost);

    public void Enter(JobPhase next)
    {
        lock (gate)
        {
            phase = next;
            if (next == JobPhase.Working)
            {
                marks.Clear();
                mostLeft = 0;
                Mark();
            }
        }
    }

    public void Update(Tallies latest)
    {
        lock (gate)
        {
            tallies = latest;
            Mark();
        }
    }

    /// <summary>Counts frames that are surveyed though the ledger still has them as new.</summary>
    public void AddSurveyed(int frames)
    {
        lock (gate)
        {
            surveyedAhead += frames;
        }
    }

    public JobProgress Read()
    {
        lock (gate)
        {
            double left = Left, seconds = marks.Count == 0 ? 0 : clock.GetElapsedTime(marks[0].Timestamp).TotalSeconds;
            double rate = phase == JobPhase.Working && seconds > 0 ? Math.Max(0, (marks[0].Left - left) / seconds) : 0;
            double fraction = phase == JobPhase.Scanning ? 0 : mostLeft > 0 ? Math.Clamp(1 - (left / mostLeft), 0, 1) : 1;
            TimeSpan? timeLeft = rate > 0 ? TimeSpan.FromSeconds(Math.Min(left / rate, int.MaxValue)) : null;

            long total = tallies.Total, unjudged = tallies[FrameStatus.New], ok = tallies[FrameStatus.Ok];
            StageProgress Stage(Stage stage, long done, long expected, long waiting) =>
                new(stage, done, expected, waiting == 0 ? TimeSpan.Zero : timeLeft * Math.Min(1, waiting / Math.Max(left, 1)));

            long unlit = unjudged + tallies[FrameStatus.Placed];
            return new JobProgress(phase, started, total, ok, tallies[FrameStatus.Skipped], tallies[FrameStatus.Failed], fraction, rate, timeLeft,
            [
                Stage(Messages.Stage.Survey, total - unjudged + surveyedAhead, total, unjudged - surveyedAhead),
                Stage(Messages.Stage.Register, total - unjudged, total, unjudged),
                Stage(Messages.Stage.Relight, ok, ok + unlit, unlit),
            ])
            { Newest = tallies.Newest };
        }
    }

    private void Mark()
    {
        double left = Left;
        mostLeft = Math.Max(mostLeft, left);
        if (marks.Count == 0 || clock.GetElapsedTime(marks[^1].Timestamp) >= MarkInterval)
        {
            marks.Add((clock.GetTimestamp(), left));
        }

        while (marks.Count > 1 && clock.GetElapsedTime(marks[1].Timestamp) > RateSpan)
        {
            marks.RemoveAt(0);
        }
    }
}
