using System.ComponentModel;
using System.Diagnostics;
using Evenlight.Algorithms;

namespace Evenlight.Imaging;

/// <summary>The ffmpeg program, at work until it is disposed of. No shell is involved.</summary>
internal sealed class Ffmpeg : IDisposable
{
    public const string Advice = "ffmpeg, which is not on the PATH: install it (apt, brew or winget install ffmpeg)";

    /// <summary>The containers that are read. A playlist could name any file or host, whatever its own name says.</summary>
    private const string Containers = "mov,matroska,avi,gif,mpeg,mpegts,mpegvideo,asf,flv,h264,hevc,mjpeg,jpeg_pipe";

    private static string? passesEveryFrame;

    private readonly Process process;

    /// <param name="hear">Takes each line of its log, on another thread.</param>
    /// <exception cref="InputException">It will not start.</exception>
    public Ffmpeg(string program, IEnumerable<string> arguments, Action<string> hear)
    {
        try
        {
            process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;
        }
        catch (Win32Exception failure)
        {
            throw new InputException($"Cannot start {program}: {new Win32Exception(failure.NativeErrorCode).Message}.", failure);
        }

        process.ErrorDataReceived += (_, line) => hear(line.Data ?? "");
        process.BeginErrorReadLine();
    }

    public Stream Input => process.StandardInput.BaseStream;

    public Stream Output => process.StandardOutput.BaseStream;

    /// <summary>A program's full path. Given a bare name, .NET would look in the current folder first, which may be anyone's.</summary>
    public static string? FindProgram(string name = "ffmpeg") => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.GetFullPath(Path.Join(folder.Trim('"'), OperatingSystem.IsWindows() ? name + ".exe" : name)))
        .FirstOrDefault(File.Exists);

    /// <summary>What it prints of itself.</summary>
    public static string Ask(string program, params string[] question)
    {
        using var asked = new Ffmpeg(program, ["-hide_banner", .. question], _ => { });
        return asked.process.StandardOutput.ReadToEnd();
    }

    /// <summary>Writes every stored frame of a video once, upright, to <see cref="Output"/>.</summary>
    /// <param name="form">The arguments that say in what form.</param>
    /// <exception cref="UnreadableImageException">There is no ffmpeg.</exception>
    public static Ffmpeg Decoding(string path, string[] form, Action<string> hear)
    {
        string program = FindProgram() ?? throw new UnreadableImageException(Unreadable.Missing, $"a video needs {Advice}");

        // Version 5.1 renamed the flag.
        passesEveryFrame ??= Ask(program, "-h", "long").Contains("-fps_mode", StringComparison.Ordinal) ? "-fps_mode" : "-vsync";
        return new(
            program,
            [
                "-hide_banner", "-nostdin", "-nostats", "-loglevel", "level+info", "-protocol_whitelist", "file", "-format_whitelist", Containers,
                "-fflags", "+discardcorrupt", "-i", $"file:{path}", "-map", "0:V:0", passesEveryFrame, "passthrough", .. form, "pipe:1",
            ],
            hear);
    }

    /// <summary>Waits for its end and for the last line of its log, and gives its exit code.</summary>
    public int Wait()
    {
        process.WaitForExit();
        return process.ExitCode;
    }

    /// <summary>Waits for its end, and says whether a signal brought that about.</summary>
    public bool WasStopped() => Wait() is 255 or 130 or 137 or 143;

    public void Stop() => process.Kill();

    public void Dispose()
    {
        Stop();
        Wait();
        process.Dispose();
    }
}
