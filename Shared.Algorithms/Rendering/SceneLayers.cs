using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms;

/// <summary>What lies before the lens at one moment, on the world's grid.</summary>
internal sealed class SceneLayers(int width, int height)
{
    public LinearImage Reflectance { get; } = new(width, height);

    /// <summary>The share of the sun that is hidden.</summary>
    public Plane Shadow { get; } = new(width, height);

    /// <summary>Unshadowed sunlight, relative to that on level ground.</summary>
    public Plane Slant { get; } = new(width, height);

    /// <summary>1 on people and vehicles.</summary>
    public Plane Objects { get; } = new(width, height);

    [MethodImpl(Lanes.Inline)]
    public void Set(int sample, Vector3 reflectance, float shadow, float slant)
    {
        (Reflectance.Red.Data[sample], Reflectance.Green.Data[sample], Reflectance.Blue.Data[sample]) = (reflectance.X, reflectance.Y, reflectance.Z);
        (Shadow.Data[sample], Slant.Data[sample]) = (shadow, slant);
    }
}
