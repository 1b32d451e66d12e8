namespace Evenlight.Algorithms.Pixels;

/// <summary>The sRGB transfer curve and luminance weights of IEC 61966-2-1.</summary>
internal static class Srgb
{
    public static float Decode(float encoded) =>
        encoded <= 0.04045f ? encoded / 12.92f : MathF.Pow((encoded + 0.055f) / 1.055f, 2.4f);

    /// <summary>Encodes linear light, clipped to the range from 0 to 1. Not-a-number gives 0.</summary>
    public static float Encode(float linear) => linear switch
    {
        >= 1 => 1,
        > 0.0031308f => (1.055f * MathF.Pow(linear, 1 / 2.4f)) - 0.055f,
        > 0 => 12.92f * linear,
        _ => 0,
    };

    public static float Luminance(float red, float green, float blue) => (0.2126f * red) + (0.7152f * green) + (0.0722f * blue);
}
