using System.Diagnostics;
using System.Text;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>
/// Shows a job's progress on standard error until it is disposed: as a bar on a terminal, else as a line now and then.
/// It stands in for standard error meanwhile, so that other messages go above the bar and not through it.
/// </summary>
internal sealed class ProgressDisplay : TextWriter
{
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>Plain lines begin this far apart, and thin out to one a minute so that a long job's log stays short.</summary>
    private static readonly TimeSpan FirstLineInterval = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan LongestLineInterval = TimeSpan.FromMinutes(1);

    private readonly TextWriter errors = Console.Error;
    private readonly bool onTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Lock gate = new();
    private readonly Stopwatch sinceLine = Stopwatch.StartNew();
    private readonly IJobControl job;
    private readonly IWorkerControl workers;
    private readonly Timer timer;
    private TimeSpan lineInterval = FirstLineInterval;
    private string shown = "";
    private bool stopped;

    public ProgressDisplay(IJobControl job, IWorkerControl workers)
    {
        this.job = job;
        this.workers = workers;
        if (onTerminal)
        {
            Console.SetError(this);
        }

        timer = new Timer(_ => Refresh(), null, RedrawInterval, RedrawInterval);
    }

    public override Encoding Encoding => errors.Encoding;

    private static int Columns => Console.WindowWidth is > 0 and int width ? width : 80;

    public override void Write(char value)
    {
        lock (gate)
        {
            EraseBar();
            errors.Write(value);
        }
    }

    public override void WriteLine(string? value)
    {
        lock (gate)
        {
            EraseBar();
            errors.WriteLine(value);
        }
    }

    protected override void Dispose(bool disposing)
    {
        timer.Dispose();
        if (onTerminal)
        {
            Console.SetError(errors);
        }

        lock (gate)
        {
            stopped = true;
            EraseBar();
        }

        base.Dispose(disposing);
    }

    private void Refresh()
    {
        JobProgress progress = job.Progress();
        WorkersSnapshot cluster = workers.Snapshot();
        lock (gate)
        {
            if (stopped || progress.Phase is JobPhase.Done or JobPhase.Failed)
            {
                return;
            }

            if (onTerminal)
            {
                string line = ProgressLine.WithBar(progress, cluster, Columns);
                errors.Write($"{ProgressLine.Erasing(shown, Columns)}{line}");
                shown = line;
            }
            else if ((sinceLine.Elapsed >= lineInterval || progress.Phase == JobPhase.Watching)
                && ProgressLine.Plain(progress, cluster) is var line && line != shown)
            {
                errors.WriteLine(line.TrimStart());
                shown = line;
                sinceLine.Restart();
                lineInterval = TimeSpan.FromTicks(Math.Min(lineInterval.Ticks * 5 / 4, LongestLineInterval.Ticks));
            }
        }
    }

    private void EraseBar()
    {
        if (onTerminal && shown != "")
        {
            errors.Write(ProgressLine.Erasing(shown, Columns));
            shown = "";
        }
    }
}
