using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// Above code 10, sRGB is exactly a power law of the code plus <see cref="Offset"/>. So a gain on linear light is a
/// gain on that sum, and a whole frame is relit with no logarithm or power per pixel. Carried on below code 10,
/// the law puts black at 0.0008 of white, which is the floor that a logarithm needs anyway.
/// </summary>
internal static class PowerCode
{
    public const float Offset = 0.055f * 255;
    public const float Gamma = 2.4f;
    public const float White = 255 + Offset;

    /// <summary>From an 8-bit sRGB code, whole or not, to the logarithm of linear light.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> ToLog(Vector<float> code) => Log(MulAdd(code, All(1 / White), All(Offset / White))) * Gamma;

    [MethodImpl(Inline)]
    public static Vector<float> FromLog(Vector<float> log) => MulAdd(Gain(log), All(White), All(-Offset));

    /// <summary>In place.</summary>
    [MethodImpl(Kernel)]
    public static void ToLog(Plane codes)
    {
        for (int i = 0; i < codes.Area; i += Count)
        {
            codes.Put(i, ToLog(codes.At(i)));
        }
    }

    /// <summary>In place.</summary>
    [MethodImpl(Kernel)]
    public static void FromLog(Plane logs)
    {
        for (int i = 0; i < logs.Area; i += Count)
        {
            logs.Put(i, FromLog(logs.At(i)));
        }
    }

    /// <summary>The factor on code plus offset that adds <paramref name="log"/> to the logarithm of linear light.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Gain(Vector<float> log) => Exp(log * (1 / Gamma));

    /// <summary>How much the logarithm of linear light changes with one code, at that logarithm.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> LogPerCode(Vector<float> log) => Gain(-log) * (Gamma / White);
}
