using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Applies a gain so that white stays white. With the largest channel m before and x after it, both as shares of white, what a lifted
/// pixel has beyond the knee k is compressed from d to d / (1 + a·d), where a = (x − m) / ((1 − k)(x − k·m)) takes white to white. All
/// channels are scaled alike, which keeps the hue. A blown pixel is neither darkened nor tinted.
/// </summary>
internal static class Shoulder
{
    private const float White = PowerCode.White;

    /// <summary>Codes of the smallest channel, between which a pixel comes to be blown.</summary>
    private const float Pale = 200, Blown = 250;

    /// <summary>Of white: code 188.</summary>
    private const float Knee = 0.75f;

    /// <param name="restored">1 where a blown pixel may be darkened.</param>
    [MethodImpl(Inline)]
    public static Channels Apply(Channels pixels, Channels gains, Vector<float> restored)
    {
        Vector<float> white = Ramp(Min(Min(pixels.Red, pixels.Green), pixels.Blue), Pale + PowerCode.Offset, Blown + PowerCode.Offset);
        Vector<float> neutral = Max(gains.Largest, All(1));
        white *= white * (All(1) - restored);
        var lifted = new Channels(pixels.Red * Mix(gains.Red, neutral, white), pixels.Green * Mix(gains.Green, neutral, white), pixels.Blue * Mix(gains.Blue, neutral, white));
        Vector<float> before = pixels.Largest, after = lifted.Largest, beyond = Max(after - All(Knee * White), default);
        Vector<float> rise = Max(after - before, default) * beyond * (1 / ((1 - Knee) * White));
        Vector<float> scale = All(1) - (rise * beyond / Max((MulAdd(before, All(-Knee), after) + rise) * after, All(1e-3f)));
        return new(lifted.Red * scale, lifted.Green * scale, lifted.Blue * scale);
    }
}
