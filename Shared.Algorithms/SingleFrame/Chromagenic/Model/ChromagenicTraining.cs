using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Fits a model to the same surfaces seen under several lights.</summary>
internal static class ChromagenicTraining
{
    private const int LeastLights = 2, MostLights = 1000, LeastSurfaces = 12, MostSurfaces = 20_000;

    /// <summary>Blends stand in for lights that were never measured. More than this no longer lower the error.</summary>
    private const int BlendsPerLight = 5, MostBlends = 500;

    /// <summary>A cluster has twenty parameters, and needs many times as many surfaces.</summary>
    private const int SurfacesPerCluster = 200, MostClusters = 6;

    /// <summary>A channel that passes less than this share of what the clearest one passes is blocked.</summary>
    private const float BlockedShare = 0.03f;

    /// <summary>Log units. A filter whose effect varies less over channels, surfaces and lights is neutral; an 81B varies by 0.09.</summary>
    private const double NeutralSpread = 0.01;

    public static void CheckCounts(int lights, int surfaces)
    {
        if (lights is < LeastLights or > MostLights)
        {
            throw new InputException($"Training takes from {LeastLights} to {MostLights} lights, not {lights}.");
        }

        if (surfaces is < LeastSurfaces or > MostSurfaces)
        {
            throw new InputException($"Training takes from {LeastSurfaces} to {MostSurfaces} surfaces, not {surfaces}.");
        }
    }

    public static ChromagenicModel Fit(IReadOnlyList<LightObservation> lights)
    {
        CheckRank(lights);
        lights = WithoutBlackSurfaces(lights);
        CheckCounts(lights.Count, lights[0].Surfaces.Length);
        CheckInformation(lights);

        int[][] clusters = ClusterByColour(lights[0].Blend(lights[^1], 0.5f).Surfaces);
        var dice = new Dice(1);
        LightObservation Blend(int index)
        {
            int first = index % lights.Count, second = (first + 1 + (int)dice.Between(0, lights.Count - 1.001f)) % lights.Count;
            return lights[first].Blend(lights[second], dice.Between(0.1f, 0.5f));
        }

        return new(
            [.. lights.Select(light => Describe(light, clusters))],
            [.. Enumerable.Range(0, Math.Min(BlendsPerLight * lights.Count, MostBlends)).Select(index => Describe(Blend(index), clusters))]);
    }

    private static void CheckRank(IReadOnlyList<LightObservation> lights)
    {
        SurfacePair total = lights.SelectMany(light => light.Surfaces).Aggregate((sum, pair) => sum + pair);
        Vector3 passed = total.Filtered / Vector3.Max(total.Plain, new(float.Epsilon));
        int weakest = Enumerable.Range(0, 3).MinBy(c => passed[c]);
        if (!(passed[weakest] > BlockedShare * MathF.Max(passed.X, MathF.Max(passed.Y, passed.Z))))
        {
            string channel = weakest switch { 0 => "red", 1 => "green", _ => "blue" };
            throw new InputException(
                $"The filter is rank-deficient: it passes {100 * passed[weakest]:0.#}% of the {channel} channel, which then says nothing about the light.");
        }
    }

    private static LightObservation[] WithoutBlackSurfaces(IReadOnlyList<LightObservation> lights)
    {
        int[] kept =
        [
            .. Enumerable.Range(0, lights[0].Surfaces.Length).Where(i =>
                lights.All(light => Vector3.GreaterThanAll(Vector3.Min(light.Surfaces[i].Plain, light.Surfaces[i].Filtered), Vector3.Zero))),
        ];
        return [.. lights.Select(light => light with { Surfaces = [.. kept.Select(i => light.Surfaces[i])] })];
    }

    private static void CheckInformation(IReadOnlyList<LightObservation> lights)
    {
        const int Sample = 50;
        Vector3[] effects = [.. lights.SelectMany(light => light.Surfaces.Take(Sample)).Select(pair => Vector3.Log(pair.Filtered / pair.Plain))];
        if (effects.SelectMany(effect => new[] { effect.X, effect.Y, effect.Z }).StandardDeviation() < NeutralSpread)
        {
            throw new InputException(
                "The filter is neutral: it dims all colours alike under every light, so a pair says nothing about the light.");
        }

        if (Enumerable.Range(0, 3).All(c => effects.Select(effect => effect[c]).StandardDeviation() < Calibration.LeastNoise))
        {
            throw new InputException(
                "The filter only scales each channel, whatever the light: it is flat within each band, or the bands are too narrow.");
        }
    }

    /// <summary>The members of each cluster, by splitting the widest at its mean along its wider axis of colour until there are enough.</summary>
    private static int[][] ClusterByColour(SurfacePair[] surfaces)
    {
        float[][] features = new PairSamples(surfaces, []).Features;
        double Spread(int[] members, int axis) =>
            members.Length < SurfacesPerCluster ? 0 : members.Select(i => features[axis][i]).Variance() * members.Length;

        List<int[]> clusters = [[.. Enumerable.Range(0, surfaces.Length)]];
        while (clusters.Count < Math.Min(surfaces.Length / SurfacesPerCluster, MostClusters))
        {
            (int[] widest, int axis) = clusters
                .SelectMany(members => new[] { (members, 0), (members, 1) })
                .MaxBy(cut => Spread(cut.members, cut.Item2));
            int[] sorted = [.. widest.OrderBy(i => features[axis][i])];
            float mean = widest.Average(i => features[axis][i]);
            int below = Math.Clamp(widest.Count(i => features[axis][i] < mean), widest.Length / 4, 3 * widest.Length / 4);
            clusters.Remove(widest);
            clusters.AddRange(sorted[..below], sorted[below..]);
        }

        return [.. clusters];
    }

    private static CandidateLight Describe(LightObservation light, int[][] clusters) => new(
        light.White,
        light.Kelvin,
        FitTransform(light.Surfaces),
        [.. clusters.Select(members => SurfaceCluster.Fit(Features(light.Surfaces, members), (float)members.Length / light.Surfaces.Length))]);

    [MethodImpl(Lanes.Kernel)]
    private static float[] Features(SurfacePair[] surfaces, int[] members)
    {
        float[] features = new float[members.Length * SurfacePair.Features];
        for (int i = 0; i < members.Length; i++)
        {
            surfaces[members[i]].Describe(features.AsSpan(i * SurfacePair.Features));
        }

        return features;
    }

    /// <summary>Least squares by the normal equations, with the pseudo-inverse in case the surfaces span fewer than three colours.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static float[] FitTransform(SurfacePair[] surfaces)
    {
        double[] plain = new double[9], cross = new double[9];
        Span<float> from = stackalloc float[3], to = stackalloc float[3];
        foreach (SurfacePair pair in surfaces)
        {
            pair.Plain.CopyTo(from);
            pair.Filtered.CopyTo(to);
            for (int i = 0; i < 9; i++)
            {
                plain[i] += (double)from[i % 3] * from[i / 3];
                cross[i] += (double)to[i % 3] * from[i / 3];
            }
        }

        Matrix<double> transform = CreateMatrix.Dense(3, 3, cross) * CreateMatrix.Dense(3, 3, plain).PseudoInverse();
        return [.. transform.ToRowMajorArray().Select(value => (float)value)];
    }
}
