using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Shadow edges by comparison with the invariant image (Steinmetz 2007, section 4.3), and their closing.</summary>
/// <remarks>It marks every edge between two greys too, and misses soft shadows and those that end on a change of surface.</remarks>
internal static class ShadowEdges
{
    /// <summary>Pixels, in a picture a few hundred across.</summary>
    private const float Sigma = 1.2f;

    /// <summary>The least step in a channel's logarithm: a third of the light.</summary>
    private const float ColourStep = 0.4f;

    /// <summary>The least step of the invariant, in log chromaticity, that stands clear of noise and of a wrong angle.</summary>
    private const float InvariantStep = 0.1f;

    /// <summary>Radians. Only a strong change of hue overrules the invariant, since shade changes the hue a little too.</summary>
    private const float HueStep = 0.6f;

    /// <summary>Log chromaticity. A paler colour counts for less, since sun and sky alone can reverse its hue.</summary>
    private const float Greyish = 0.9f;

    /// <summary>The share of a region border that must be shadow edge for all of it to be taken, as in Fredembach's thesis.</summary>
    private const float LeastCover = 0.1f;

    /// <summary>1 on the edges of any channel that the invariant, and if asked the hue, do not have.</summary>
    public static Plane Detect(LinearImage image, double degrees, bool testHue = true)
    {
        LogImage log = image.ToLog(LogChromaticity.Floor);
        Vector3 axis = LogChromaticity.InvariantAxis(degrees);
        Plane material = EdgesOf(colour => Vector3.Dot(colour, axis), InvariantStep);
        if (testHue)
        {
            // As a point on a circle, which has no seam at red.
            material = material.Or(EdgesOf(colour => Hue(colour).X, HueStep)).Or(EdgesOf(colour => Hue(colour).Y, HueStep));
        }

        return Enumerable.Range(0, 3)
            .Select(channel => Canny.Edges(log[channel], Sigma, ColourStep))
            .Aggregate(BinaryMask.Or)
            .Without(material.Dilated(2));

        Plane EdgesOf(Func<Vector3, float> feature, float step) =>
            Canny.Edges(Plane.From(log.Width, log.Height, (x, y) => feature(log.At((y * log.Width) + x))), Sigma, step);
    }

    /// <summary>Closes broken edges along region borders (Fredembach 2006, section 4.1.1), and marks their darker side with 1.</summary>
    /// <remarks>A minimum cut keeps as much edge as it can, and bridges the gaps by the shortest way along the borders.</remarks>
    /// <param name="edges">At the graph's size.</param>
    public static Plane Close(Plane edges, RegionGraph graph)
    {
        Plane near = edges.Dilated(1);
        int[] labels = graph.Segments.Labels;
        var cut = new MinimumCut(graph.Segments.Count);
        for (int region = 0; region < graph.Segments.Count; region++)
        {
            cut.AddShadeCost(region, ShadowRegions.AreaCost * graph.Areas[region]);
        }

        graph.Segments.ForEachBorder((first, second) =>
        {
            (int darker, int brighter) = graph.Colours[labels[first]].X < graph.Colours[labels[second]].X
                ? (labels[first], labels[second])
                : (labels[second], labels[first]);
            float step = MathF.Min((graph.Colours[brighter].X - graph.Colours[darker].X) / ColourStep, 1);
            float evidence = step * near.Data[first];
            cut.AddPair(darker, brighter, LeastCover - evidence, LeastCover + evidence);
        });
        return graph.Paint(graph.WithoutSpecks(cut.Solve()));
    }

    private static Vector2 Hue(Vector3 log) => LogChromaticity.Of(log) / MathF.Max(LogChromaticity.Of(log).Length(), Greyish);
}
