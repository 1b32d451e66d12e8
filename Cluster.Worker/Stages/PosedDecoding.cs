using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Decodes a frame whose pose is known, for warping onto its canvas.</summary>
internal static class PosedDecoding
{
    /// <summary>A source much finer than the canvas is decoded smaller, since the warp does not low-pass.</summary>
    public static Raster Decode(FrameRef frame, Pose pose, ITaskContext context, out Homography rasterToCanvas)
    {
        // A source of twice the size, less a slight zoom, still halves.
        const double Leeway = 1.1;
        context.Cancellation.ThrowIfCancellationRequested();
        Homography h = Homography.FromRows(pose.SourceToCanvas.AsSpan());
        double pixelsPerCanvasPixel = 1 / Math.Sqrt(Math.Abs((h.H11 * h.H22) - (h.H12 * h.H21)));
        int shrink = FrameCodec.ShrinkFor((int)(Leeway * pixelsPerCanvasPixel), wanted: 1);
        rasterToCanvas = Homography.Scaling(shrink, shrink).Then(h);
        return FrameCodec.Decode(context.Read(frame), shrink);
    }
}
