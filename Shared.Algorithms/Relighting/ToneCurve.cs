using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// A rising curve from codes to codes: one gain on light over most of its range, bent so that black stays black, highlights
/// do not burn out and a white sky stays white. Having no place in it, it can make neither halos nor blocks.
/// </summary>
internal sealed class ToneCurve
{
    /// <summary>The slopes between which highlights are held: flatter would wash them out, and steeper would show the codec's blocks.</summary>
    private const float Flattest = 0.45f, Steepest = 1.5f;

    /// <summary>Clouds are what one sees of a sky, so their contrast may grow only this much.</summary>
    private const float SteepestInSky = 1.2f;

    /// <summary>In bright fog the whole picture lies near white, and any more contrast turns a channel that has clipped into a cast.</summary>
    private const float SteepestInWhiteOut = 1.05f;

    /// <summary>Codes of a sky's darker parts, between which such fog sets in.</summary>
    private const float PaleSky = 190, WhiteSky = 220;

    /// <summary>Where the other limits contradict each other, the curve still rises by this much.</summary>
    private const float LeastSlope = 0.1f;

    /// <summary>A smaller change of slope is rounding, and not worth its time in every pixel.</summary>
    private const float Straight = 1e-4f;

    /// <summary>Of the gain: the slopes between which the darkest codes are held.</summary>
    private const float FlattestToe = 0.5f, SteepestToe = 1.5f;

    /// <summary>The curve is straight between these codes.</summary>
    private static readonly float[] Knots = [0, 12, 32, 64, 100, 140, 180, 220, 255];

    /// <summary>The codes at which the slope changes, from 0 on, and by how much.</summary>
    private readonly List<(float Code, float Rise)> bends = [];

    private ToneCurve(Func<float, float> valueAt)
    {
        (float value, float slope) = (0, 0);
        for (int knot = 0; knot < Knots.Length - 1; knot++)
        {
            float code = Knots[knot + 1], run = code - Knots[knot];
            float next = MathF.Max(MathF.Min(valueAt(code), 255 - (LeastSlope * (255 - code))), value + (LeastSlope * run));
            float rise = ((next - value) / run) - slope;
            if (MathF.Abs(rise) > Straight)
            {
                bends.Add((Knots[knot], rise));
                slope += rise;
            }

            value += slope * run;
        }
    }

    /// <summary>For a picture without sky, whose white may darken like the rest.</summary>
    /// <param name="excess">The log light that it has too much.</param>
    public static ToneCurve For(float excess) => new(code => Toed(code, excess, MathF.Min(Gained(code, excess), 255 - (Flattest * (255 - code)))));

    /// <summary>
    /// For red, green and blue under a sky. They share one bend, after their own gains for colour: bends of their own would turn
    /// sand green.
    /// </summary>
    /// <param name="colour">The log light that each channel has too much, beside the brightness.</param>
    /// <param name="ground">The code of its brighter parts, and the log brightness that it has too much.</param>
    /// <param name="sky">The same for the darker parts of the sky.</param>
    /// <param name="skyShare">How far the curves are to follow the sky, from 0 to 1. They can only where that is brighter than the ground.</param>
    public static ToneCurve[] UnderSky(Vector3 colour, (float Code, float Excess) ground, (float Code, float Excess) sky, float skyShare)
    {
        float steepest = float.Lerp(Steepest, SteepestInWhiteOut, (1 - skyShare) * Math.Clamp((sky.Code - PaleSky) / (WhiteSky - PaleSky), 0, 1));
        float KeepingWhite(float code, float excess) => Toed(code, excess, Towards(Gained(code, excess), code, (255, 255), steepest));
        float ForGround(float code) => KeepingWhite(code, ground.Excess);

        float skyCode = MathF.Min(sky.Code, Knots[^1] - 5), wanted = Gained(skyCode, sky.Excess);
        float reachable = skyCode > ground.Code ? Towards(wanted, skyCode, (ground.Code, ForGround(ground.Code)), Steepest) : wanted;
        float skyValue = Towards(reachable, skyCode, (255, 255), SteepestInSky);
        float ForSky(float code) => code < skyCode
            ? Math.Max(Towards(ForGround(code), code, (skyCode, skyValue), Steepest), FlattestToe * ForGround(code))
            : float.Lerp(skyValue, 255, (code - skyCode) / (255 - skyCode));

        float Bent(float code) => float.Lerp(ForGround(code), ForSky(code), skyShare);
        return [.. Enumerable.Range(0, 3).Select(c => new ToneCurve(code => Bent(KeepingWhite(code, colour[c]))))];
    }

    /// <summary>Changes codes in place.</summary>
    [MethodImpl(Kernel)]
    public void Apply(float[] codes, int count)
    {
        for (int i = 0; i < count; i += FourVectors.Count)
        {
            Apply(new FourVectors(codes.At(i), codes.At(i + Count), codes.At(i + (2 * Count)), codes.At(i + (3 * Count)))).Put(codes, i);
        }
    }

    [MethodImpl(Inline)]
    public FourVectors Apply(FourVectors codes)
    {
        ReadOnlySpan<(float Code, float Rise)> all = CollectionsMarshal.AsSpan(bends);
        (Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d) = (codes.A, codes.B, codes.C, codes.D);
        Vector<float> slope = All(all[0].Rise), first = a * slope, second = b * slope, third = c * slope, fourth = d * slope;
        foreach ((float code, float rise) in all[1..])
        {
            Vector<float> at = All(code), by = All(rise);
            first = MulAdd(Max(a - at, default), by, first);
            second = MulAdd(Max(b - at, default), by, second);
            third = MulAdd(Max(c - at, default), by, third);
            fourth = MulAdd(Max(d - at, default), by, fourth);
        }

        return new(first, second, third, fourth);
    }

    private static float Gained(float code, float excess) => (MathF.Exp(-excess / PowerCode.Gamma) * (code + PowerCode.Offset)) - PowerCode.Offset;

    private static float Toed(float code, float excess, float value)
    {
        float gain = MathF.Exp(-excess / PowerCode.Gamma);
        return Math.Clamp(value, MathF.Min(FlattestToe * gain, 1) * code, MathF.Max(SteepestToe * gain, 1) * code);
    }

    /// <summary>The nearest value from which the curve can reach a point without growing too flat or too steep.</summary>
    private static float Towards(float value, float code, (float Code, float Value) point, float steepest)
    {
        float flat = point.Value + (Flattest * (code - point.Code)), steep = point.Value + (steepest * (code - point.Code));
        return Math.Clamp(value, MathF.Min(flat, steep), MathF.Max(flat, steep));
    }
}
