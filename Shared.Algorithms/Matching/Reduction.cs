using System.Numerics;

namespace Evenlight.Algorithms;

/// <summary>Colour is measured in reduced copies, which have no noise and little blur. This says which of their pixels may be used.</summary>
internal static class Reduction
{
    /// <summary>One where a pixel's colour passes the test, and zero elsewhere.</summary>
    public static Plane Marks(LinearImage image, Func<Vector3, bool> test) =>
        Plane.From(image.Width, image.Height, (x, y) => test(image.At((y * image.Width) + x)) ? 1 : 0);

    /// <summary>For each pixel of a copy of that size, the share of its area in which a channel is at an end of its range.</summary>
    public static Plane ClippedShare(LinearImage image, int width, int height) =>
        Resample.Resize(Marks(image, colour => colour.Largest() >= 1 || colour.Smallest() <= 0), width, height);

    /// <summary>
    /// The pixels of a copy of that size that lie within the mask and are all but free of clipping. Where that leaves
    /// under a tenth, clipped ones count too; a mask thinner than a pixel gives the pixels that it covers most.
    /// </summary>
    public static int[] UsablePixels(Plane clippedShare, Plane? mask)
    {
        const float Tolerated = 0.02f;
        IEnumerable<int> all = Enumerable.Range(0, clippedShare.Area);
        Plane? cover = mask is null ? null : Resample.Resize(mask, clippedShare.Width, clippedShare.Height);
        float most = cover is null ? 1 : all.Max(i => cover.Data[i]);
        int[] inside = [.. all.Where(i => cover is null || cover.Data[i] >= (1 - Tolerated) * most)];
        int[] unclipped = Array.FindAll(inside, i => clippedShare.Data[i] <= Tolerated);
        return 10 * unclipped.Length >= inside.Length ? unclipped : inside;
    }
}
