using System.Text.Json.Nodes;
using System.Threading.Channels;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Jobs;

/// <summary>
/// Keeps one camera of a fleet up to date. Each change is taken in by an ordinary run, and between runs the folder is closed, so an
/// idle camera costs next to nothing. Whatever goes wrong is this camera's trouble alone.
/// </summary>
internal sealed class Camera(CameraPlan plan, Fleet fleet)
{
    /// <summary>Warnings that are remembered, so that each run does not repeat them.</summary>
    private const int MostRemembered = 200;

    /// <summary>The wait before a failed run is tried again. It doubles each time, up to the longest.</summary>
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(10), LongestRetry = TimeSpan.FromMinutes(15);

    /// <summary>For a file that has just appeared to be written to its end. One that takes longer is done again when it has changed.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(1);

    private readonly HashSet<string> announced = [];
    private readonly CameraFilm? film = plan.Film is null ? null : new(plan.Folder, plan.Film);
    private readonly Channel<bool> filmWanted = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private volatile JsonObject stored = JobStatus.OfTallies(new([]), JobStatus.Paused, JobPhase.Scanning.Name());
    private volatile string? runTrouble, filmTrouble;

    public CameraPlan Plan => plan;

    /// <summary>Present during a run.</summary>
    public LiveJob? Job { get; private set; }

    public string? Trouble => runTrouble ?? filmTrouble;

    /// <summary>Until a run has scanned its archive, what the last one left is the truer account.</summary>
    public CameraReport Report() => new(plan.Name, plan.StaleAfter, Trouble, Job is { } job && job.Job.Progress().Phase != JobPhase.Scanning ? job.Status() : stored);

    /// <param name="once">Whether to end after one run, and the film that follows it.</param>
    public async Task RunAsync(bool once, CancellationToken cancellation)
    {
        Task filming = Task.Run(() => FilmAsync(cancellation), CancellationToken.None);
        var watch = new ArchiveWatch(plan, fleet.Folder, () => fleet.Size);
        try
        {
            await Blocking.RunAsync(() => stored = FleetStatus.Stored(plan.Folder).Status);
            for ((TimeSpan retry, bool isCurrent) = (FirstRetry, false); ; await Task.Delay(Settling, cancellation))
            {
                string? trouble = await fleet.InTurnAsync(isCurrent, () => UpdateAsync(once ? null : watch, cancellation), cancellation);
                stored = (await Blocking.RunAsync(() => FleetStatus.Stored(plan.Folder))).Status;
                Note(() => runTrouble = trouble);
                filmWanted.Writer.TryWrite((long)stored["frames"]!["ok"]! > 0 && (string?)stored["phase"] != JobStatus.Interrupted);
                if (once)
                {
                    break;
                }

                await watch.WaitAsync(trouble is null ? null : retry, cancellation);
                (retry, isCurrent) = trouble is null ? (FirstRetry, true) : (TimeSpan.FromTicks(Math.Min(2 * retry.Ticks, LongestRetry.Ticks)), false);
            }
        }
        finally
        {
            filmWanted.Writer.Complete();
            await filming;
        }
    }

    private static async Task<string?> TroubleOfAsync(Func<Task<string?>> work, CancellationToken cancellation)
    {
        try
        {
            return await work();
        }
        catch (Exception failure)
        {
            cancellation.ThrowIfCancellationRequested();
            return failure.Message;
        }
    }

    private Task<string?> UpdateAsync(ArchiveWatch? watch, CancellationToken cancellation) => TroubleOfAsync(
        async () =>
        {
            // The archive is noted before it is scanned, so that whatever comes during the run starts another.
            JobSettings settings = await Blocking.RunAsync(() =>
            {
                watch?.List(cancellation);
                return plan.Settings();
            });
            film?.DeleteIfItShows(settings.HideMask);
            var job = new JobPlan(settings, plan.Folder, fleet.Limits, Announce)
            {
                OpenNode = folders => Task.FromResult(new JobNode(fleet.Node, folders with { Camera = plan.Name, ArchiveAsNamed = plan.ArchiveAsNamed }, endsNode: false)),
            };
            JobSummary summary = await ArchiveJob.RunAsync(job, FollowAsync, cancellation);
            if (!summary.WasUpToDate)
            {
                fleet.Announce($"{plan.Name}: {summary.Frames[FrameStatus.Ok]:N0} of {summary.Frames.Total:N0} frames are clean.");
            }

            return summary.Failure(settings);
        },
        cancellation);

    private async Task<JobSummary> FollowAsync(RunningJob running)
    {
        using LiveJob live = Job = new(running.Control, running.Workers, TimeProvider.System);
        try
        {
            return await running.RunAsync();
        }
        finally
        {
            Job = null;
        }
    }

    private async Task FilmAsync(CancellationToken cancellation)
    {
        await foreach (bool hasFrames in filmWanted.Reader.ReadAllAsync(cancellation))
        {
            if (film is not null && hasFrames)
            {
                string? trouble = await TroubleOfAsync(
                    async () =>
                    {
                        await film.RenewAsync(cancellation);
                        return null;
                    },
                    cancellation);
                Note(() => filmTrouble = trouble is null ? null : $"The film could not be made: {trouble}");
            }
        }
    }

    private void Note(Action change)
    {
        string? before = Trouble;
        change();
        if (Trouble != before)
        {
            fleet.Announce(Trouble is { } trouble ? $"Warning: {plan.Name}: {trouble}" : $"{plan.Name}: Its trouble has passed.");
            fleet.WriteRoster();
        }
    }

    private void Announce(string sentence)
    {
        const string Warning = "Warning: ";
        if (announced.Count > MostRemembered)
        {
            announced.Clear();
        }

        if (announced.Add(sentence))
        {
            fleet.Announce(sentence.StartsWith(Warning, StringComparison.Ordinal) ? $"{Warning}{plan.Name}: {sentence[Warning.Length..]}" : $"{plan.Name}: {sentence}");
        }
    }
}
