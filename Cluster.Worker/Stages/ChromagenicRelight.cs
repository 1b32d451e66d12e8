using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Worker;

/// <summary>Finds a frame's shadows from its twin through the chromagenic filter.</summary>
internal sealed class ChromagenicRelight(FileRef modelFile, Backdrop backdrop, ITaskContext context)
{
    /// <summary>
    /// Null if the twin is unreadable, grey or of another view, or if noise may have hidden the filter's effect:
    /// the pair misses shadows that the reflectance shows, or shows one light with no reflectance to confirm it.
    /// </summary>
    /// <param name="byReflectance">Null for a view too short to have a reflectance of its own; the pair then decides alone.</param>
    public Illumination? Detect(
        Raster source, Homography sourceToCanvas, CanvasFrame frame, FrameRef twin, Illumination? byReflectance, Workspace workspace)
    {
        LinearImage plain = source.ToLinear().Within(backdrop.Grid.Width * backdrop.Grid.Height);
        if (Lights(plain, twin) is not { } lights)
        {
            return null;
        }

        (_, Plane matte, Vector3 gain) = lights.Lights.Count > 1
            ? LightRemoval.Of(plain, lights, 1, context.Cores)
            : new(plain, lights.Labels, Vector3.One);
        Grid grid = backdrop.Grid;
        Plane shadow = grid.Plane(workspace);
        Warp.Bicubic(matte, shadow, Homography.Scaling(grid.Step, grid.Step)
            .Then(sourceToCanvas.Inverse())
            .Then(Homography.Scaling((double)plain.Width / source.Width, (double)plain.Height / source.Height)));
        if (byReflectance is null)
        {
            return lights.Lights.Count > 1 ? KnownShadows.Of(frame, backdrop, shadow, Vector3.One / gain, workspace) : null;
        }

        return FixedShadows.Agree(shadow, byReflectance.Shadows.Hidden) ? FixedShadows.AddTo(byReflectance, backdrop, shadow, Vector3.One / gain) : null;
    }

    private LightMap? Lights(LinearImage plain, FrameRef twin)
    {
        ChromagenicModel model = context.Cached(
            $"chromagenic {modelFile}",
            () => ChromagenicModel.Parse(context.Read(modelFile), modelFile.Path),
            read => 2048L * (read.Lights.Length + read.Blends.Length));
        try
        {
            using Raster filtered = FrameCodec.Decode(context.Read(twin));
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
