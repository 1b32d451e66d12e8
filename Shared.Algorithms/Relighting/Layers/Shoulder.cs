using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Applies a gain so that white stays white. With the largest channel m before and x after it, both as shares of white, what a lifted
/// pixel has beyond the knee k is compressed from d to d / (1 + a·d), where a = (x − m) / ((1 − k)(x − k·m)) takes white to white. The
/// other channels are compressed less, so that a bright colour pales as it does in a camera. A blown pixel is neither darkened nor tinted.
/// </summary>
internal static class Shoulder
{
    private const float White = PowerCode.White;

    /// <summary>Codes of the smallest channel, between which a pixel comes to be blown.</summary>
    private const float Pale = 200, Blown = 250;

    /// <summary>The pixel value from which a channel comes to be clipped, and the share of a change of colour that such a pixel is spared.</summary>
    private const float NearlyClipped = 240, KeptHue = 0.6f;

    /// <summary>The share of the largest channel's compression that the others get.</summary>
    private const float Following = 0.4f;

    /// <summary>Of white: pixel value 207.</summary>
    private const float Knee = 0.82f;

    [MethodImpl(Inline)]
    public static Channels Apply(Channels pixels, Channels gains)
    {
        var plain = new Channels(pixels.Red * gains.Red, pixels.Green * gains.Green, pixels.Blue * gains.Blue);
        return Vector.LessThanAll(Max(pixels.Largest, plain.Largest), All(Pale + PowerCode.Offset)) ? plain : NearWhite(pixels, gains);
    }

    [MethodImpl(Inline)]
    private static Channels NearWhite(Channels pixels, Channels gains)
    {
        Vector<float> white = Ramp(Min(Min(pixels.Red, pixels.Green), pixels.Blue), Pale + PowerCode.Offset, Blown + PowerCode.Offset);

        // A clipped channel was brighter than it shows, so a wall in the evening sun would turn olive if it were cooled in full.
        Vector<float> clipped = Ramp(pixels.Largest, NearlyClipped + PowerCode.Offset, White) * KeptHue;
        gains = new(Mix(gains.Red, gains.Green, clipped), gains.Green, Mix(gains.Blue, gains.Green, clipped));
        Vector<float> neutral = Max(gains.Largest, All(1));
        white *= white;
        var lifted = new Channels(pixels.Red * Mix(gains.Red, neutral, white), pixels.Green * Mix(gains.Green, neutral, white), pixels.Blue * Mix(gains.Blue, neutral, white));
        Vector<float> before = pixels.Largest, after = lifted.Largest, beyond = Max(after - All(Knee * White), default);
        Vector<float> rise = Max(after - before, default) * beyond * (1 / ((1 - Knee) * White));
        Vector<float> scale = All(1) - (rise * beyond / Max((MulAdd(before, All(-Knee), after) + rise) * after, All(1e-3f)));
        Vector<float> top = after * scale, others = Mix(All(1), scale, All(Following));
        return new(Min(lifted.Red * others, top), Min(lifted.Green * others, top), Min(lifted.Blue * others, top));
    }
}
