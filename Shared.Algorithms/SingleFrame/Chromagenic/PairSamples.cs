using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Weighted colour pairs, as one row for each feature, so that a vector step scores many at once.</summary>
internal sealed class PairSamples
{
    [MethodImpl(Lanes.Kernel)]
    public PairSamples(ReadOnlySpan<SurfacePair> pairs, ReadOnlySpan<float> weights)
    {
        Count = pairs.Length;
        Features = [NewRow(), NewRow(), NewRow(), NewRow(), NewRow()];
        Weights = NewRow();
        weights.CopyTo(Weights);
        Span<float> features = stackalloc float[SurfacePair.Features];
        for (int i = 0; i < Count; i++)
        {
            pairs[i].Describe(features);
            for (int feature = 0; feature < features.Length; feature++)
            {
                Features[feature][i] = features[feature];
            }

            TotalWeight += Weights[i];
        }
    }

    public int Count { get; }

    public float[][] Features { get; }

    /// <summary>From 0 to 1, where 1 is a surface seen well; 0 beyond the last sample.</summary>
    public float[] Weights { get; }

    public float TotalWeight { get; }

    /// <summary>Zeros, one for each sample and some to spare.</summary>
    public float[] NewRow() => new float[Count + Plane.Slack];

    /// <summary>The weighted sum over the samples of the smaller of two costs.</summary>
    [MethodImpl(Lanes.Kernel)]
    public float SumOfLeast(float[] first, float[] second)
    {
        var sum = Lanes.All(0);
        for (int i = 0; i < Count; i += Lanes.Count)
        {
            sum = Lanes.MulAdd(Lanes.Min(first.At(i), second.At(i)), Weights.At(i), sum);
        }

        return System.Numerics.Vector.Sum(sum);
    }

    public float Sum(float[] costs) => SumOfLeast(costs, costs);
}
