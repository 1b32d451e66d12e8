using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Clipped pixels, whose colour is the sensor's limit and not the light's.</summary>
internal static class Highlights
{
    /// <summary>Linear light from which a channel counts as clipped: code 249, since compression rings below 255.</summary>
    public const float Clipped = 0.95f;

    /// <summary>Linear light from which a channel is eased towards the treatment of a clipped one, so that no contour shows.</summary>
    private const float NearlyClipped = 0.8f;

    /// <summary>More pixels than this do not improve a statistic of colour.</summary>
    private const int LargestSample = 1 << 19;

    /// <summary>Evenly spread pixels that are neither clipped nor black; any pixels, if fewer than one in a hundred are such.</summary>
    public static int[] UnclippedSample(LinearImage image)
    {
        int area = image.Red.Area, count = Math.Min(area, LargestSample);
        int[] all = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * area / count))];
        int[] usable = Array.FindAll(all, pixel => image.At(pixel).Largest() is > 0 and < Clipped);
        return 100 * usable.Length >= count ? usable : all;
    }

    /// <summary>
    /// A clipped channel was truly at least as bright as it reads, so it is raised to the brightest corrected
    /// channel. Without this, a white sky turns pink or cyan.
    /// </summary>
    /// <param name="original">In linear light.</param>
    /// <param name="corrected">Linear or encoded; the result is the same kind.</param>
    [MethodImpl(Lanes.Inline)]
    public static Vector3 KeepNeutral(Vector3 original, Vector3 corrected)
    {
        Vector3 share = Vector3.ClampNative((original - new Vector3(NearlyClipped)) / (1 - NearlyClipped), Vector3.Zero, Vector3.One);
        return share == Vector3.Zero ? corrected : Vector3.Lerp(corrected, new Vector3(MathF.Min(corrected.Largest(), 1)), share * share);
    }
}
