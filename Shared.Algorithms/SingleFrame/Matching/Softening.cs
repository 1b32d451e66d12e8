using System.Numerics.Tensors;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>A Gaussian blur of so many pixels or, below zero, as much of its undoing as noise allows.</summary>
internal static class Softening
{
    /// <summary>Acts on the encoded channels, in which <see cref="RelativeBlur"/> is measured.</summary>
    public static LinearImage Of(LinearImage image, float sigma) => sigma == 0 ? image : LinearImage.From(c =>
    {
        Plane encoded = image[c].Map(Srgb.Encode);
        Apply(encoded, sigma);
        return encoded.Map(value => Srgb.Decode(Math.Clamp(value, 0, 1)));
    });

    /// <summary>Pixels farther away than this have no effect.</summary>
    public static int Reach(float sigma) => (sigma < 0 ? 3 : 1) * (int)MathF.Ceiling(3 * MathF.Abs(sigma));

    /// <summary>
    /// In place. Where the blur leaves a share H of a frequency, sharpening multiplies it by 1 + (1 - H) + 2 (1 - H)^2 H^(1/4):
    /// Van Cittert's series for 1 / H, its tail gathered in one term that fades where only noise is left.
    /// That is within 4% of 1 / H down to H = 0.5, and never above 3.
    /// </summary>
    public static void Apply(Plane plane, float sigma)
    {
        if (sigma >= 0)
        {
            Blur.Gaussian(plane, plane, sigma);
            return;
        }

        using var workspace = new Workspace();
        Plane first = workspace.PlaneLike(plane), second = workspace.PlaneLike(plane);
        Blur.Gaussian(plane, first, -sigma);
        TensorPrimitives.Subtract(plane.Pixels, first.Pixels, first.Pixels);
        Blur.Gaussian(first, second, -sigma);
        TensorPrimitives.Subtract(first.Pixels, second.Pixels, second.Pixels);
        Blur.Gaussian(second, second, -sigma / 2);
        TensorPrimitives.Add(plane.Pixels, first.Pixels, plane.Pixels);
        TensorPrimitives.MultiplyAdd(second.Pixels, 2, plane.Pixels, plane.Pixels);
    }
}
