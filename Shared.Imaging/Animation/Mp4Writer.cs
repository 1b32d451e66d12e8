using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>An MP4 file made by ffmpeg, which gets raw pixels through a pipe. No shell is involved, and it sees no frame's name.</summary>
internal sealed class Mp4Writer : IAnimationWriter
{
    /// <summary>Set on the frames, since ffmpeg 7.1 and later let those overrule the encoder's own flags.</summary>
    private const string Colours = "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";

    private readonly Process ffmpeg;
    private readonly Task<string> complaints;

    /// <param name="width">An odd side loses its last pixel, since players want colour at half resolution.</param>
    /// <exception cref="InputException">ffmpeg is missing or will not start.</exception>
    public Mp4Writer(string path, int width, int height, double framesPerSecond, int quality = Mp4Encoder.DefaultQuality)
    {
        string program = FindProgram("ffmpeg") ?? throw new InputException(
            "An MP4 needs ffmpeg, which is not on the PATH: install it (apt, brew or winget install ffmpeg), "
            + "or name a .gif file, which needs no other program.");

        string[] arguments =
        [
            "-loglevel", "error", "-y",
            "-f", "rawvideo", "-pixel_format", "rgb24", "-video_size", $"{width}x{height}",
            "-framerate", framesPerSecond.ToString(CultureInfo.InvariantCulture), "-i", "pipe:0",
            "-vf", $"crop={width & ~1}:{height & ~1}:0:0,scale=out_color_matrix=bt709:flags=bicubic+accurate_rnd,format=yuv420p,{Colours}",
            .. Mp4Encoder.Arguments(Encoders(program), quality, framesPerSecond * width * height),
            "-movflags", "+faststart", "-f", "mp4", "file:" + path,
        ];
        ffmpeg = Start(new(program, arguments));
        complaints = ffmpeg.StandardError.ReadToEndAsync();
    }

    /// <summary>A program's full path. Given a bare name, .NET would look in the current folder first, which may be anyone's.</summary>
    public static string? FindProgram(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.GetFullPath(Path.Join(folder.Trim('"'), OperatingSystem.IsWindows() ? name + ".exe" : name)))
        .FirstOrDefault(File.Exists);

    public byte[] Prepare(Raster frame) => frame.Pixels.ToArray();

    public void Append(byte[] prepared)
    {
        try
        {
            ffmpeg.StandardInput.BaseStream.Write(prepared);
        }
        catch (IOException)
        {
            throw Failure();
        }
    }

    public void Finish()
    {
        ffmpeg.StandardInput.BaseStream.Dispose();
        ffmpeg.WaitForExit();
        if (ffmpeg.ExitCode != 0)
        {
            throw Failure();
        }
    }

    public void Dispose()
    {
        ffmpeg.Kill();
        ffmpeg.WaitForExit();
        ffmpeg.Dispose();
    }

    private static Process Start(ProcessStartInfo how)
    {
        try
        {
            (how.RedirectStandardInput, how.RedirectStandardError) = (true, true);
            return Process.Start(how)!;
        }
        catch (Win32Exception failure)
        {
            throw new InputException($"Cannot start {how.FileName}: {new Win32Exception(failure.NativeErrorCode).Message}.", failure);
        }
    }

    private static string Encoders(string program)
    {
        using Process asked = Start(new(program, ["-hide_banner", "-encoders"]) { RedirectStandardOutput = true });
        asked.StandardInput.Close();
        asked.BeginErrorReadLine();
        return asked.StandardOutput.ReadToEnd();
    }

    private InvalidOperationException Failure()
    {
        ffmpeg.WaitForExit();
        string cause = complaints.GetAwaiter().GetResult().Trim().Split('\n')[0].Trim();
        return new($"ffmpeg failed with exit code {ffmpeg.ExitCode}{(cause.Length > 0 ? ": " + cause : ".")}");
    }
}
