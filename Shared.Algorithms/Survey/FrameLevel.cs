using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Survey;

/// <summary>A picture's brightness and colour as a whole: for each channel, the mean of ln(linear light + <see cref="Floor"/>).</summary>
internal static class FrameLevel
{
    /// <summary>Keeps black pixels from ruling the mean of the logarithm.</summary>
    public const float Floor = 0.003f;

    private static readonly float[] LogOfCode = [.. Enumerable.Range(0, 256).Select(code => MathF.Log(Srgb.Decode(code / 255f) + Floor))];

    [MethodImpl(Lanes.Kernel)]
    public static Vector3 Of(Raster colour)
    {
        // A prime step falls on every column in turn.
        const int Step = 7;
        Span<byte> pixels = colour.Pixels;
        double red = 0, green = 0, blue = 0, count = 0;
        for (int at = 0; at < pixels.Length; at += 3 * Step, count++)
        {
            red += LogOfCode[pixels[at]];
            green += LogOfCode[pixels[at + 1]];
            blue += LogOfCode[pixels[at + 2]];
        }

        return new((float)(red / count), (float)(green / count), (float)(blue / count));
    }
}
