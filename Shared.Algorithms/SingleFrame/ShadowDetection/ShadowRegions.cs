using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Region-based shadow detection, after Fredembach 2006, section 4.1.2.</summary>
/// <remarks>
/// The thesis marks the darker of any two neighbours that agree in the invariant, which also marks every dark grey thing. Here all
/// shadows of one light must share one gain: the gain and the marks are those that explain most border, by a minimum cut.
/// </remarks>
internal static class ShadowRegions
{
    /// <summary>The cost of a pixel of shadow border that nothing explains, where one that the gain explains earns 1.</summary>
    private const float BorderCost = 0.06f;

    /// <summary>The further cost where that border parts two regions of the same colour.</summary>
    private const float SplitCost = 0.5f;

    /// <summary>The further cost where its shaded side is the brighter.</summary>
    private const float ReversalCost = 0.3f;

    /// <summary>The cost of a shaded pixel, which leaves alone whatever has no evidence of its own.</summary>
    public const float AreaCost = 0.001f;

    /// <summary>The cost of a shaded pixel that would be brighter than white in the light.</summary>
    private const float OverflowCost = 0.05f;

    /// <summary>Log brightness above white that is still free, since sunlit surfaces are often clipped.</summary>
    private const float Headroom = 0.3f;

    /// <summary>The share of a step made within two pixels: little in a penumbra, most of it at an object's edge.</summary>
    private const float Soft = 0.3f, Sharp = 0.65f;

    /// <summary>Warmth per unit of strength: within the noise, and as in sun against a clear sky.</summary>
    private const float Neutral = 0.06f, Warm = 0.18f;

    /// <summary>What colour alone is worth beside a penumbra, since dark surfaces can be bluish too.</summary>
    private const float WarmEvidence = 0.7f;

    /// <summary>Log brightness gains to start from: from a lamp in a bright room to full sun.</summary>
    private static readonly float[] Strengths = [0.6f, 0.9f, 1.3f, 1.8f, 2.4f];

    /// <summary>Warmth per unit of strength to start from: lights of one colour, and sun against haze or blue sky.</summary>
    private static readonly float[] Warmths = [0, 0.15f, 0.3f];

    /// <summary>Candidate shadows (1) at the graph's size, and their gain in the axes of <see cref="ShadeModel.ToAxes"/>.</summary>
    public static (Plane Mask, Vector3 Gain) Detect(RegionGraph graph, Cores cores)
    {
        var trials = new Labelling[Strengths.Length];
        cores.For(trials.Length, trial =>
        {
            Vector3 gain = Warmths.Select(warmth => Strengths[trial] * new Vector3(1, warmth, 0))
                .MaxBy(start => graph.Pairs.Sum(pair => pair.Length * Evidence(pair, start)));
            trials[trial] = Refine(graph, Label(graph, gain));
        });
        Labelling best = Refine(graph, trials.MaxBy(trial => trial.Merit)!);
        return (graph.Paint(best.Shaded), best.Gain);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Labelling Label(RegionGraph graph, Vector3 gain)
    {
        var cut = new MinimumCut(graph.Segments.Count);
        for (int region = 0; region < graph.Segments.Count; region++)
        {
            float overflow = Math.Clamp(graph.Colours[region].X + gain.X - Headroom, 0, 1);
            cut.AddShadeCost(region, graph.Areas[region] * (AreaCost + (OverflowCost * overflow)));
        }

        foreach (RegionPair pair in graph.Pairs)
        {
            float parting = Parting(pair), darkerShaded = parting - Evidence(pair, gain);

            // Never less than the other way round earns, which is what lets a cut find the best labels.
            float brighterShaded = MathF.Max(parting + (ReversalCost * MathF.Min(pair.Step.X / gain.X, 1)), -darkerShaded);
            cut.AddPair(pair.Darker, pair.Brighter, pair.Length * darkerShaded, pair.Length * brighterShaded);
        }

        bool[] shaded = graph.WithoutSpecks(cut.Solve());

        // Weighted by strength: a weak gain also fits part of a strong shadow's penumbra.
        return new(shaded, gain, gain.X * Border(graph, shaded).Sum(pair => pair.Length * (Evidence(pair, gain) - Parting(pair))));
    }

    private static IEnumerable<RegionPair> Border(RegionGraph graph, bool[] shaded) =>
        graph.Pairs.Where(pair => shaded[pair.Darker] && !shaded[pair.Brighter]);

    private static float Parting(RegionPair pair) => BorderCost + (SplitCost * ShadeModel.Sameness(pair.Step));

    /// <summary>From 0 to 1. Paint can have the right step too, so the edge must also be soft, or the shade bluer than the light.</summary>
    private static float Evidence(RegionPair pair, Vector3 gain)
    {
        float sharpness = pair.SharpStep / MathF.Max(pair.Step.X, 0.1f), warmth = MathF.Min(gain.Y, pair.Step.Y) / gain.X;
        float soft = Math.Clamp((Sharp - sharpness) / (Sharp - Soft), 0, 1);
        float warm = WarmEvidence * Math.Clamp((warmth - Neutral) / (Warm - Neutral), 0, 1);
        return ShadeModel.Fit(pair.Step, gain) * (1 - ((1 - soft) * (1 - warm)));
    }

    /// <summary>Labels again with the gain that the present border shows.</summary>
    private static Labelling Refine(RegionGraph graph, Labelling labelling)
    {
        Vector4 sum = default;
        foreach (RegionPair pair in Border(graph, labelling.Shaded))
        {
            sum += new Vector4(pair.Step, 1) * pair.Length * Evidence(pair, labelling.Gain);
        }

        return sum.W > 0 ? Label(graph, ShadeModel.Constrain(sum.AsVector3() / sum.W)) : labelling;
    }

    private sealed record Labelling(bool[] Shaded, Vector3 Gain, float Merit);
}
