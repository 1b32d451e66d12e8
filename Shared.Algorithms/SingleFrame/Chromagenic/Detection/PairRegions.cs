using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <param name="Strength">The border's length relative to the smaller region's width, times the lesser weight of the two.</param>
/// <param name="Step">Log RGB of the first region less that of the second.</param>
internal readonly record struct RegionBorder(int First, int Second, float Strength, Vector3 Step)
{
    public RegionBorder Reversed() => new(Second, First, Strength, -Step);
}

/// <summary>A pair divided into regions, each with one mean colour pair.</summary>
internal sealed class PairRegions
{
    /// <summary>Trusted pixels from which a region counts in full.</summary>
    private const float WellSeen = 300;

    /// <summary>The subset of lights is chosen on this many regions.</summary>
    private const int MostSearched = 400;

    private readonly Segments segments;
    private readonly Vector3[] colours;

    [MethodImpl(Lanes.Kernel)]
    public PairRegions(ChromagenicPair pair, LabelUnit unit)
    {
        segments = unit == LabelUnit.Paths ? PathSegmentation.Segment(pair.Plain) : MeanShift.Segment(pair.Plain);
        colours = segments.Means(pair.Plain.ToVectors());
        var sums = new SurfacePair[segments.Count];
        float[] pixels = new float[segments.Count];
        for (int i = 0; i < pair.Trust.Area; i++)
        {
            sums[segments.Labels[i]] += pair.At(i) * pair.Trust.Data[i];
            pixels[segments.Labels[i]] += pair.Trust.Data[i];
        }

        float[] weights = [.. pixels.Select(count => MathF.Sqrt(MathF.Min(1, count / WellSeen)))];
        int[] largest = [.. Enumerable.Range(0, segments.Count)
            .Where(region => pixels[region] > 0).OrderByDescending(region => pixels[region]).Take(MostSearched)];
        Samples = new(sums, weights);
        Largest = new([.. largest.Select(region => sums[region])], [.. largest.Select(region => weights[region])]);
        Borders = FindBorders();
    }

    public PairSamples Samples { get; }

    public PairSamples Largest { get; }

    public RegionBorder[] Borders { get; }

    /// <summary>Each pixel's label at full size. Near a border a pixel joins the region that it resembles most.</summary>
    [MethodImpl(Lanes.Kernel)]
    public Plane Paint(int[] labels, LinearImage image)
    {
        var painted = new Plane(image.Width, image.Height);
        int reach = image.Width == segments.Width ? 0 : 1;
        for (int y = 0, i = 0; y < image.Height; y++)
        {
            int row = (int)((long)y * segments.Height / image.Height);
            for (int x = 0; x < image.Width; x++, i++)
            {
                int column = (int)((long)x * segments.Width / image.Width), best = segments[column, row];
                for (int v = Math.Max(row - reach, 0); v <= Math.Min(row + reach, segments.Height - 1); v++)
                {
                    for (int u = Math.Max(column - reach, 0); u <= Math.Min(column + reach, segments.Width - 1); u++)
                    {
                        int other = segments[u, v];
                        if (other != best
                            && Vector3.DistanceSquared(image.At(i), colours[other]) < Vector3.DistanceSquared(image.At(i), colours[best]))
                        {
                            best = other;
                        }
                    }
                }

                painted.Data[i] = labels[best];
            }
        }

        return painted;
    }

    private RegionBorder[] FindBorders()
    {
        // A region with no usable pixel has no weight, but must still follow its neighbours.
        const float LeastWeight = 0.05f;
        Dictionary<long, int> lengths = [];
        segments.ForEachBorder((one, other) =>
        {
            long first = Math.Min(segments.Labels[one], segments.Labels[other]), second = Math.Max(segments.Labels[one], segments.Labels[other]);
            CollectionsMarshal.GetValueRefOrAddDefault(lengths, (first * segments.Count) + second, out _)++;
        });

        int[] areas = segments.Areas();
        Vector3 floor = new(1e-4f);
        return [.. lengths.Select(border =>
        {
            int first = (int)(border.Key / segments.Count), second = (int)(border.Key % segments.Count);
            float length = MathF.Min(border.Value / MathF.Sqrt(Math.Min(areas[first], areas[second])), 3);
            float weight = MathF.Max(MathF.Min(Samples.Weights[first], Samples.Weights[second]), LeastWeight);
            return new RegionBorder(first, second, length * weight, Vector3.Log((colours[first] + floor) / (colours[second] + floor)));
        })];
    }
}
