using System.Diagnostics;

namespace Evenlight.Benchmarks;

/// <summary>The real executable in a process of its own, with what it has cost. Killed when disposed.</summary>
internal sealed class NodeProcess : IDisposable
{
    /// <summary>The system forgets a process's CPU time when it ends, so it is read this often until then.</summary>
    private static readonly TimeSpan Sampling = TimeSpan.FromMilliseconds(25);

    private readonly Process process;
    private readonly Task<string> errors;

    public NodeProcess(params string[] args)
    {
        process = Process.Start(new ProcessStartInfo(BuiltTool.Executable, args) { RedirectStandardError = true, RedirectStandardOutput = true })!;
        errors = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();
    }

    public TimeSpan Cpu { get; private set; }

    public void Sample()
    {
        try
        {
            process.Refresh();
            Cpu = process.TotalProcessorTime;
        }
        catch (Exception ended) when (ended is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // The last reading stands.
        }
    }

    /// <summary>Waits for it to succeed, and returns its standard error.</summary>
    public async Task<string> FinishAsync()
    {
        for (; !process.HasExited; await Task.Delay(Sampling))
        {
            Sample();
        }

        return process.ExitCode == 0 ? await errors : throw new InvalidOperationException(await errors);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
