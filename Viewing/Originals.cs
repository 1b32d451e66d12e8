using System.Drawing;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>
/// The originals of a view's frames for films and curves: without the hidden area, and with stand-ins for those that are gone.
/// Each method throws an <see cref="InputException"/> if there is no picture to be had.
/// </summary>
internal sealed class Originals(FinishedView view, string archive) : IDisposable
{
    private readonly ISource sources = Archives.Open(archive, view.Folder);
    private readonly ArchiveReader products = new(view.Folder);

    /// <summary>Aligned. A stand-in has the original's mean colours, but may lack its shadows.</summary>
    public Raster OnCanvas(FinishedFrame frame)
    {
        if (frame.Remains is not { } remains)
        {
            using FileBytes original = sources.Read(frame.Source);
            using CanvasFrame aligned = AlignedDecoding.OnCanvas(original.Memory, frame.Footprint.SourceToCanvas, view.Hidden, view.Width, view.Height);
            Raster picture = aligned.ToRaster();
            view.Hidden?.Blank(picture, Homography.Identity);
            return picture;
        }

        string path = remains.Registered ?? remains.Clean ?? throw new InputException("its original is gone, and it has no picture in colour");
        using FileBytes product = products.Read(path);
        Raster standIn = Preview.Decode(product.Memory, view.Width, view.Height);
        if (remains is { Registered: null, Colours: { } colours })
        {
            ColourGrid.Restore(standIn, colours);
        }

        return standIn;
    }

    /// <summary>As it was shot. One that is gone is shown by its registered picture, or else is black.</summary>
    /// <param name="part">In shares of its sides.</param>
    public Raster AsShot(FinishedFrame frame, int width, int height, RectangleF part)
    {
        if (frame.Remains is { Registered: null })
        {
            var black = new Raster(width, height);
            black.Pixels.Clear();
            return black;
        }

        if (frame.Remains is { Registered: { } registered })
        {
            using FileBytes product = products.Read(registered);
            return Preview.Decode(product.Memory, width, height, part);
        }

        using FileBytes file = sources.Read(frame.Source);
        return Preview.Decode(file.Memory, width, height, part, shrink => AlignedDecoding.Shown(file.Memory, shrink, frame.Footprint.SourceToCanvas, view.Hidden));
    }

    public void Dispose()
    {
        sources.Dispose();
        products.Dispose();
    }
}
