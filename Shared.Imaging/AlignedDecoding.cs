using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>Decodes a frame whose pose is known, for warping onto its canvas.</summary>
internal static class AlignedDecoding
{
    /// <summary>A source much finer than the canvas is decoded smaller, since the warp does not low-pass.</summary>
    public static Raster Decode(ReadOnlyMemory<byte> file, Homography sourceToCanvas, out Homography rasterToCanvas)
    {
        // A source of twice the size, less a slight zoom, still halves.
        const double Leeway = 1.1;
        Homography h = sourceToCanvas;
        double pixelsPerCanvasPixel = 1 / Math.Sqrt(Math.Abs((h.H11 * h.H22) - (h.H12 * h.H21)));
        int shrink = FrameCodec.ShrinkFor((int)(Leeway * pixelsPerCanvasPixel), wanted: 1);
        rasterToCanvas = Homography.Scaling(shrink, shrink).Then(h);
        return FrameCodec.Decode(file, shrink);
    }

    public static CanvasFrame OnCanvas(ReadOnlyMemory<byte> file, Homography sourceToCanvas, int width, int height)
    {
        using Raster source = Decode(file, sourceToCanvas, out Homography toCanvas);
        return CanvasFrame.Register(source, toCanvas, width, height, Cores.One);
    }
}
