using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Registration;

/// <summary>Registers one picture to another, whatever their exposure and colour filter.</summary>
internal static class PairRegistration
{
    /// <summary>
    /// The map from the moving picture's pixels to the fixed one's, or none if they do not fit within the reach of
    /// <see cref="CoarseSearch.Far"/>. Both are linear luminance in any scale, and may differ in size.
    /// </summary>
    public static Homography? Align(Plane movingLuminance, Plane fixedLuminance)
    {
        ReducedFrame moving = Reduce(movingLuminance);
        Reference reference = MedianReference.Build([Reduce(fixedLuminance)], Cores.One).Reference;
        using var registration = new PatchRegistration(moving);
        Alignment alignment = registration.Align(reference);
        return alignment.Quality.Fits ? reference.PoseOf(moving.SourceToReduced, alignment) : null;
    }

    /// <summary>Exposes the picture as a camera would, so that 8 bits hold its texture.</summary>
    public static ReducedFrame Reduce(Plane luminance)
    {
        const float MidGrey = 0.18f;
        float mean = System.Numerics.Tensors.TensorPrimitives.Sum(luminance.Pixels) / luminance.Area;
        return ReducedFrame.From(luminance.Map(value => value * MidGrey / Math.Max(mean, 1e-9f)));
    }
}
