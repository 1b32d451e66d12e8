using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>What lies before the lens at one moment, on the world's grid.</summary>
internal sealed class SceneLayers(Func<Plane> newPlane)
{
    public LinearImage Reflectance { get; } = LinearImage.From(_ => newPlane());

    /// <summary>The share of the sun that is hidden.</summary>
    public Plane Shadow { get; } = newPlane();

    /// <summary>Unshadowed sunlight, relative to that on level ground.</summary>
    public Plane Slant { get; } = newPlane();

    /// <summary>1 on people and vehicles.</summary>
    public Plane Objects { get; } = newPlane();

    [MethodImpl(Lanes.Inline)]
    public void Set(int sample, Vector3 reflectance, float shadow, float slant, bool isObject)
    {
        (Reflectance.Red.Data[sample], Reflectance.Green.Data[sample], Reflectance.Blue.Data[sample]) =
            (reflectance.X, reflectance.Y, reflectance.Z);
        (Shadow.Data[sample], Slant.Data[sample], Objects.Data[sample]) = (shadow, slant, isObject ? 1 : 0);
    }
}
