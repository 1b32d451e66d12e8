using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>The colours that two pictures show at one place, in linear light, and how much that place is to count.</summary>
internal readonly record struct ColourPair(Vector3 Source, Vector3 Target, float Weight)
{
    public Vector3 EncodedTarget { get; } = Target.Encoded();
}

/// <summary>Two pictures laid over each other, corner on corner, and reduced until small misalignments do not matter.</summary>
internal sealed class ImagePair
{
    /// <summary>The size of the reduced pictures.</summary>
    private const int WorkingPixels = 40_000;

    /// <summary>The band of detail that is compared lies between these Gaussian widths, in reduced pixels.</summary>
    private const float FineScale = 1, CoarseScale = 3;

    /// <summary>Added to luminance before the logarithm, to bound the noise of the blacks.</summary>
    private const float Floor = 0.01f;

    /// <summary>Detail below this contrast, in log units, is no evidence that a surface is the same.</summary>
    private const float FaintestDetail = 0.005f;

    /// <summary>The weight of a place whose detail does not agree, so that pictures without any detail can still be fitted.</summary>
    private const float LeastWeight = 0.01f;

    /// <summary>More pairs than this do not improve a fit of a dozen numbers.</summary>
    private const int MostPairs = 4000;

    /// <summary>Classes along each encoded channel when the commonness of a colour is counted.</summary>
    private const int ColourClasses = 8;

    private readonly LinearImage source, target;
    private readonly Plane agreement;
    private readonly int[] usable;

    /// <param name="mask">The part to compare, in any size.</param>
    public ImagePair(LinearImage source, LinearImage target, Plane? mask = null)
    {
        this.source = source.Within(Math.Min(WorkingPixels, target.Red.Area));
        int width = this.source.Width, height = this.source.Height;
        this.target = target.Resized(width, height);

        // Clipped pixels are used only where little else is left.
        static bool IsClipped(Vector3 colour) => colour.Largest() >= 1 || colour.Smallest() <= 0;
        Plane clipped = Reduction.Share(source, IsClipped, this.source), alsoClipped = Reduction.Share(target, IsClipped, this.source);
        int[] inside = Reduction.PixelsWithin(mask, width, height);
        int[] unclipped = Array.FindAll(inside, i => clipped.Data[i] + alsoClipped.Data[i] <= Reduction.Tolerated);
        usable = 10 * unclipped.Length >= inside.Length ? unclipped : inside;

        Plane a = Detail(this.source), b = Detail(this.target);
        Plane Local(Plane first, Plane second) => Blur.Gaussian(Plane.From(width, height, (x, y) => first[x, y] * second[x, y]), CoarseScale);
        Plane ab = Local(a, b), aa = Local(a, a), bb = Local(b, b);
        agreement = Plane.From(width, height, (x, y) => MathF.Max(2 * ab[x, y], 0) / (aa[x, y] + bb[x, y] + (FaintestDetail * FaintestDetail)));
        Correlation = usable.Sum(i => ab.Data[i]) / MathF.Max(MathF.Sqrt(usable.Sum(i => aa.Data[i]) * usable.Sum(i => bb.Data[i])), 1e-9f);
    }

    /// <summary>Of the two pictures' detail: near 1 for one scene in register, and near 0 for two scenes.</summary>
    public float Correlation { get; }

    /// <summary>
    /// A place counts as far as its detail is the same in both, which rules out snow and new buildings, and as far as its
    /// colour is rare, so that one lawn that has turned brown cannot outvote everything else.
    /// </summary>
    public ColourPair[] Colours()
    {
        int count = Math.Min(usable.Length, MostPairs);
        int[] pixels = [.. Enumerable.Range(0, count).Select(i => usable[(long)i * usable.Length / count])];
        Vector3 ClassOf(int pixel) => Vector3.Round(source.At(pixel).Encoded() * ColourClasses);
        Dictionary<Vector3, int> commonness = pixels.CountBy(ClassOf).ToDictionary();
        return Array.ConvertAll(pixels, i => new ColourPair(
            source.At(i), target.At(i), (LeastWeight + MathF.Pow(agreement.Data[i], 4)) / MathF.Sqrt(commonness[ClassOf(i)])));
    }

    private static Plane Detail(LinearImage image)
    {
        var log = Plane.From(image.Width, image.Height, (x, y) => MathF.Log(MathF.Max(image.At((y * image.Width) + x).Luminance(), 0) + Floor));
        Plane fine = Blur.Gaussian(log, FineScale), coarse = Blur.Gaussian(log, CoarseScale);
        return Plane.From(image.Width, image.Height, (x, y) => fine[x, y] - coarse[x, y]);
    }
}
