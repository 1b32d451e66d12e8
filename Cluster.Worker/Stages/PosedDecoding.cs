using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>A task's poses and masks, as <see cref="AlignedDecoding"/> takes them.</summary>
internal static class PosedDecoding
{
    public static Homography Map(this Pose pose) => Homography.FromRows(pose.SourceToCanvas.AsSpan());

    public static SceneMask? Load(this ViewMask? mask, ITaskContext context) => mask is null ? null : context.Cached(
        $"mask {mask.File} {string.Join(' ', mask.Poses.Select(Map))}", () => MaskFile.OnScene(context.Read(mask.File).ToArray(), mask.Poses.Select(Map)), loaded => loaded.Bytes);
}
