using System.Text.Json.Nodes;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

public sealed class LiveJobTests
{
    [Fact]
    public void Throughput_counts_each_finished_task_once_and_its_history_stays_bounded()
    {
        var cluster = new ScriptedCluster();
        using var live = new LiveJob(cluster, cluster, cluster);

        for (int second = 0; second < 2000; second++)
        {
            cluster.PassSecond();
        }

        JsonArray history = live.Activity()["throughput"]!.AsArray();
        Assert.InRange(history.Count, 80, 160);
        Assert.StartsWith("1970-01-01T00:00:", (string?)history[0]!["time"]);
        Assert.All(history, sample => Assert.Equal("""{"relight":12}""", sample!["framesPerSecond"]!.ToJsonString()));
    }

    /// <summary>Each second, one task of twelve frames succeeds and another fails.</summary>
    private sealed class ScriptedCluster : TimeProvider, IJobControl, IWorkerControl
    {
        private readonly List<TaskSpan> timeline = [];
        private DateTimeOffset now = DateTimeOffset.UnixEpoch;
        private TimerCallback? tick;

        public void PassSecond()
        {
            now += TimeSpan.FromSeconds(1);
            var task = new TaskSpan(timeline.Count, Stage.Relight, "a", 12, now.AddSeconds(-1), now, null);
            timeline.AddRange(task, task with { Failure = "planted" });
            tick!(null);
        }

        public override DateTimeOffset GetUtcNow() => now;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            tick = callback;
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        public WorkersSnapshot Snapshot() => new(false, 0, [], [.. timeline.TakeLast(20)]);

        public JobProgress Progress() => throw new NotSupportedException();

        public int RetryFailed() => throw new NotSupportedException();

        public void Pause() => throw new NotSupportedException();

        public void Resume() => throw new NotSupportedException();

        public bool Drain(string worker) => throw new NotSupportedException();
    }
}
