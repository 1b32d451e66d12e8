using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>
/// Decodes an original whose pose is known. Whatever makes or shows a picture gets an original's pixels here, and nowhere else,
/// so that those of a hidden area go no further.
/// </summary>
internal static class AlignedDecoding
{
    /// <summary>A source much finer than the canvas is decoded smaller, since the warp does not low-pass.</summary>
    public static Raster Decode(ReadOnlyMemory<byte> file, Homography sourceToCanvas, SceneMask? hidden, out Homography rasterToCanvas)
    {
        int shrink = ShrinkFor(sourceToCanvas);
        rasterToCanvas = Homography.Scaling(shrink, shrink).Then(sourceToCanvas);
        return Shrunk(file, shrink, sourceToCanvas, hidden);
    }

    /// <summary>As <see cref="FrameCodec.Decode"/>, with the hidden area covered.</summary>
    public static Raster Shrunk(ReadOnlyMemory<byte> file, int shrink, Homography sourceToCanvas, SceneMask? hidden)
    {
        Raster picture = FrameCodec.Decode(file, shrink);
        hidden?.Cover(picture, Homography.Scaling(shrink, shrink).Then(sourceToCanvas));
        return picture;
    }

    /// <param name="step">Canvas pixels to one of the result's.</param>
    public static CanvasFrame OnCanvas(ReadOnlyMemory<byte> file, Homography sourceToCanvas, SceneMask? hidden, int width, int height, int step = 1)
    {
        Homography toCells = step == 1 ? sourceToCanvas : sourceToCanvas.Then(Homography.Scaling(1.0 / step, 1.0 / step));
        int shrink = ShrinkFor(toCells);
        using Raster source = Shrunk(file, shrink, sourceToCanvas, hidden);
        return CanvasFrame.Register(source, Homography.Scaling(shrink, shrink).Then(toCells), width, height, Cores.One);
    }

    /// <summary>For showing as it was shot, with the hidden area black.</summary>
    public static Raster Shown(ReadOnlyMemory<byte> file, int shrink, Homography sourceToCanvas, SceneMask? hidden)
    {
        Raster picture = FrameCodec.Decode(file, shrink);
        hidden?.Blank(picture, Homography.Scaling(shrink, shrink).Then(sourceToCanvas));
        return picture;
    }

    private static int ShrinkFor(Homography h)
    {
        // A source of twice the size, less a slight zoom, still halves.
        const double Leeway = 1.1;
        return FrameCodec.ShrinkFor((int)(Leeway * (1 / Math.Sqrt(Math.Abs((h.H11 * h.H22) - (h.H12 * h.H21))))), wanted: 1);
    }
}
