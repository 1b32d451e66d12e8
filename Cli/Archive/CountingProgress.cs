using System.Diagnostics;

namespace Evenlight.Cli;

/// <summary>A line on standard error now and then, for work that goes through a known number of things.</summary>
internal sealed class CountingProgress(string doing, string things)
{
    private static readonly TimeSpan LongestInterval = TimeSpan.FromSeconds(30);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan next = TimeSpan.FromSeconds(2);

    public void Report(long done, long total)
    {
        if (clock.Elapsed is var elapsed && elapsed >= next && done > 0 && done < total)
        {
            string left = ProgressLine.Duration(TimeSpan.FromSeconds(Math.Ceiling(elapsed.TotalSeconds * (total - done) / done)));
            Console.Error.WriteLine($"{100 * done / total}%  {doing}: {done:N0} of {total:N0} {things}, {left} left");
            next = elapsed + TimeSpan.FromTicks(Math.Clamp(elapsed.Ticks / 4, 2 * TimeSpan.TicksPerSecond, LongestInterval.Ticks));
        }
    }
}
