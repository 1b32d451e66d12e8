using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Brings a frame whose pose is known from its file onto the canvas.</summary>
internal static class FrameRegistration
{
    public static CanvasFrame Load(FrameRef frame, Pose pose, Canvas canvas, ITaskContext context)
    {
        using Raster source = Decode(frame, pose, context, out Homography rasterToCanvas);
        return CanvasFrame.Register(source, rasterToCanvas, canvas.Width, canvas.Height, context.Cores);
    }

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
