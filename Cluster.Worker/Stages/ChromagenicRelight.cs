using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Relighting;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;
using Evenlight.Messages;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Worker;

/// <summary>Finds a frame's shadows from its twin through the chromagenic filter.</summary>
internal sealed class ChromagenicRelight(FileRef modelFile, Backdrop backdrop, SceneMask? hidden, ITaskContext context)
{
    /// <summary>Null if the twin is unreadable, grey or of another view.</summary>
    public PairShadows? Detect(Raster source, Homography sourceToCanvas, FrameRef twin)
    {
        LinearImage plain = source.ToLinear().Within(backdrop.Grid.Width * backdrop.Grid.Height);
        if (Lights(plain, twin, new(source.Width, source.Height, sourceToCanvas)) is not { } lights)
        {
            return null;
        }

        (_, Plane matte, Vector3 gain) = lights.Lights.Count > 1
            ? LightRemoval.Of(plain, lights, 1, context.Cores)
            : new(plain, lights.Labels, Vector3.One);
        Grid grid = backdrop.Grid;
        var shadow = new Plane(grid.Width, grid.Height);
        Warp.Bicubic(matte, shadow, Homography.Scaling(grid.Step, grid.Step)
            .Then(sourceToCanvas.Inverse())
            .Then(Homography.Scaling((double)plain.Width / source.Width, (double)plain.Height / source.Height)));
        return new(shadow, Vector3.One / gain, HasTwoLights: lights.Lights.Count > 1);
    }

    private LightMap? Lights(LinearImage plain, FrameRef twin, Footprint footprint)
    {
        ChromagenicModel model = context.Cached(
            $"chromagenic {modelFile}",
            () => ChromagenicModel.Parse(context.Read(modelFile), modelFile.Path),
            read => 2048L * (read.Lights.Length + read.Blends.Length));
        try
        {
            ReadOnlyMemory<byte> file = context.Read(twin);
            FrameHeader size = FrameCodec.Inspect(file);
            Homography toCanvas = Homography.Scaling((double)footprint.SourceWidth / size.Width, (double)footprint.SourceHeight / size.Height).Then(footprint.SourceToCanvas);
            using Raster filtered = AlignedDecoding.Shrunk(file, 1, toCanvas, hidden);
            return FilteredTwin.Register(plain, filtered.ToLinear().Resized(plain.Width, plain.Height)) is { } registered
                ? ChromagenicDetection.Detect(plain, registered, model)
                : null;
        }
        catch (InputException)
        {
            // A bad twin must not cost a good frame.
            return null;
        }
    }
}
