using System.Text.Json.Nodes;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary>Logs what changes in a running job: its progress, its workers' comings and goings, and tasks that fail.</summary>
internal sealed class JobLog : IDisposable
{
    /// <summary>Often enough for a graph of an hour's job, and 8,640 lines a day at most.</summary>
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(10);

    private readonly Lock gate = new();
    private readonly LiveJob job;
    private readonly JsonLog log;
    private readonly TimeProvider clock;
    private readonly ITimer timer;
    private readonly Dictionary<string, string> workerStates = [];
    private HashSet<TaskSpan> failures = [];
    private (string State, string Counts, DateTimeOffset Time) logged;

    public JobLog(LiveJob job, JsonLog log, TimeProvider clock)
    {
        (this.job, this.log, this.clock) = (job, log, clock);
        timer = clock.CreateTimer(_ => Look(isLast: false), null, TimeSpan.Zero, TimeSpan.FromSeconds(1));
    }

    public void Dispose()
    {
        timer.Dispose();
        Look(isLast: true);
    }

    private void Look(bool isLast)
    {
        lock (gate)
        {
            WorkersSnapshot cluster = job.Workers.Snapshot();
            LogWorkers(cluster);
            LogFailures(cluster);
            LogProgress(isLast);
        }
    }

    private void LogWorkers(WorkersSnapshot cluster)
    {
        foreach (WorkerStatus worker in cluster.Workers)
        {
            // A worker flips between idle and working with every task.
            string state = worker.State is "idle" or "working" ? "joined" : worker.State;
            if (workerStates.GetValueOrDefault(worker.Name) != state)
            {
                workerStates[worker.Name] = state;
                var fields = new JsonObject { ["worker"] = worker.Name, ["state"] = state, ["threads"] = worker.Threads };
                log.WriteEvent(state is "lost" or "set-aside" ? "warning" : "info", "worker", fields);
            }
        }
    }

    private void LogFailures(WorkersSnapshot cluster)
    {
        TaskSpan[] failed = [.. cluster.Timeline.Where(task => task.Failure is not null)];
        foreach (TaskSpan task in failed.Except(failures))
        {
            log.WriteEvent("warning", "task-failed", LiveJob.TaskJson(task));
        }

        failures = [.. failed];
    }

    private void LogProgress(bool isLast)
    {
        JsonObject status = job.Status();
        (string state, string counts) = ($"{status["state"]} {status["phase"]}", $"{status["frames"]} {status["fraction"]}");
        DateTimeOffset now = clock.GetUtcNow();
        if (state != logged.State || (counts != logged.Counts && (isLast || now - logged.Time >= ProgressInterval)))
        {
            logged = (state, counts, now);
            status.Remove("workers");
            log.WriteEvent("info", "progress", status);
        }
    }
}
