using System.Collections.Concurrent;
using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Tests;

/// <summary>The rendered days that several test classes share, and ways to spoil and judge their frames.</summary>
internal static class TownSquare
{
    private static readonly ConcurrentDictionary<int, Lazy<RenderedDay>> Days = new();

    /// <summary>At 400 pixels a cell of the grid is one pixel wide, at 1000 two, and at 1920 four.</summary>
    public static RenderedDay Day(int width = 400) =>
        Days.GetOrAdd(width, _ => new(() => new(new() { Width = width, Height = width * 13 / 20 }, (_, shot) => shot with { Clock = true }))).Value;

    public static LinearImage Painted(LinearImage image, Func<int, int, bool> where, Func<int, Vector3, Vector3> paint) =>
        image.Repainted(i => where(i % image.Width, i / image.Width) ? paint(i, image.At(i)) : image.At(i));

    public static IEnumerable<float> Where(this Plane plane, Func<int, bool> within) => Enumerable.Range(0, plane.Area).Where(within).Select(i => plane.Data[i]);

    /// <summary>
    /// The share of the things' pixels that differ visibly from the source under the one gain that suits each thing best. That gain
    /// may not leave a thing much darker than it was, so a gloomy frame counts as harmed.
    /// </summary>
    public static double Harm(LinearImage source, LinearImage clean, Plane things)
    {
        const float LeastGain = 0.75f;
        Plane inside = things.Above(0.9f);
        Segments pieces = inside.Pieces();
        int[][] each = [.. Enumerable.Range(0, inside.Area).Where(i => inside.Data[i] > 0).GroupBy(i => pieces.Labels[i]).Select(piece => piece.ToArray())];
        var expected = new LinearImage(source.Width, source.Height);
        foreach (int[] pixels in each)
        {
            Vector3 gain = ColourVectors.Median(Array.ConvertAll(pixels, i => (clean.At(i) + new Vector3(0.004f)) / (source.At(i) + new Vector3(0.004f))));
            gain *= MathF.Max(LeastGain / gain.Luminance(), 1);
            Array.ForEach(pixels, i => expected.Set(i, Vector3.Clamp(((source.At(i) + new Vector3(0.004f)) * gain) - new Vector3(0.004f), default, Vector3.One)));
        }

        return each.SelectMany(pixels => pixels).Average(i => Vector3.Distance(Lab.At(expected, i), Lab.At(clean, i)) > 8 ? 1.0 : 0);
    }
}
