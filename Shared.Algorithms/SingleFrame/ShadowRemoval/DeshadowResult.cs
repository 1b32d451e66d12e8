using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms;

/// <summary>What <see cref="Deshadow"/> made of a picture.</summary>
public sealed class DeshadowResult
{
    private readonly Plane smallDepth;

    internal DeshadowResult(LinearImage clean, Plane mask, Vector3 gain, Plane smallDepth) =>
        (Clean, Mask, Gain, this.smallDepth) = (clean, mask, gain, smallDepth);

    /// <summary>The picture without its shadows. Pixels away from any shadow keep their values exactly.</summary>
    public LinearImage Clean { get; }

    /// <summary>From 0 in the light, through the penumbra, to 1 in shadow.</summary>
    public Plane Mask { get; }

    /// <summary>Linear RGB in the light over that in the main shadow; all 1 if no shadow was found.</summary>
    public Vector3 Gain { get; }

    /// <summary>The share of the light that each pixel lacked, from 0 to 1, which tells shadows of different strength apart.</summary>
    public Plane Depth() => Resample.Resize(smallDepth, Mask.Width, Mask.Height);
}
