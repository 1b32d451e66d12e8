using System.Collections.Concurrent;
using Evenlight.Messages;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Seed;

/// <summary>
/// Where all jobs of a process, and the dashboard, meet the scheduler's actor: it turns calls into messages. It takes calls while the
/// actors are still starting.
/// </summary>
/// <param name="ownThreads">The compute threads of the seed's process.</param>
/// <param name="wake">Called when the actors are first needed, and perhaps again.</param>
internal sealed class Dispatch(int ownThreads, Action wake) : IWorkerControl
{
    private readonly ConcurrentDictionary<TaskPool, bool> jobs = [];
    private readonly TaskCompletionSource<Exception> failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long lastNumber;
    private volatile WorkersSnapshot published = new(false, 0, [], []);
    private volatile int slots;
    private volatile bool paused;

    public Letterbox Scheduler { get; } = new(wake);

    /// <summary>Makes the actors of each job.</summary>
    public Letterbox Supervisor { get; } = new(wake);

    public TicketOffice Tickets { get; } = new();

    /// <inheritdoc cref="WorkersSnapshot.JoinCommand"/>
    public string? JoinCommand { get; set; }

    public int Slots => Math.Max(slots, Math.Max(ownThreads, 1));

    /// <summary>Completes if the scheduler cannot go on.</summary>
    public Task<Exception> Failure => failed.Task;

    /// <summary>For a task or a job. It rises with each call.</summary>
    public long NextNumber() => Interlocked.Increment(ref lastNumber);

    public void Admit(TaskPool job)
    {
        jobs[job] = true;
        if (Failure.IsCompleted)
        {
            job.Fail(Failure.Result);
        }
    }

    public void Release(TaskPool job) => jobs.TryRemove(job, out _);

    /// <summary>Ends every job, running or yet to come.</summary>
    public void Fail(Exception cause)
    {
        failed.TrySetResult(cause);
        jobs.Keys.ToList().ForEach(job => job.Fail(cause));
    }

    public WorkersSnapshot Snapshot() =>
        published with { Paused = paused, JoinCommand = ownThreads > 0 && published.Workers.IsEmpty ? null : JoinCommand };

    public void Pause() => SetPaused(true);

    public void Resume() => SetPaused(false);

    public bool Drain(string worker)
    {
        // Where nobody can take over, draining would leave the job waiting for ever.
        bool drains = JoinCommand is not null && published.Workers.Any(status => status.Name == worker && status.State is not ("lost" or "left"));
        if (drains)
        {
            Scheduler.Post(new Heard(worker, new AskToLeave()));
        }

        return drains;
    }

    public void Publish(WorkersSnapshot snapshot, int workerSlots) => (published, slots) = (snapshot, workerSlots);

    private void SetPaused(bool pause)
    {
        lock (jobs)
        {
            paused = pause;
            Scheduler.Post(new PauseSet(pause));
        }
    }
}
