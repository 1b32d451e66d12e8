using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary><see cref="AlignedDecoding"/> for a task's frame.</summary>
internal static class PosedDecoding
{
    public static Raster Decode(FrameRef frame, Pose pose, ITaskContext context, out Homography rasterToCanvas)
    {
        Homography sourceToCanvas = Homography.FromRows(pose.SourceToCanvas.AsSpan());
        (Raster raster, rasterToCanvas) = context.Read(frame, file => (AlignedDecoding.Decode(file, sourceToCanvas, out Homography toCanvas), toCanvas));
        return raster;
    }
}
