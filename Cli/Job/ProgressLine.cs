using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>A job's progress as one line of text.</summary>
internal static class ProgressLine
{
    private const int LongestBar = 30;
    private const int ShortestBar = 8;

    public static string Plain(JobProgress progress, bool paused) => progress.Phase switch
    {
        JobPhase.Scanning => "Scanning the archive",
        JobPhase.Watching => $"Up to date: {Counts(progress)}; watching for new frames",
        _ => $"{Math.Floor(progress.Fraction * 100),3}%  {Counts(progress)}{Pace(progress, paused)}",
    };

    /// <summary>The same with a bar in front, in less than the given width so that it never wraps.</summary>
    public static string WithBar(JobProgress progress, bool paused, int columns)
    {
        // The bar's length must not follow the text's, which changes all the time.
        const int UsualText = 62;

        string text = Plain(progress, paused);
        int length = Math.Min(LongestBar, columns - UsualText - 2);
        if (progress.Phase == JobPhase.Working && length >= ShortestBar)
        {
            int filled = (int)(progress.Fraction * length);
            text = $"{new string('█', filled)}{new string('░', length - filled)} {text}";
        }

        return text[..Math.Clamp(columns - 1, 0, text.Length)];
    }

    public static string Duration(TimeSpan span) => span.TotalSeconds switch
    {
        < 10 => $"{span.TotalSeconds:0.#} s",
        < 60 => $"{span.Seconds} s",
        < 3600 => $"{span.Minutes} min {span.Seconds} s",
        _ => $"{(long)span.TotalHours} h {span.Minutes} min",
    };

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
