using System.Numerics.Tensors;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>A target that shows the same scene as a source, laid over it corner on corner.</summary>
/// <param name="Target">The target itself if it is in register, and otherwise a copy warped onto the source's pixels.</param>
/// <param name="Mask">In the source's size: 1 where both masks choose the scene.</param>
/// <param name="Correlation">See <see cref="ImagePair.Correlation"/>.</param>
internal sealed record CommonGround(LinearImage Target, Plane Mask, float Correlation)
{
    /// <summary>The correlation of detail from which two pictures show one scene.</summary>
    private const float SameScene = 0.7f;

    /// <summary>The correlation from which they are in register.</summary>
    private const float InRegister = 0.98f;

    /// <summary>A warp that gains less correlation than this has only resampled the picture.</summary>
    private const float LeastGain = 0.01f;

    /// <summary>Pixels along a side, below which there is too little to register by.</summary>
    private const int SmallestSide = 96;

    /// <summary>Null for two scenes, or if the masks mostly choose different places, which are then meant to be compared.</summary>
    public static CommonGround? Find(LinearImage source, Plane sourceMask, LinearImage target, Plane targetMask)
    {
        CommonGround? best = RelativeBlur.HaveOneShape(source.Red, target.Red)
            ? Of(source, sourceMask, target, Resample.Resize(targetMask, source.Width, source.Height))
            : null;
        float unwarped = best?.Correlation ?? 0;
        if (unwarped < InRegister && Warped(source, sourceMask, target, targetMask) is { } warped && warped.Correlation > unwarped + LeastGain)
        {
            best = warped;
        }

        return best?.Correlation >= SameScene ? best : null;
    }

    private static CommonGround? Warped(LinearImage source, Plane sourceMask, LinearImage target, Plane targetMask)
    {
        // A warp does not average, so a much larger target is reduced first.
        target = target.Within(2 * source.Red.Area);
        static Plane Luminance(LinearImage image) => Plane.From(image.Width, image.Height, (x, y) => image.At((y * image.Width) + x).Luminance());
        if (new[] { source.Width, source.Height, target.Width, target.Height }.Min() < SmallestSide
            || PairRegistration.Align(Luminance(source), Luminance(target)) is not { } sourceToTarget)
        {
            return null;
        }

        var warped = new LinearImage(source.Width, source.Height);
        Warp.Bicubic([target.Red, target.Green, target.Blue], [warped.Red, warped.Green, warped.Blue], sourceToTarget);
        Homography sourceToMask = sourceToTarget.Then(
            Homography.Scaling((double)targetMask.Width / target.Width, (double)targetMask.Height / target.Height));
        return Of(source, sourceMask, warped, Plane.From(source.Width, source.Height, (x, y) =>
        {
            (double u, double v) = sourceToMask.Apply(x, y);
            return u >= 0 && v >= 0 && u <= targetMask.Width - 1 && v <= targetMask.Height - 1 ? targetMask[(int)(u + 0.5), (int)(v + 0.5)] : 0;
        }));
    }

    /// <param name="targetMask">In the source's size.</param>
    private static CommonGround? Of(LinearImage source, Plane sourceMask, LinearImage target, Plane targetMask)
    {
        var both = Plane.From(source.Width, source.Height, (x, y) => targetMask[x, y] > 0.5f ? sourceMask[x, y] : 0);
        static float Area(Plane mask) => TensorPrimitives.Sum<float>(mask.Pixels);
        return 2 * Area(both) > MathF.Min(Area(sourceMask), Area(targetMask))
            ? new(target, both, new ImagePair(source, target, both).Correlation)
            : null;
    }
}
