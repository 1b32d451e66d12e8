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

    public static ReducedFrame Get(FrameRef frame, ITaskContext context) => Keep(frame, context, () => context.Read(frame, file =>
    {
        FrameHeader header = FrameCodec.Inspect(file);
        using Raster colour = Decode(file, header);
        return ReducedFrame.From(colour, header.Width, header.Height);
    }));

    public static ReducedFrame Keep(FrameRef frame, ITaskContext context, Func<ReducedFrame> make) =>
        context.Cached($"reduced {frame.Filtered} {frame.Version} {frame.Source}", make, reduced => reduced.Codes.Length);
}
