using System.Drawing;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Viewing;

/// <summary>A film that has been written.</summary>
/// <param name="LeftOut">How many frames could not be read.</param>
/// <param name="FirstFault">The first of those, and why.</param>
internal sealed record Film(int Frames, int Width, int Height, double FramesPerSecond, int LeftOut, string? FirstFault);

/// <summary>Turns a storyboard into an MP4 or an animated GIF, holding only a few frames at a time.</summary>
internal sealed class Timelapse : IDisposable
{
    private const double Mp4FramesPerSecond = 24, GifFramesPerSecond = 10;

    /// <summary>What players decode in hardware; and for a GIF, which takes most of a byte a pixel, what can still be sent.</summary>
    private static readonly (int Width, int Height) Mp4Box = (4096, 2304), GifBox = (640, 640);

    /// <summary>Enough to feed an encoder, and a bound on memory on a machine with many cores.</summary>
    private static readonly int FramesAtOnce = Math.Min(2 * Environment.ProcessorCount, 8);

    private readonly ArchiveReader products;
    private readonly Originals? originals;
    private readonly Storyboard board;
    private readonly TimelapseOptions options;
    private readonly bool isGif;
    private readonly double rate;

    /// <summary>The size of one picture; side by side, the film is twice as wide.</summary>
    private readonly (int Width, int Height) panel;

    /// <exception cref="InputException">The rate or size does not suit the format.</exception>
    public Timelapse(Storyboard board, TimelapseOptions options, bool isGif)
    {
        (this.board, this.options, this.isGif) = (board, options, isGif);
        rate = options.FramesPerSecond ?? (isGif ? GifFramesPerSecond : Mp4FramesPerSecond);
        if (isGif && rate > GifWriter.MostFramesPerSecond)
        {
            throw new InputException($"A GIF shows at most {GifWriter.MostFramesPerSecond} frames a second; lower --fps, or write an MP4.");
        }

        (int width, int height) = options.Size ?? (isGif ? (Panels * GifBox.Width, GifBox.Height) : Mp4Box);
        double scale = Math.Min(
            options.Size is null ? 1 : double.MaxValue, Math.Min((double)(width / Panels) / board.Box.Width, (double)height / board.Box.Height));
        panel = (Math.Max(2, (int)Math.Round(scale * board.Box.Width)), Math.Max(2, (int)Math.Round(scale * board.Box.Height)));
        products = new(board.View.Folder);
        originals = board.Archive is null ? null : new(board.View, board.Archive);
    }

    /// <summary>How many frames the film is to have.</summary>
    public int Length => options.Duration is { } seconds ? Math.Max(1, (int)Math.Round(seconds * rate)) : board.Stills.Count;

    private int Panels => board.Archive is null ? 1 : 2;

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
                    : new Mp4Writer(temporary, width, height, rate);
                IEnumerable<FilmFrame> frames = Frames(fault => film = film with { LeftOut = film.LeftOut + 1, FirstFault = film.FirstFault ?? fault }, cancellation);
                foreach (byte[] prepared in frames.InParallel(FramesAtOnce, Cores.All, frame => Prepare(frame, writer)))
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

    public void Dispose()
    {
        products.Dispose();
        originals?.Dispose();
    }

    /// <summary>A film that is to be shorter takes frames at even steps, and one that is to be longer fades between them.</summary>
    private IEnumerable<FilmFrame> Frames(Action<string> leftOut, CancellationToken cancellation)
    {
        IReadOnlyList<FinishedFrame> all = board.Stills;
        IReadOnlyList<FinishedFrame> stills = Length >= all.Count ? all
            : [.. Enumerable.Range(0, Length).Select(i => all[(int)Math.Round((double)i * (all.Count - 1) / Math.Max(Length - 1, 1))])];
        float[] gains = options.Product == TimelapseProduct.Clean ? Joins.Gains(stills, LevelOf) : new float[stills.Count];
        IEnumerable<FilmFrame> Readable()
        {
            foreach ((FilmFrame? frame, string? fault) in stills.Index().InParallel(FramesAtOnce, Cores.All, still => Compose(still.Item, gains[still.Index])))
            {
                cancellation.ThrowIfCancellationRequested();
                if (frame is { } picture)
                {
                    yield return picture;
                }
                else
                {
                    leftOut(fault!);
                }
            }
        }

        IEnumerable<FilmFrame> frames = options.Blend > 1 ? Dissolves.Blended(Readable(), options.Blend) : Readable();
        return Length > stills.Count ? Dissolves.Stretched(frames, stills.Count, Length) : frames;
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

            return writer.Prepare(frame.Picture);
        }
    }

    private double? LevelOf(FinishedFrame frame)
    {
        try
        {
            return Joins.MeanCode(products.Read(frame.Product!));
        }
        catch (UnreadableImageException)
        {
            return null;
        }
    }

    private (FilmFrame? Frame, string? Fault) Compose(FinishedFrame still, float logGain)
    {
        try
        {
            using Raster? left = originals is null ? null : Load(still.Source, part => originals.AsShot(still, panel.Width, panel.Height, part));
            Raster picture = Load(still.Product!, part => Preview.Decode(products.Read(still.Product!), panel.Width, panel.Height, part));
            if (logGain != 0)
            {
                Joins.Apply(picture, logGain);
            }

            return (new(left is null ? picture : Beside(left, picture), still.Time?.Time), null);
        }
        catch (InputException fault)
        {
            return (null, fault.Message);
        }
    }

    private static Raster Beside(Raster left, Raster right)
    {
        using (right)
        {
            var both = new Raster(2 * left.Width, left.Height);
            for (int y = 0; y < left.Height; y++)
            {
                left.Row(y).CopyTo(both.Row(y));
                right.Row(y).CopyTo(both.Row(y)[(3 * left.Width)..]);
            }

            return both;
        }
    }

    private Raster Load(string path, Func<RectangleF, Raster> decode)
    {
        (Rectangle box, float width, float height) = (board.Box, board.View.Width, board.View.Height);
        try
        {
            return decode(new(box.X / width, box.Y / height, box.Width / width, box.Height / height));
        }
        catch (UnreadableImageException fault)
        {
            throw new InputException($"{path}: {fault.Message}", fault);
        }
    }
}
