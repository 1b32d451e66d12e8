using System.Numerics;

namespace Evenlight.Algorithms.Pixels;

/// <summary>CIE 1976 L*a*b* of linear sRGB under D65, as (L, a, b). The distance between two is the CIE76 error.</summary>
internal static class Lab
{
    private const float Knee = 6f / 29;
    private static readonly Vector3 White = new(0.95047f, 1, 1.08883f);

    public static Vector3 FromLinear(Vector3 rgb)
    {
        float x = Compress(Vector3.Dot(rgb, new(0.4124564f, 0.3575761f, 0.1804375f)) / White.X);
        float y = Compress(Vector3.Dot(rgb, new(0.2126729f, 0.7151522f, 0.0721750f)));
        float z = Compress(Vector3.Dot(rgb, new(0.0193339f, 0.1191920f, 0.9503041f)) / White.Z);
        return new((116 * y) - 16, 500 * (x - y), 200 * (y - z));
    }

    public static Vector3 ToLinear(Vector3 lab)
    {
        float y = (lab.X + 16) / 116;
        var xyz = new Vector3(Expand(y + (lab.Y / 500)), Expand(y), Expand(y - (lab.Z / 200))) * White;
        return new(
            Vector3.Dot(xyz, new(3.2404542f, -1.5371385f, -0.4985314f)),
            Vector3.Dot(xyz, new(-0.9692660f, 1.8760108f, 0.0415560f)),
            Vector3.Dot(xyz, new(0.0556434f, -0.2040259f, 1.0572252f)));
    }

    /// <summary>The mean CIE76 error between two images of one size.</summary>
    public static double MeanError(LinearImage first, LinearImage second)
    {
        double sum = 0;
        for (int i = 0; i < first.Red.Area; i++)
        {
            sum += Vector3.Distance(At(first, i), At(second, i));
        }

        return sum / first.Red.Area;
    }

    public static Vector3 At(LinearImage image, int pixel) =>
        FromLinear(new(image.Red.Data[pixel], image.Green.Data[pixel], image.Blue.Data[pixel]));

    private static float Compress(float t) => t > Knee * Knee * Knee ? MathF.Cbrt(t) : (t / (3 * Knee * Knee)) + (4f / 29);

    private static float Expand(float t) => t > Knee ? t * t * t : 3 * Knee * Knee * (t - (4f / 29));
}
