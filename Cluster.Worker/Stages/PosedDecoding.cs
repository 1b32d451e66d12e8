using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary><see cref="AlignedDecoding"/> for a task's frame.</summary>
internal static class PosedDecoding
{
    public static Raster Decode(FrameRef frame, Pose pose, ITaskContext context, out Homography rasterToCanvas) =>
        AlignedDecoding.Decode(context.Read(frame), Homography.FromRows(pose.SourceToCanvas.AsSpan()), out rasterToCanvas);
}
