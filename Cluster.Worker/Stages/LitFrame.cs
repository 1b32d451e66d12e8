using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>A frame on the canvas with its illumination, found by the best method that its data allow.</summary>
/// <param name="Detection">That method, as <see cref="FrameLights.Detection"/> names it.</param>
internal sealed record LitFrame(CanvasFrame Frame, Print Print, Illumination Light, string Detection) : IDisposable
{
    /// <summary>
    /// Of the canvas's width: a camera's sway. To hold print still through a larger move is to hide a strip of the scene and fill
    /// another from the reflectance, which a job that keeps its shadows promises not to do.
    /// </summary>
    private const double Sway = 0.004;

    public static LitFrame Of(RelightItem item, RelightWork work, Backdrop backdrop, ITaskContext context, Workspace workspace)
    {
        using Raster source = PosedDecoding.Decode(item.Frame, item.Pose, context, out Homography sourceToCanvas);
        var frame = CanvasFrame.Register(source, sourceToCanvas, work.Canvas.Width, work.Canvas.Height, context.Cores);
        (Illumination light, string detection) = Detect();
        return work.KeepsShadows
            ? new(frame, new(source, frame, backdrop.Overlay, Sway * frame.Width), light.KeepingShadows(backdrop, workspace), detection)
            : new(frame, new(source, frame, backdrop.Overlay), light, detection);

        (Illumination, string) Detect()
        {
            Illumination? byReflectance = work.Method == ReflectanceMethod.SingleFrame ? null : LightDetection.Of(frame, backdrop, workspace);
            if ((item.Filtered, work.ChromagenicModel) is ({ } twin, { } model)
                && new ChromagenicRelight(model, backdrop, context)
                    .Detect(source, sourceToCanvas, frame, twin, byReflectance, workspace) is { } byPair)
            {
                return (byPair, "chromagenic");
            }

            return byReflectance is null
                ? (KnownShadows.FromSingleFrame(frame, backdrop, context.Cores, workspace), "single-frame")
                : (byReflectance, "reflectance");
        }
    }

    public void Dispose()
    {
        Frame.Dispose();
        Print.Dispose();
    }
}
