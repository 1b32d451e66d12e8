using System.Text.Json.Nodes;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>A job that runs in this process: its controls, and a bounded history of its pace.</summary>
internal sealed class LiveJob : IDisposable
{
    /// <summary>When the history is this long, every second sample goes, so that it always reaches back to the start.</summary>
    private const int MostSamples = 160;

    /// <summary>Frames pass a stage in batches, so a rate is taken over this many samples.</summary>
    private const int SamplesPerRate = 4;

    /// <summary>Enough to fill the timeline; more would be narrower than a pixel.</summary>
    private const int MostFinishedTasks = 200;

    private readonly TimeProvider clock;
    private readonly ITimer timer;
    private readonly List<Sample> samples = [];
    private readonly long[] framesByStage = new long[Enum.GetValues<Stage>().Length];
    private DateTimeOffset countedUntil;
    private long ticks;
    private int ticksPerSample = 1;

    public LiveJob(IJobControl job, IWorkerControl workers, TimeProvider clock)
    {
        (Job, Workers, this.clock) = (job, workers, clock);
        timer = clock.CreateTimer(_ => TakeSample(), null, TimeSpan.Zero, TimeSpan.FromSeconds(1));
    }

    public IJobControl Job { get; }

    public IWorkerControl Workers { get; }

    public JsonObject Status() => JobStatus.OfLiveJob(Job.Progress(), Workers.Snapshot(), clock.GetUtcNow());

    /// <summary>The latest tasks, and the throughput of each stage since the start.</summary>
    public JsonObject Activity()
    {
        ILookup<bool, TaskSpan> byFinished = Workers.Snapshot().Timeline.ToLookup(task => task.End is not null);
        IEnumerable<TaskSpan> tasks = byFinished[true].OrderBy(task => task.End).TakeLast(MostFinishedTasks).Concat(byFinished[false]);
        lock (samples)
        {
            return new JsonObject
            {
                ["now"] = Json.Instant(clock.GetUtcNow()),
                ["tasks"] = Json.List(tasks, TaskJson),
                ["throughput"] = Json.List(samples.Index().Skip(1), each => Rates(samples[Math.Max(0, each.Index - SamplesPerRate)], each.Item)),
            };
        }
    }

    public void Dispose() => timer.Dispose();

    public static JsonObject TaskJson(TaskSpan task) => new()
    {
        ["task"] = task.Task,
        ["stage"] = task.Stage.Name(),
        ["worker"] = task.Worker,
        ["frames"] = task.Frames,
        ["start"] = Json.Instant(task.Start),
        ["end"] = Json.Instant(task.End),
        ["failure"] = task.Failure,
    };

    private static JsonObject Rates(Sample earlier, Sample later)
    {
        var rates = new JsonObject();
        foreach (Stage stage in Enum.GetValues<Stage>())
        {
            if (later.Frames[(int)stage] - earlier.Frames[(int)stage] is > 0 and long frames)
            {
                rates[stage.Name()] = Json.Rounded(frames / (later.Time - earlier.Time).TotalSeconds, 2);
            }
        }

        return new JsonObject { ["time"] = Json.Instant(later.Time), ["framesPerSecond"] = rates };
    }

    private void TakeSample()
    {
        lock (samples)
        {
            DateTimeOffset before = countedUntil;
            foreach (TaskSpan task in Workers.Snapshot().Timeline.Where(task => task.End > before && task.Failure is null))
            {
                framesByStage[(int)task.Stage] += task.Frames;
                countedUntil = task.End > countedUntil ? task.End.Value : countedUntil;
            }

            if (ticks++ % ticksPerSample != 0)
            {
                return;
            }

            samples.Add(new Sample(clock.GetUtcNow(), [.. framesByStage]));
            if (samples.Count > MostSamples)
            {
                int position = 0;
                samples.RemoveAll(_ => position++ % 2 == 1);
                ticksPerSample *= 2;
            }
        }
    }

    /// <param name="Frames">Of all tasks finished so far, by stage.</param>
    private sealed record Sample(DateTimeOffset Time, long[] Frames);
}
