using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using static Evenlight.Tests.PlantedShadows;

namespace Evenlight.Algorithms.Tests;

/// <summary>The published methods alone, without the constant that <see cref="Deshadow"/> starts them from.</summary>
public sealed class ReintegrationTests
{
    private static readonly LinearImage Lit = Paving(96, 72);
    private static readonly Plane Mask = Ellipse(Lit, centreY: 0.3f, radius: 0.2f, penumbra: 0);
    private static readonly Plane Band = Mask.Dilated(1).Without(Mask.Eroded(1));
    private static readonly LogImage Picture = Cast(Lit, Mask, Sun).ToLog(0);

    [Fact]
    public void PoissonFindsTheGain() => AssertLifts(PoissonReintegration.Lift(Picture, Band, Cores.One));

    [Fact]
    public void RetinexFindsTheGain() =>
        AssertLifts(new BrownianRetinex().Lift(Picture, Band, starts: Mask.Or(Band).Map(value => 1 - value)));

    [Fact]
    public void HamiltonianPathsFindTheGain() => AssertLifts(PathReintegration.Lift(Picture, Mask, Band, Band, Cores.One));

    [Fact]
    public void InpaintingContinuesStripesAcrossABand()
    {
        LogImage stripes = LogImage.From(_ => Plane.From(60, 60, (_, y) => y / 5 % 2));
        Plane hole = Plane.From(60, 60, (x, _) => x is > 24 and < 36 ? 1 : 0);

        LogImage filled = ExemplarInpainting.Fill(LogImage.From(c => stripes[c].Without(hole)), hole, 4);

        Assert.InRange(stripes.ToVectors().Zip(filled.ToVectors()).Count(pair => pair.First != pair.Second), 0, 20);
    }

    [Fact]
    public void TheMinimumCutIsTheBestOfAllLabellings()
    {
        const int Nodes = 7;
        var random = new Random(2);
        for (int trial = 0; trial < 100; trial++)
        {
            var cut = new MinimumCut(Nodes);
            List<(int First, int Second, float OnlyFirst, float OnlySecond)> pairs = [];
            float[] costs = [.. Enumerable.Range(0, Nodes).Select(_ => random.NextSingle() - 0.5f)];
            for (int node = 0; node < Nodes; node++)
            {
                cut.AddShadeCost(node, costs[node]);
                float forward = (2 * random.NextSingle()) - 1;
                pairs.Add((node, (node + random.Next(1, Nodes)) % Nodes, forward, random.NextSingle() - forward));
            }

            pairs.ForEach(pair => cut.AddPair(pair.First, pair.Second, pair.OnlyFirst, pair.OnlySecond));
            bool[] found = cut.Solve();

            Assert.Equal(Enumerable.Range(0, 1 << Nodes).Min(bits => Cost(node => ((bits >> node) & 1) == 1)), Cost(node => found[node]), 1e-3f);

            float Cost(Func<int, bool> shaded) => costs.Where((_, node) => shaded(node)).Sum()
                + pairs.Where(pair => shaded(pair.First) != shaded(pair.Second)).Sum(pair => shaded(pair.First) ? pair.OnlyFirst : pair.OnlySecond);
        }
    }

    private static void AssertLifts(LogImage lift)
    {
        Assert.InRange(Vector3.Distance(lift.At((22 * 96) + 48), Vector3.Log(Sun)), 0, 0.25f);
        Assert.InRange(lift.At((66 * 96) + 5).Length(), 0, 0.1f);
    }
}
