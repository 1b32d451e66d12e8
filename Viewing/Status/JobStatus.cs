using System.Text.Json.Nodes;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>Where a job stands, as <c>/api/status</c> and <c>status --json</c> give it.</summary>
internal static class JobStatus
{
    /// <summary>Rises when a field changes its meaning or goes; new fields may come without notice.</summary>
    public const int Version = 1;

    public const string Running = "running";
    public const string Paused = "paused";
    public const string Done = "done";
    public const string Failed = "failed";

    public const string GoodFrameId = "lastGoodFrameId";

    /// <summary>The phase of a job that was stopped before its end.</summary>
    public const string Interrupted = "interrupted";

    public static JsonObject OfLiveJob(JobProgress job, WorkersSnapshot cluster, DateTimeOffset now)
    {
        bool waits = job.Phase == JobPhase.Working && cluster.WaitsForWorkers;
        job = waits ? job.Stalled() : job;
        string state = job.Phase switch
        {
            JobPhase.Done => Done,
            JobPhase.Failed => Failed,
            _ => cluster.Paused ? Paused : Running,
        };
        JsonObject status = Common(state, job.Phase.Name(), Counts(job.Total, job.Ok, job.Skipped, job.Failed), job.Fraction, job.Newest);
        status["started"] = Json.Instant(job.Started);
        status["framesPerSecond"] = Json.Rounded(job.FramesPerSecond, 2);
        status["secondsLeft"] = Json.Rounded(job.TimeLeft?.TotalSeconds, 0);
        status["stages"] = Json.List(job.Stages, stage => new JsonObject
        {
            ["stage"] = stage.Stage.Name(),
            ["done"] = stage.Done,
            ["total"] = stage.Total,
            ["secondsLeft"] = Json.Rounded(stage.TimeLeft?.TotalSeconds, 0),
        });
        return WithCluster(status, cluster, waits, now);
    }

    /// <summary>In place: adds what only the running process knows.</summary>
    public static JsonObject WithCluster(JsonObject status, WorkersSnapshot cluster, bool waits, DateTimeOffset now)
    {
        ILookup<string, TaskSpan> running = cluster.Timeline.Where(task => task.End is null).ToLookup(task => task.Worker);
        status["live"] = true;
        status["waitingForWorkers"] = waits;
        status["joinCommand"] = cluster.JoinCommand;
        status["queuedTasks"] = cluster.QueuedTasks;
        status["workers"] = Json.List(cluster.Workers, worker => Worker(worker, running[worker.Name], now));
        return status;
    }

    /// <summary>What the job has posted, or else what its ledger can tell. A job that was stopped counts as paused, since the same command resumes it.</summary>
    public static JsonObject OfFolder(string folder)
    {
        // Asked first: a job that ends in between must not look interrupted.
        bool inUse = OutputFolder.IsInUse(folder);
        if (inUse && StatusBulletin.Read(folder) is { } posted)
        {
            return posted;
        }

        (Tallies tallies, string? state) = LedgerSnapshot.Read(folder, ledger => (Tallies.Read(ledger.Database), ledger[Fact.State]));
        return state switch
        {
            Done => OfTallies(tallies, Done, Done),
            Failed => OfTallies(tallies, Failed, Failed),
            _ => inUse ? OfTallies(tallies, Running, JobPhase.Working.Name()) : OfTallies(tallies, Paused, Interrupted),
        };
    }

    public static JsonObject OfTallies(Tallies tallies, string state, string phase)
    {
        JsonObject counts = Counts(tallies);
        return Common(state, phase, counts, tallies.Total == 0 ? 0 : (double)(long)counts["done"]! / tallies.Total, tallies.Newest);
    }

    public static JsonObject Counts(Tallies tallies) =>
        Counts(tallies.Total, tallies[FrameStatus.Ok], tallies[FrameStatus.Skipped], tallies[FrameStatus.Failed]);

    public static JsonObject Counts(long total, long ok, long skipped, long failed) => new()
    {
        ["total"] = total,
        ["done"] = ok + skipped + failed,
        ["ok"] = ok,
        ["skipped"] = skipped,
        ["failed"] = failed,
        ["pending"] = total - ok - skipped - failed,
    };

    public static JsonObject Common(string state, string phase, JsonObject counts, double fraction, GoodFrame? newest = null) => new()
    {
        ["version"] = Version,
        ["state"] = state,
        ["phase"] = phase,
        ["live"] = false,
        ["frames"] = counts,
        ["fraction"] = Json.Rounded(fraction, 4),
        [Staleness.Field] = newest is null ? null : ScannedFile.Iso(newest.Time.Time, newest.Time.Offset),
        [GoodFrameId] = newest?.Id,
        ["stages"] = new JsonArray(),
        ["workers"] = new JsonArray(),
    };

    private static JsonObject Worker(WorkerStatus worker, IEnumerable<TaskSpan> running, DateTimeOffset now) => new()
    {
        ["name"] = worker.Name,
        ["state"] = worker.State,
        ["threads"] = worker.Threads,
        ["load"] = Json.Rounded(worker.Load, 3),
        ["memoryBytes"] = worker.MemoryBytes,
        ["tasksDone"] = worker.TasksDone,
        ["tasksFailed"] = worker.TasksFailed,
        ["warnings"] = Json.List(worker.Warnings, warning => new JsonObject { ["time"] = Json.Instant(warning.Time), ["text"] = warning.Text }),
        ["tasks"] = Json.List(running, task => new JsonObject
        {
            ["task"] = task.Task,
            ["stage"] = task.Stage.Name(),
            ["frames"] = task.Frames,
            ["seconds"] = Json.Rounded((now - task.Start).TotalSeconds, 1),
        }),
    };
}
