using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>Brings a layer of a scene onto a frame's pixels.</summary>
/// <param name="Sigma">The blur, in the layer's samples.</param>
internal sealed record Lens(int Width, int Height, Homography FrameToLayer, float Sigma)
{
    public Plane Project(Plane layer)
    {
        using var workspace = new Workspace();
        Plane blurred = layer;
        if (Sigma > 0)
        {
            blurred = workspace.PlaneLike(layer);
            Blur.Gaussian(layer, blurred, Sigma);
        }

        var frame = new Plane(Width, Height);
        Warp.Bicubic(blurred, frame, FrameToLayer);

        // Bicubic interpolation undershoots at edges, but there is no negative light.
        System.Numerics.Tensors.TensorPrimitives.Max(frame.Pixels, 0, frame.Pixels);
        return frame;
    }
}
