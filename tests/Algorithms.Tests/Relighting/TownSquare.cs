using System.Collections.Concurrent;
using System.Numerics;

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

    /// <summary>The share of the things' pixels that differ visibly from the source under the one gain that suits each thing best.</summary>
    public static double Harm(LinearImage source, LinearImage clean, Plane things)
    {
        Plane inside = things.Above(0.9f);
        Segments pieces = inside.Pieces();
        int[][] each = [.. Enumerable.Range(0, inside.Area).Where(i => inside.Data[i] > 0).GroupBy(i => pieces.Labels[i]).Select(piece => piece.ToArray())];
        var expected = new LinearImage(source.Width, source.Height);
        foreach (int[] pixels in each)
        {
            for (int c = 0; c < 3; c++)
            {
                float gain = Quantile.Median([.. pixels.Select(i => (clean[c].Data[i] + 0.004f) / (source[c].Data[i] + 0.004f))]);
                Array.ForEach(pixels, i => expected[c].Data[i] = Math.Clamp(((source[c].Data[i] + 0.004f) * gain) - 0.004f, 0, 1));
            }
        }

        return each.SelectMany(pixels => pixels).Average(i => Vector3.Distance(Lab.At(expected, i), Lab.At(clean, i)) > 8 ? 1.0 : 0);
    }
}
