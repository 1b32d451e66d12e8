using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>The red, green and blue of a vector of pixels, or the gains on those.</summary>
internal readonly record struct Channels(Vector<float> Red, Vector<float> Green, Vector<float> Blue)
{
    public Vector<float> Largest
    {
        [MethodImpl(Inline)]
        get => Max(Max(Red, Green), Blue);
    }

    /// <summary>The factors on codes plus <see cref="PowerCode.Offset"/> that add these logs, which are on the axes of <see cref="Opponent"/>.</summary>
    [MethodImpl(Inline)]
    public static Channels Of(Vector<float> brightness, Vector<float> warmth, Vector<float> tint)
    {
        Vector<float> magenta = MulAdd(tint, All(-0.5f), brightness);
        return new(PowerCode.Gain(MulAdd(warmth, All(0.5f), magenta)), PowerCode.Gain(magenta + tint), PowerCode.Gain(MulAdd(warmth, All(-0.5f), magenta)));
    }
}
