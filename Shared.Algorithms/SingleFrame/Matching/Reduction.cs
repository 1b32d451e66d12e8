using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Colour is measured in reduced copies, which have no noise and little blur. This says which of their pixels may be used.</summary>
internal static class Reduction
{
    /// <summary>The share of a reduced pixel's area that may be of the wrong kind.</summary>
    public const float Tolerated = 0.02f;

    /// <summary>For each pixel of <paramref name="reduced"/>, the share of its area in which the original's colour passes a test.</summary>
    public static Plane Share(LinearImage original, Func<Vector3, bool> test, LinearImage reduced) => Resample.Resize(
        Plane.From(original.Width, original.Height, (x, y) => test(original.At((y * original.Width) + x)) ? 1 : 0), reduced.Width, reduced.Height);

    /// <summary>The pixels of a copy of that size that lie within a mask; for one thinner than a pixel, those that it covers most.</summary>
    public static int[] PixelsWithin(Plane? mask, int width, int height)
    {
        IEnumerable<int> all = Enumerable.Range(0, width * height);
        if (mask is null)
        {
            return [.. all];
        }

        Plane cover = Resample.Resize(mask, width, height);
        float most = all.Max(i => cover.Data[i]);
        return [.. all.Where(i => cover.Data[i] >= (1 - Tolerated) * most)];
    }
}
