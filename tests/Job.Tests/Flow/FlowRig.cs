using System.Collections.Concurrent;
using Evenlight.Algorithms.Pixels;
using Evenlight.Jobs;
using Evenlight.Messages;
using Evenlight.Rendering;
using Evenlight.Seed;
using Evenlight.Viewing;
using Evenlight.Worker;

namespace Evenlight.Job.Tests;

/// <summary>An archive of small rendered frames, and the real flow and workers to run on it in this process.</summary>
internal sealed class FlowRig : IDisposable
{
    private static readonly Lazy<(string Name, byte[] Bytes)[]> Daily = new(() => Render(130, width: 128));

    private readonly TempFolder temp = new();

    /// <param name="frames">Those of <see cref="Stock"/> that the archive begins with.</param>
    public FlowRig(Range frames)
    {
        Directory.CreateDirectory(Archive);
        Add(frames);
    }

    /// <summary>About one frame a day, each at another hour: three subsequences of six weeks.</summary>
    public static (string Name, byte[] Bytes)[] Stock => Daily.Value;

    public string Archive => temp["archive"];

    public OutputFiles Out => new(temp["out"]);

    public JobSettings Settings => new(Archive);

    /// <summary>The tasks of the latest run.</summary>
    public ConcurrentQueue<Work> Tasks { get; } = [];

    /// <summary>What the latest run told its user.</summary>
    public List<string> Announcements { get; } = [];

    /// <summary>What the actors have announced, which in one process is only their restarts.</summary>
    public ConcurrentQueue<string> Restarts { get; } = [];

    /// <summary>Called before each task, on the worker's thread.</summary>
    public Action<Work> BeforeTask { get; set; } = _ => { };

    /// <summary>The job of the latest run.</summary>
    public IJobControl? Control { get; private set; }

    /// <summary>The node of the latest run.</summary>
    public JobNode? Node { get; private set; }

    public bool IsOnNetwork { get; init; }

    public string this[string source] => Path.Combine(Archive, source);

    public static (string Name, byte[] Bytes)[] Render(int frames, int width, double turn = 0)
    {
        using var folder = new TempFolder();
        var options = new ArchiveOptions
        {
            Scene = new() { Width = width, Height = width * 3 / 4 },
            Frames = frames,
            Start = new DateTime(2024, 4, 10, 7, 30, 0),
            Interval = new TimeSpan(1, 0, 50, 0),
            Shake = 0.5f,
            Adjust = (_, shot) => shot with { FrameToHome = shot.FrameToHome.Then(Homography.Similarity(turn, 1, width / 2, width * 3 / 8)) },
        };
        return [.. RenderedArchive.Write(folder.Root, options).Files
            .Select(file => (file.Source, File.ReadAllBytes(folder[file.Source])))];
    }

    public void Add(Range frames) => Add(Stock[frames]);

    public void Add(IEnumerable<(string Name, byte[] Bytes)> files)
    {
        foreach ((string name, byte[] bytes) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
            File.WriteAllBytes(this[name], bytes);
        }
    }

    public Dictionary<string, string> Row(int frame) => Out.Rows.Single(row => row["source"] == Stock[frame].Name);

    /// <summary>The sources that the latest run's tasks of one stage were about.</summary>
    public List<string> Sources(Stage stage) =>
        [.. Tasks.Where(work => work.Stage() == stage).SelectMany(work => work.Subjects())
            .Select(frame => frame.Source).Order(StringComparer.Ordinal)];

    public async Task<JobSummary> RunAsync(JobSettings? settings = null, int threads = 2, CancellationToken cancellation = default)
    {
        settings ??= Settings;
        Tasks.Clear();
        Announcements.Clear();
        if (Directory.Exists(Out.Root))
        {
            Out.Age();
        }

        WorkResult Run(Work work, ITaskContext context)
        {
            Tasks.Enqueue(work);
            BeforeTask(work);
            return TaskRunner.Run(work, context);
        }

        using OutputFolder folder = OutputFolder.Claim(Out.Root, [settings.Archive]);
        folder.IsOnNetwork = IsOnNetwork;
        var folders = new JobFolders(folder.Root, settings.Archive, settings.Filtered);
        await using var node = new JobNode(folders, ComputeLimits.For(threads, null), Run, Restarts.Enqueue);
        using var job = new JobFlow(folder, settings, Announcements.Add, Report.Write);
        (Control, Node) = (job, node);
        return await job.RunAsync(node.Pool, cancellation).WaitAsync(TimeSpan.FromMinutes(4), CancellationToken.None);
    }

    /// <summary>Runs on one thread, and is interrupted as a stage begins its given task.</summary>
    public async Task InterruptAsync(Stage stage, int task, JobSettings? settings = null)
    {
        using var stop = new CancellationTokenSource();
        BeforeTask = _ =>
        {
            if (Tasks.Count(work => work.Stage() == stage) == task)
            {
                // The frames of the task before are to be on record by then, however slow the disk.
                while (stage == Stage.Relight && task > 1 && Control!.Progress().Ok == 0)
                {
                    Thread.Sleep(20);
                }

                stop.Cancel();
            }
        };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => RunAsync(settings, threads: 1, stop.Token));
        BeforeTask = _ => { };
    }

    public void Dispose() => temp.Dispose();
}
