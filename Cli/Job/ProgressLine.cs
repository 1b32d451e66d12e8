using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>A job's progress as one line of text.</summary>
internal static class ProgressLine
{
    private const int LongestBar = 30;
    private const int ShortestBar = 8;

    public static string Plain(JobProgress progress, WorkersSnapshot workers) => progress.Phase switch
    {
        JobPhase.Scanning => "Scanning the archive",
        JobPhase.Watching => $"Up to date: {Counts(progress)}; watching for new frames",
        _ when workers.WaitsForWorkers => $"{Percent(progress)}  Waiting for workers: {workers.JoinCommand}",
        _ => $"{Percent(progress)}  {Stage(progress)}{Pace(progress, workers.Paused)}",
    };

    /// <summary>The same with a bar in front, in less than the given width so that it never wraps.</summary>
    public static string WithBar(JobProgress progress, WorkersSnapshot workers, int columns)
    {
        // The bar's length must not follow the text's, which changes all the time.
        const int UsualText = 74;

        string text = Plain(progress, workers);
        int length = Math.Min(LongestBar, columns - UsualText - 2);
        if (progress.Phase == JobPhase.Working && !workers.WaitsForWorkers && length >= ShortestBar)
        {
            int filled = (int)(progress.Fraction * length);
            text = $"{new string('█', filled)}{new string('░', length - filled)} {text}";
        }

        return text[..Math.Clamp(columns - 1, 0, text.Length)];
    }

    /// <summary>What takes a line off the terminal. If the window has narrowed since, the terminal has wrapped it into several.</summary>
    public static string Erasing(string shown, int columns) => shown.Length < columns
        ? $"\r{new string(' ', shown.Length)}\r"
        : $"\r{string.Concat(Enumerable.Repeat("\e[A", (shown.Length - 1) / columns))}\e[J";

    public static string Duration(TimeSpan span) => span.TotalSeconds switch
    {
        < 10 => $"{span.TotalSeconds:0.#} s",
        < 60 => $"{span.Seconds} s",
        < 3600 => $"{span.Minutes} min {span.Seconds} s",
        _ => $"{(long)span.TotalHours} h {span.Minutes} min",
    };

    private static string Percent(JobProgress progress) => $"{Math.Floor(progress.Fraction * 100),3}%";

    /// <summary>The latest stage that has frames to show for it, since the percentage also counts the work of the earlier ones.</summary>
    private static string Stage(JobProgress progress)
    {
        long Done(Messages.Stage stage) => progress.Stages.FirstOrDefault(each => each.Stage == stage)?.Done ?? 0;
        string Of(long done) => $"{done:N0} of {progress.Total:N0} frames";

        (long surveyed, long placed) = (Done(Messages.Stage.Survey), Done(Messages.Stage.Register));
        return progress.Ok > 0 ? $"Relighting: {Counts(progress)}"
            : placed > 0 ? $"Finding reflectances: {Of(placed)} aligned"
            : surveyed == progress.Total ? $"Aligning {surveyed:N0} frames"
            : surveyed > 0 ? $"Surveying: {Of(surveyed)}"
            : $"Surveying {progress.Total:N0} frames";
    }

    private static string Counts(JobProgress progress)
    {
        string finished = $"{progress.Ok + progress.Skipped + progress.Failed:N0} of {progress.Total:N0} frames";
        return progress.Failed > 0 ? $"{finished}, {progress.Failed:N0} failed" : finished;
    }

    private static string Pace(JobProgress progress, bool paused)
    {
        if (paused || progress.TimeLeft is not TimeSpan left)
        {
            return paused ? ", paused" : "";
        }

        return $", {progress.FramesPerSecond:N1} a second, {Duration(TimeSpan.FromSeconds(Math.Ceiling(left.TotalSeconds)))} left";
    }
}
