using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Seed;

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
    private readonly ArchiveReader? originals;
    private readonly Storyboard board;
    private readonly bool isGif;
    private readonly double rate;

    /// <summary>The size of one picture; side by side, the film is twice as wide.</summary>
    private readonly (int Width, int Height) panel;

    /// <exception cref="InputException">The rate or size does not suit the format.</exception>
    public Timelapse(string folder, Storyboard board, TimelapseOptions options, bool isGif)
    {
        (this.board, this.isGif) = (board, isGif);
        rate = options.FramesPerSecond ?? (isGif ? GifFramesPerSecond : Mp4FramesPerSecond);
        if (isGif && rate > GifWriter.MostFramesPerSecond)
        {
            throw new InputException($"A GIF shows at most {GifWriter.MostFramesPerSecond} frames a second; lower --fps, or write an MP4.");
        }

        (int width, int height) = options.Size ?? (isGif ? (Panels * GifBox.Width, GifBox.Height) : Mp4Box);
        double scale = Math.Min(
            options.Size is null ? 1 : double.MaxValue, Math.Min((double)(width / Panels) / board.Width, (double)height / board.Height));
        panel = (Math.Max(2, (int)Math.Round(scale * board.Width)), Math.Max(2, (int)Math.Round(scale * board.Height)));
        products = new(folder);
        originals = board.Archive is null ? null : new(board.Archive);
    }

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
                foreach (Still[] stills in board.Stills.Chunk(FramesAtOnce))
                {
                    cancellation.ThrowIfCancellationRequested();
                    film = Append(writer, stills, film);
                    progress(film.Frames + film.LeftOut);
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

    private Film Append(IAnimationWriter writer, Still[] stills, Film film)
    {
        var prepared = new (byte[]? Bytes, string? Fault)[stills.Length];
        Cores.All.For(stills.Length, i =>
        {
            try
            {
                using Raster frame = Compose(stills[i]);
                prepared[i].Bytes = writer.Prepare(frame);
            }
            catch (InputException fault)
            {
                prepared[i].Fault = fault.Message;
            }
        });
        foreach ((byte[]? bytes, string? fault) in prepared)
        {
            if (bytes is not null)
            {
                writer.Append(bytes);
            }

            film = bytes is null ? film with { LeftOut = film.LeftOut + 1, FirstFault = film.FirstFault ?? fault } : film with
            {
                Frames = film.Frames + 1,
            };
        }

        return film;
    }

    private Raster Compose(Still still)
    {
        if (originals is null || still.Source is null)
        {
            return Load(products, still.Product);
        }

        using Raster left = Load(originals, still.Source), right = Load(products, still.Product);
        var both = new Raster(2 * panel.Width, panel.Height);
        for (int y = 0; y < panel.Height; y++)
        {
            left.Row(y).CopyTo(both.Row(y));
            right.Row(y).CopyTo(both.Row(y)[(3 * panel.Width)..]);
        }

        return both;
    }

    private Raster Load(ArchiveReader reader, string path)
    {
        try
        {
            return Preview.Decode(reader.Read(path), panel.Width, panel.Height);
        }
        catch (UnreadableImageException fault)
        {
            throw new InputException($"{path}: {fault.Message}", fault);
        }
    }
}
