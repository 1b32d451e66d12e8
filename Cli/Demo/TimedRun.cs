using System.Diagnostics;

namespace Evenlight.Cli;

/// <summary>Runs this tool in a process of its own, so that time and memory are that command's alone.</summary>
internal static class TimedRun
{
    /// <summary>A process's peak memory can only be read while it lives.</summary>
    private static readonly TimeSpan MemoryPoll = TimeSpan.FromMilliseconds(40);

    public static async Task<(TimeSpan Elapsed, long PeakBytes)> RunAsync(string[] args, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp(), peak = 0;
        using Process process = Process.Start(StartInfo(args))!;
        Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        Task exit = Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(CancellationToken.None), errors, process.WaitForExitAsync(CancellationToken.None));
        await using (cancellation.Register(process.Kill))
        {
            while (await Task.WhenAny(exit, Task.Delay(MemoryPoll, CancellationToken.None)) != exit)
            {
                peak = Math.Max(peak, Memory(process));
            }
        }

        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode == ExitCode.Done
            ? (Stopwatch.GetElapsedTime(start), peak)
            : throw new InvalidOperationException($"The timed command failed: {(await errors).TrimEnd().Split('\n')[^1]}");
    }

    private static ProcessStartInfo StartInfo(string[] args)
    {
        string host = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(TimedRun).Assembly.Location] : [];
        var start = new ProcessStartInfo(host, [.. assembly, .. args]) { RedirectStandardOutput = true, RedirectStandardError = true };

        // Settings from the environment would make it another job than the default one.
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("EVENLIGHT_", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(name);
        }

        return start;
    }

    private static long Memory(Process process)
    {
        try
        {
            // macOS keeps no peak.
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
            return 0;
        }
    }
}
