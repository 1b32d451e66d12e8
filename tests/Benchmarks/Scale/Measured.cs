using System.Diagnostics;

namespace Evenlight.Benchmarks;

/// <summary>What a process cost from its start to its end.</summary>
internal sealed record Measured(double Seconds, double CpuSeconds, double PeakMegabytes)
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>In the unit of <c>--memory</c>.</summary>
    public double PeakMebibytes => PeakMegabytes * 1e6 / (1 << 20);

    /// <param name="allowedExitCode">Beside 0.</param>
    public static Task<Measured> RunJobAsync(string archive, string output, int allowedExitCode = 0) => RunAsync(
        BuiltTool.Executable,
        ["run", archive, "--out", output],
        allowedExitCode);

    public static async Task<Measured> RunAsync(string program, string[] args, int allowedExitCode = 0)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;
        Task drained = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null), exited = process.WaitForExitAsync();
        (double cpu, long peak) = (0, 0);
        while (await Task.WhenAny(exited, Task.Delay(LookInterval)) != exited)
        {
            try
            {
                // The system forgets both once the process has gone.
                process.Refresh();
                (cpu, peak) = (process.TotalProcessorTime.TotalSeconds, Math.Max(peak, process.PeakWorkingSet64));
            }
            catch (Exception gone) when (gone is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                break;
            }
        }

        await Task.WhenAll(drained, exited);
        return process.ExitCode == 0 || process.ExitCode == allowedExitCode
            ? new(clock.Elapsed.TotalSeconds, cpu, peak / 1e6)
            : throw new InvalidOperationException($"{program} exited with {process.ExitCode}.");
    }

    public override string ToString() => $"{Seconds:F2} s, {CpuSeconds:F2} s of CPU, {PeakMegabytes:F0} MB";
}
