using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Regions;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>A small picture as regions of one colour, and the pairs of them that lie near each other.</summary>
internal sealed class RegionGraph
{
    /// <summary>Pixels in the picture that is segmented: about 320 by 220.</summary>
    public const int WorkingArea = 70_000;

    /// <summary>Pixels. Smaller regions are texture.</summary>
    private const int LeastArea = 24;

    /// <summary>Share of the picture. Smaller dark patches are as often stones, leaves or holes as shadows.</summary>
    private const float SpeckShare = 0.004f;

    /// <summary>Pixels. Regions are compared across these gaps, since a penumbra lies between a shadow and its lit twin.</summary>
    private static readonly int[] Gaps = [4, 8, 16, 32];

    private readonly HashSet<(int First, int Second)> touching = [];

    public RegionGraph(LinearImage image, ShadeModel model, Segmenter segmenter, Cores cores)
    {
        LinearImage small = image.Within(WorkingArea);
        LinearImage smooth = LinearImage.From(channel => Blur.Gaussian(small[channel], 0.8f));
        Vector3[] pixels = Array.ConvertAll(smooth.ToVectors(), colour => model.ToAxes(LogChromaticity.Log(colour)));
        Segments = segmenter == Segmenter.Paths
            ? PathSegmentation.Segment(small, LeastArea)
            : MeanShift.Group(
                MeanShift.Filter(Array.ConvertAll(pixels, pixel => pixel / (1.5f * ShadeModel.SurfaceSpread)), small.Width, cores),
                small.Width,
                LeastArea);
        Colours = Segments.Means(pixels);
        Areas = Segments.Areas();
        Segments.ForEachBorder((first, second) => touching.Add((Segments.Labels[first], Segments.Labels[second])));
        Pairs = FindPairs(SharpSteps(image.Within(4 * WorkingArea), small.Width, small.Height));
    }

    public Segments Segments { get; }

    /// <summary>Each region's mean, in the axes of <see cref="ShadeModel.ToAxes"/>.</summary>
    public Vector3[] Colours { get; }

    public int[] Areas { get; }

    public RegionPair[] Pairs { get; }

    /// <summary>Drops from the chosen regions each connected group that covers too little of the picture to be judged.</summary>
    public bool[] WithoutSpecks(bool[] chosen)
    {
        var groups = new DisjointSets(chosen.Length);
        foreach ((int first, int second) in touching.Where(pair => chosen[pair.First] && chosen[pair.Second]))
        {
            groups.Join(first, second);
        }

        int[] areas = new int[chosen.Length];
        for (int region = 0; region < chosen.Length; region++)
        {
            areas[groups.Find(region)] += Areas[region];
        }

        return [.. chosen.Select((isChosen, region) => isChosen && areas[groups.Find(region)] > SpeckShare * Segments.Labels.Length)];
    }

    /// <summary>1 in the chosen regions and 0 elsewhere.</summary>
    public Plane Paint(bool[] chosen) => Plane.From(Segments.Width, Segments.Height, (x, y) => chosen[Segments[x, y]] ? 1 : 0);

    /// <summary>The height, in log brightness, of edges that are as sharp as a lens makes them and stand out from the texture.</summary>
    private static Plane SharpSteps(LinearImage detailed, int width, int height)
    {
        Plane log = Blur.Gaussian(detailed.Green, 0.5f).Map(value => MathF.Log(MathF.Max(value, 0) + LogChromaticity.Floor));
        Plane slopes = Plane.From(log.Width, log.Height, (x, y) => float.Hypot(
            log[Math.Min(x + 1, log.Width - 1), y] - log[Math.Max(x - 1, 0), y],
            log[x, Math.Min(y + 1, log.Height - 1)] - log[x, Math.Max(y - 1, 0)]));
        Plane steps = Resample.Resize(slopes.Dilated(1), width, height);
        return steps.Combine(steps.Opened(2), (step, texture) => step - texture);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Highest(Plane plane, int x, int y, int dx, int dy, int steps)
    {
        float highest = 0;
        for (int k = 0; k <= steps; k++)
        {
            highest = float.MaxNative(highest, plane[x + (k * dx / steps), y + (k * dy / steps)]);
        }

        return highest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RegionPair[] FindPairs(Plane sharpSteps)
    {
        const int Stride = 2;
        Dictionary<int, Vector2> weights = [];
        foreach (int gap in Gaps)
        {
            int slant = (int)MathF.Round(gap / MathF.Sqrt(2));
            foreach ((int dx, int dy) in new[] { (gap, 0), (0, gap), (slant, slant), (-slant, slant) })
            {
                // On average 2/π × gap pixel pairs straddle each pixel of a border, in each direction: so weights sum to about its length.
                // Wide gaps count for more, because only they see the whole step of a soft shadow.
                float weight = Stride * Stride * MathF.PI / (2 * gap * 4 * Gaps.Length) * MathF.Sqrt(gap / 12f);
                for (int y = 0; y + dy < Segments.Height; y += Stride)
                {
                    for (int x = Math.Max(0, -dx); x < Segments.Width - Math.Max(0, dx); x += Stride)
                    {
                        int here = Segments[x, y], there = Segments[x + dx, y + dy];
                        if (here != there)
                        {
                            int key = Colours[here].X < Colours[there].X ? (here * Segments.Count) + there : (there * Segments.Count) + here;
                            float sharpest = Highest(sharpSteps, x, y, dx, dy, gap);
                            CollectionsMarshal.GetValueRefOrAddDefault(weights, key, out _) += weight * new Vector2(1, sharpest);
                        }
                    }
                }
            }
        }

        return
        [
            .. from entry in weights
               let ends = Math.DivRem(entry.Key, Segments.Count)
               let step = Colours[ends.Remainder] - Colours[ends.Quotient]
               select new RegionPair(ends.Quotient, ends.Remainder, entry.Value.X, step, entry.Value.Y / entry.Value.X),
        ];
    }
}

/// <summary>Two regions near each other.</summary>
/// <param name="Length">About how many pixels of border they share.</param>
/// <param name="Step">The brighter one's colour minus the darker one's.</param>
/// <param name="SharpStep">The log brightness step of the sharpest edge between them.</param>
internal readonly record struct RegionPair(int Darker, int Brighter, float Length, Vector3 Step, float SharpStep);
