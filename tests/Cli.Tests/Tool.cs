using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace Evenlight.Cli.Tests;

internal sealed record ToolResult(int ExitCode, string Output, string Errors);

/// <summary>The real executable in a process of its own, killed when disposed.</summary>
internal sealed class Tool : IDisposable
{
    /// <summary>Only a hang takes this long, even on a loaded machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process process;
    private readonly StringBuilder errors = new();
    private readonly Task<string> output;

    /// <summary>A shell starts background jobs with SIGINT ignored, and children inherit that; the tests must be able to send it.</summary>
    static Tool()
    {
        const int Interrupt = 2;
        string? ignored = OperatingSystem.IsLinux() ? File.ReadLines("/proc/self/status").First(line => line.StartsWith("SigIgn:", StringComparison.Ordinal)) : null;
        if (ignored is not null && (Convert.ToUInt64(ignored["SigIgn:".Length..].Trim(), 16) & (1 << (Interrupt - 1))) != 0)
        {
            SetSignalHandler(Interrupt, handler: 0);
        }
    }

    public Tool(IEnumerable<string> args, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(Executable, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) =>
        {
            lock (errors)
            {
                errors.Append(line.Data is null ? "" : line.Data + "\n");
            }
        };
        process.BeginErrorReadLine();
        output = process.StandardOutput.ReadToEndAsync();
    }

    public static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "evenlight.exe" : "evenlight");

    public bool HasExited => process.HasExited;

    public long PeakBytes => process.PeakWorkingSet64;

    /// <summary>Standard error so far.</summary>
    public string Errors
    {
        get
        {
            lock (errors)
            {
                return errors.ToString();
            }
        }
    }

    public static async Task<ToolResult> RunAsync(params string[] args)
    {
        using var tool = new Tool(args);
        return await tool.WaitAsync();
    }

    /// <summary>Runs a command that must succeed, and returns its standard output.</summary>
    public static async Task<string> SucceedAsync(params string[] args)
    {
        ToolResult result = await RunAsync(args);
        Assert.True(result.ExitCode == 0, $"Exit code {result.ExitCode}: {result.Errors}");
        return result.Output;
    }

    public static async Task UntilAsync(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
        {
            Assert.True(clock.Elapsed < Patience, $"Gave up waiting for {what}.");
        }
    }

    public async Task<ToolResult> WaitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new(process.ExitCode, await output, Errors);
    }

    /// <summary>Sends a POSIX signal, such as <c>INT</c> or <c>STOP</c>.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id.ToString(CultureInfo.InvariantCulture)}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetSignalHandler(int signal, nint handler);
}
