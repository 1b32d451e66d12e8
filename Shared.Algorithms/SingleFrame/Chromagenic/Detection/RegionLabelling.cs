using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Gives each region one of a few lights. One surface alone is often mislabelled, so neighbours pay for differing, unless
/// their border shows the <see cref="LightStep"/>. The cheapest labelling is found by swap moves (Boykov, Veksler and Zabih 2001).
/// </summary>
internal sealed class RegionLabelling
{
    /// <summary>Nats for a change of light along one side of a well-seen region.</summary>
    private const float BorderCost = 0.5f;

    /// <summary>Nats that the lights' step is worth as evidence, along one side of a well-seen region.</summary>
    private const float StepReward = 1.5f;

    /// <summary>If all of the border between two lights shows their step, a border without it costs this many times more.</summary>
    private const float Strictness = 6;

    /// <summary>Nats. No region is surer than this, since a surface unlike any in the training set can favour any light.</summary>
    private const float MostEvidence = 6;

    private readonly PairRegions regions;
    private readonly CandidateLight[] lights;
    private readonly float[][] costs;
    private readonly int[] labels;

    public RegionLabelling(PairRegions regions, CandidateLight[] lights, Calibration calibration)
    {
        (this.regions, this.lights) = (regions, lights);
        PairSamples samples = regions.Samples;
        costs = [.. lights.Select(light => light.Costs(samples, calibration))];
        labels = Cheapest(costs, samples.Count);
        for (int region = 0; region < samples.Count; region++)
        {
            float least = costs[labels[region]][region];
            foreach (float[] row in costs)
            {
                row[region] = samples.Weights[region] * MathF.Min(row[region], least + MostEvidence);
            }
        }

        Array.ForEach(Couples(), couple => Swap(couple.First, couple.Second, default));
        for (int round = 0; round < 3; round++)
        {
            Array.ForEach(Couples(), couple => Swap(couple.First, couple.Second, Step(couple.Second, couple.First)));
        }

        int[] order = [.. labels.Distinct().OrderByDescending(light => labels.Distinct().Sum(other => Rise(light, other)))];
        Lights = [.. order.Select(light => lights[light])];
        Labels = [.. labels.Select(light => Array.IndexOf(order, light))];
        Gains = [.. order.Select(light => light == order[0] ? Vector3.One : Vector3.Exp(LogGain(order[0], light)))];
        Cost = labels.Select((label, region) => costs[label][region]).Sum()
            + (BorderCost * regions.Borders.Where(border => labels[border.First] != labels[border.Second]).Sum(border => border.Strength));
        StepShare = order.Skip(1).Sum(
            light => order.TakeWhile(brighter => brighter != light).Max(brighter => Step(light, brighter).Share(Between(light, brighter))));
    }

    /// <summary>Those that are in use, the brightest first.</summary>
    public CandidateLight[] Lights { get; }

    /// <summary>For each region, an index into <see cref="Lights"/>.</summary>
    public int[] Labels { get; }

    /// <summary>For each of <see cref="Lights"/>, linear RGB under the first over that under it.</summary>
    public Vector3[] Gains { get; }

    /// <summary>Nats: how badly the labels explain the filter's effect, plus the price of their borders.</summary>
    public float Cost { get; }

    /// <summary>The share of a further light's border that shows its step, summed over all lights but the first.</summary>
    public float StepShare { get; }

    public static int[] Cheapest(float[][] costs, int count)
    {
        int[] cheapest = new int[count];
        for (int light = 1; light < costs.Length; light++)
        {
            for (int i = 0; i < count; i++)
            {
                cheapest[i] = costs[light][i] < costs[cheapest[i]][i] ? light : cheapest[i];
            }
        }

        return cheapest;
    }

    private (int First, int Second)[] Couples() =>
        [.. Enumerable.Range(0, lights.Length).SelectMany(second => Enumerable.Range(0, second).Select(first => (first, second)))];

    /// <summary>The borders between two lights, each turned so that its first region has the first light.</summary>
    private RegionBorder[] Between(int first, int second) =>
    [
        .. regions.Borders.Concat(regions.Borders.Select(border => border.Reversed()))
            .Where(border => labels[border.First] == first && labels[border.Second] == second),
    ];

    private LightStep Step(int first, int second) => LightStep.Find(regions.Borders, Between(first, second), lights[first], lights[second]);

    /// <summary>How much brighter one light's regions are than their neighbours under another.</summary>
    private float Rise(int light, int other) => light == other ? 0 : Between(light, other).Sum(border => border.Strength * border.Step.Mean());

    /// <summary>The lights' step; if their border crosses no surface, their difference in colour with the border's mean rise.</summary>
    private Vector3 LogGain(int light, int other)
    {
        if (Step(light, other).Log is var step && step != Vector3.Zero)
        {
            return step;
        }

        var colour = Vector3.Log(lights[light].White / lights[other].White);
        return colour + new Vector3((Rise(light, other) / (Between(light, other).Sum(border => border.Strength) + float.Epsilon)) - colour.Mean());
    }

    /// <summary>Divides the regions of two lights between them anew. In the cut's terms the second is the shade.</summary>
    /// <param name="step">The second light less the first.</param>
    private void Swap(int first, int second, LightStep step)
    {
        bool Moves(int region) => labels[region] == first || labels[region] == second;

        float share = step.Share(Between(second, first)), borderCost = BorderCost * (1 + (Strictness * share * share));
        var cut = new MinimumCut(labels.Length);
        for (int region = 0; region < labels.Length; region++)
        {
            cut.AddShadeCost(region, costs[second][region] - costs[first][region]);
        }

        foreach (RegionBorder border in regions.Borders.Where(border => Moves(border.First) && Moves(border.Second)))
        {
            float forwards = step.Match(border.Step), backwards = step.Match(-border.Step);
            float cost = borderCost * (1 - forwards - backwards), reward = StepReward * (forwards - backwards);
            cut.AddPair(border.First, border.Second, border.Strength * (cost - reward), border.Strength * (cost + reward));
        }

        bool[] isSecond = cut.Solve();
        for (int region = 0; region < labels.Length; region++)
        {
            labels[region] = !Moves(region) ? labels[region] : isSecond[region] ? second : first;
        }
    }
}
