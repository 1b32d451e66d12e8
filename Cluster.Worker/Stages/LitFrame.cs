using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>A frame on the canvas with its illumination, found by the best method that its data allow.</summary>
/// <param name="Detection">That method, as <see cref="FrameLights.Detection"/> names it.</param>
internal sealed record LitFrame(CanvasFrame Frame, Illumination Light, string Detection) : IDisposable
{
    public static LitFrame Of(RelightItem item, RelightWork work, Backdrop backdrop, ITaskContext context, Workspace workspace)
    {
        using Raster source = PosedDecoding.Decode(item.Frame, item.Pose, context, out Homography sourceToCanvas);
        var frame = CanvasFrame.Register(source, sourceToCanvas, work.Canvas.Width, work.Canvas.Height, context.Cores);
        Illumination? byReflectance = work.Method == ReflectanceMethod.SingleFrame ? null : LightDetection.Of(frame, backdrop, workspace);
        if ((item.Filtered, work.ChromagenicModel) is ({ } twin, { } model)
            && new ChromagenicRelight(model, backdrop, context)
                .Detect(source, sourceToCanvas, frame, twin, byReflectance, workspace) is { } byPair)
        {
            return new(frame, byPair, "chromagenic");
        }

        return byReflectance is null
            ? new(frame, KnownShadows.FromSingleFrame(frame, backdrop, work.InvariantAngle, context.Cores, workspace), "single-frame")
            : new(frame, byReflectance, "reflectance");
    }

    public void Dispose() => Frame.Dispose();
}
