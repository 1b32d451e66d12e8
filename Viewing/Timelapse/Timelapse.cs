using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Viewing;

/// <summary>A film that has been written.</summary>
/// <param name="LeftOut">How many frames could not be read.</param>
/// <param name="FirstFault">The first of those, and why.</param>
internal sealed record Film(int Frames, int Width, int Height, double FramesPerSecond, int LeftOut, string? FirstFault);

/// <summary>Turns a storyboard into an MP4 or an animated GIF, holding only a few frames at a time.</summary>
internal sealed class Timelapse : IDisposable
{
    /// <summary>Enough to feed an encoder, and a bound on memory on a machine with many cores.</summary>
    public static readonly int FramesAtOnce = Math.Min(2 * Environment.ProcessorCount, 8);

    private const double Mp4FramesPerSecond = 24, GifFramesPerSecond = 10;

    /// <summary>What players decode in hardware; and for a GIF, which takes most of a byte a pixel, what can still be sent.</summary>
    private static readonly (int Width, int Height) Mp4Box = (4096, 2304), GifBox = (640, 640);

    private readonly Stills stills;
    private readonly Branding branding;
    private readonly Storyboard board;
    private readonly TimelapseOptions options;
    private readonly bool isGif;
    private readonly double rate;

    /// <summary>The size of one picture; side by side, the film is twice as wide.</summary>
    private readonly (int Width, int Height) panel;

    /// <exception cref="InputException">The rate or quality does not suit the format, or the logo cannot be read.</exception>
    public Timelapse(Storyboard board, TimelapseOptions options, bool isGif)
    {
        (this.board, this.options, this.isGif) = (board, options, isGif);
        rate = options.FramesPerSecond ?? (isGif ? GifFramesPerSecond : Mp4FramesPerSecond);
        if (isGif && rate > GifWriter.MostFramesPerSecond)
        {
            throw new InputException($"A GIF shows at most {GifWriter.MostFramesPerSecond} frames a second; lower --fps, or write an MP4.");
        }

        if (isGif && options.Quality is not null)
        {
            throw new InputException("A GIF has no quality to set; leave out --crf, or write an MP4.");
        }

        (int across, int down) = options.Turn.Sides(board.Box.Width, board.Box.Height);
        (int width, int height) = options.Size ?? (isGif ? (Panels * GifBox.Width, GifBox.Height) : Mp4Box);
        double scale = Math.Min(options.Size is null ? 1 : double.MaxValue, Math.Min((double)(width / Panels) / across, (double)height / down));
        panel = (Math.Max(2, (int)Math.Round(scale * across)), Math.Max(2, (int)Math.Round(scale * down)));
        branding = new(options.Title, options.Logo, Panels * panel.Width, panel.Height);
        stills = new(board, options, options.Turn.Sides(panel.Width, panel.Height));
    }

    /// <summary>How many frames the film is to have.</summary>
    public int Length => Moving + Held;

    private int Held => (int)Math.Round(options.Hold * rate);

    private int Moving => options.Duration is { } seconds ? Math.Max(1, (int)Math.Round(seconds * rate)) : board.Stills.Count;

    private int Panels => options.SideBySide ? 2 : 1;

    /// <summary>Whether a name asks for a GIF, not an MP4.</summary>
    /// <exception cref="InputException">It asks for neither.</exception>
    public static bool IsGif(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".GIF" => true,
        ".MP4" => false,
        _ => throw new InputException($"Cannot write {path}: the name must end in .mp4 or .gif."),
    };

    /// <summary>Writes the film; the file appears whole or not at all. A frame that cannot be read is left out.</summary>
    /// <param name="progress">Told how many frames are done.</param>
    public Film Write(string path, Action<int> progress, CancellationToken cancellation)
    {
        (int width, int height) = (Panels * panel.Width, panel.Height);
        var film = new Film(0, isGif ? width : width & ~1, isGif ? height : height & ~1, rate, LeftOut: 0, FirstFault: null);
        try
        {
            WholeFile.Write(path, temporary =>
            {
                File.Create(temporary).Dispose();
                using IAnimationWriter writer = isGif
                    ? new GifWriter(temporary, width, height, rate)
                    : new Mp4Writer(temporary, width, height, rate, options.Quality ?? Mp4Encoder.DefaultQuality);
                IEnumerable<FilmFrame> frames = Frames(fault => film = film with { LeftOut = film.LeftOut + 1, FirstFault = film.FirstFault ?? fault }, cancellation);
                foreach (byte[] prepared in frames.InParallel(FramesAtOnce, Cores.All, frame => Prepare(frame, writer)).WithLastRepeated(Held))
                {
                    cancellation.ThrowIfCancellationRequested();
                    writer.Append(prepared);
                    film = film with { Frames = film.Frames + 1 };
                    progress(film.Frames);
                }

                if (film.Frames == 0)
                {
                    throw new InvalidOperationException($"None of the frames could be read; the first is {film.FirstFault}.");
                }

                writer.Finish();
            });
            return film;
        }
        catch (InvalidOperationException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C reaches ffmpeg too, which then looks as if it had failed.
            throw new OperationCanceledException(cancellation);
        }
    }

    public void Dispose() => stills.Dispose();

    /// <summary>A film that is to be shorter takes frames at even steps, and one that is to be longer fades between them.</summary>
    private IEnumerable<FilmFrame> Frames(Action<string> leftOut, CancellationToken cancellation)
    {
        IReadOnlyList<FinishedFrame> chosen = board.Stills.EvenlySpread(Moving);
        IEnumerable<FilmFrame> frames = stills.Of(chosen, Moving / rate, leftOut, cancellation);
        frames = options.Blend > 1 ? Dissolves.Blended(frames, options.Blend) : frames;
        return Moving > chosen.Count ? Dissolves.Stretched(frames, chosen.Count, Moving) : frames;
    }

    private byte[] Prepare(FilmFrame frame, IAnimationWriter writer)
    {
        using (frame.Picture)
        {
            if (options.Stamp && frame.Time is { } time)
            {
                // In a film of more than a few days the hour would only flicker.
                bool withHour = options is { Daily: null, DailyBest: false } && board.Stills[^1].Time?.Time - board.Stills[0].Time?.Time < TimeSpan.FromDays(7);
                DateStamp.Print(frame.Picture, time, withHour);
            }

            branding.Print(frame.Picture);
            return writer.Prepare(frame.Picture);
        }
    }
}
