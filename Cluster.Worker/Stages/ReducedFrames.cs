using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Keeps the survey's small pictures in the worker's cache, so that registration seldom decodes a frame again.</summary>
internal static class ReducedFrames
{
    public static Raster Decode(ReadOnlyMemory<byte> file, FrameHeader header) =>
        FrameCodec.Decode(file, ReducedFrame.ShrinkFor(header.Width, header.Height));

    public static ReducedFrame Get(FrameRef frame, ITaskContext context) => Keep(frame, context, () => Reduce(frame, Homography.Identity, null, context));

    /// <summary>With the hidden area covered. That depends on its pose, so it is not kept.</summary>
    public static ReducedFrame Covered(PosedFrame posed, SceneMask hidden, ITaskContext context) => Reduce(posed.Frame, posed.Pose.Map(), hidden, context);

    public static ReducedFrame Keep(FrameRef frame, ITaskContext context, Func<ReducedFrame> make) =>
        context.Cached($"reduced {frame.Filtered} {frame.Version} {frame.Source}", make, reduced => reduced.Codes.Length);

    private static ReducedFrame Reduce(FrameRef frame, Homography toCanvas, SceneMask? hidden, ITaskContext context) => context.Read(frame, file =>
    {
        FrameHeader header = FrameCodec.Inspect(file);
        using Raster colour = AlignedDecoding.Shrunk(file, ReducedFrame.ShrinkFor(header.Width, header.Height), toCanvas, hidden);
        return ReducedFrame.From(colour, header.Width, header.Height);
    });
}
