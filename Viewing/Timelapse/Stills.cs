using System.Drawing;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Viewing;

/// <summary>Makes a film's pictures of a storyboard's frames: cropped, scaled, evenly lit and turned.</summary>
/// <param name="size">Of one picture, before it is turned.</param>
internal sealed class Stills(Storyboard board, TimelapseOptions options, (int Width, int Height) size) : IDisposable
{
    private readonly ArchiveReader products = new(board.View.Folder);
    private readonly Originals? originals = board.Archive is null ? null : new(board.View, board.Archive);

    private RectangleF Part
    {
        get
        {
            (Rectangle box, float width, float height) = (board.Box, board.View.Width, board.View.Height);
            return new(box.X / width, box.Y / height, box.Width / width, box.Height / height);
        }
    }

    /// <summary>In order, a few at a time.</summary>
    /// <param name="seconds">How long the film is.</param>
    /// <param name="leftOut">Told of each frame that cannot be read.</param>
    public IEnumerable<FilmFrame> Of(IReadOnlyList<FinishedFrame> frames, double seconds, Action<string> leftOut, CancellationToken cancellation)
    {
        BorrowedLight? light = board.Lit is { } lit ? Borrow(lit.Frame, lit.Around) : null;
        bool isSmooth = options.Smooth || light is not null;
        float[] gains = !isSmooth && options.Product == TimelapseProduct.Clean ? Joins.Gains(frames, LevelOf) : new float[frames.Count];
        IEnumerable<Moment?> moments = isSmooth ? Keyframes.Along(frames.Count, seconds, i => ProductOrNull(frames[i])) : frames.Select(_ => (Moment?)null);
        foreach ((FilmFrame? frame, string? fault) in moments.Index()
            .InParallel(Timelapse.FramesAtOnce, Cores.All, each => Compose(frames[each.Index], gains[each.Index], each.Item, light)))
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

    public void Dispose()
    {
        products.Dispose();
        originals?.Dispose();
    }

    private static Raster Named(string path, Func<Raster> load)
    {
        try
        {
            return load();
        }
        catch (InputException fault)
        {
            throw new InputException($"{path}: {fault.Message}", fault);
        }
    }

    private static Raster Beside(Raster left, Raster right)
    {
        using (left)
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

    private (FilmFrame? Frame, string? Fault) Compose(FinishedFrame still, float logGain, Moment? moment, BorrowedLight? light)
    {
        try
        {
            Raster? left = options.SideBySide ? options.Turn.Of(Named(still.Source, () => originals!.AsShot(still, size.Width, size.Height, Part))) : null;
            Raster picture = Product(still);
            if (moment is not null)
            {
                Steadying.Apply(picture, moment, light);
            }
            else if (logGain != 0)
            {
                Joins.Apply(picture, logGain);
            }

            picture = options.Turn.Of(picture);
            return (new(left is null ? picture : Beside(left, picture), still.Time?.Time), null);
        }
        catch (InputException fault)
        {
            return (null, fault.Message);
        }
    }

    private BorrowedLight Borrow(FinishedFrame frame, FinishedFrame[] around)
    {
        try
        {
            using Raster shot = Named(frame.Source, () => Preview.Fit(originals!.OnCanvas(frame), size.Width, size.Height, Part)), shown = Product(frame);
            return new(Cells.Of(shot), Cells.Of(shown), Keyframes.Of(Enumerable.Range(0, around.Length), i => ProductOrNull(around[i]))!);
        }
        catch (InputException fault)
        {
            throw new InputException($"--light needs a frame that can be read, and so not {fault.Message}.", fault);
        }
    }

    private Raster Product(FinishedFrame frame) => Named(frame.Product!, () =>
    {
        using FileBytes file = products.Read(frame.Product!);
        return Preview.Decode(file.Memory, size.Width, size.Height, Part);
    });

    /// <summary>For looking ahead. The fault is told when the frame's own turn comes.</summary>
    private Raster? ProductOrNull(FinishedFrame frame)
    {
        try
        {
            return Product(frame);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private double? LevelOf(FinishedFrame frame)
    {
        try
        {
            using FileBytes file = products.Read(frame.Product!);
            return Joins.MeanCode(file.Memory);
        }
        catch (UnreadableImageException)
        {
            return null;
        }
    }
}
