using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>An MP4 file made by ffmpeg, which gets raw pixels through a pipe. No shell is involved, and it sees no frame's name.</summary>
internal sealed class Mp4Writer : IAnimationWriter
{
    /// <summary>Set on the frames, since ffmpeg 7.1 and later let those overrule the encoder's own flags.</summary>
    private const string Colours = "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";

    private readonly Ffmpeg ffmpeg;
    private string? complaint;

    /// <param name="width">An odd side loses its last pixel, since players want colour at half resolution.</param>
    /// <exception cref="InputException">ffmpeg is missing or will not start.</exception>
    public Mp4Writer(string path, int width, int height, double framesPerSecond, int quality = Mp4Encoder.DefaultQuality)
    {
        string program = Ffmpeg.FindProgram() ?? throw new InputException($"An MP4 needs {Ffmpeg.Advice}, or name a .gif file, which needs no other program.");

        string[] arguments =
        [
            "-loglevel", "error", "-y",
            "-f", "rawvideo", "-pixel_format", "rgb24", "-video_size", $"{width}x{height}",
            "-framerate", framesPerSecond.ToString(CultureInfo.InvariantCulture), "-i", "pipe:0",
            "-vf", $"crop={width & ~1}:{height & ~1}:0:0,scale=out_color_matrix=bt709:flags=bicubic+accurate_rnd,format=yuv420p,{Colours}",
            .. Mp4Encoder.Arguments(Ffmpeg.Ask(program, "-encoders"), quality, framesPerSecond * width * height),
            "-movflags", "+faststart", "-f", "mp4", "file:" + path,
        ];
        ffmpeg = new(program, arguments, line => complaint ??= string.IsNullOrWhiteSpace(line) ? null : line.Trim());
    }

    public byte[] Prepare(Raster frame) => frame.Pixels.ToArray();

    public void Append(byte[] prepared)
    {
        try
        {
            ffmpeg.Input.Write(prepared);
        }
        catch (IOException)
        {
            throw Failure();
        }
    }

    public void Finish()
    {
        ffmpeg.Input.Dispose();
        if (ffmpeg.Wait() != 0)
        {
            throw Failure();
        }
    }

    public void Dispose() => ffmpeg.Dispose();

    private InvalidOperationException Failure() => new($"ffmpeg failed with exit code {ffmpeg.Wait()}{(complaint is null ? "." : $": {complaint}")}");
}
