using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>What a model knows of one light.</summary>
/// <param name="White">The camera's RGB of a white surface under it, summing to 1.</param>
/// <param name="Transform">The 3 × 3 matrix, row after row, that best maps plain to filtered RGB (Fredembach's equation 3.8).</param>
internal sealed record CandidateLight(Vector3 White, float Kelvin, float[] Transform, SurfaceCluster[] Clusters)
{
    /// <summary>
    /// How far a sample's own colour is evidence, besides what the filter does to it. In full it takes a reddish
    /// scene for a reddish light; without it nothing is left when noise hides the filter's effect.
    /// </summary>
    public const float ColourWeight = 0.3f;

    public Vector3 Filter(Vector3 plain) =>
        new(Vector3.Dot(new(Transform.AsSpan(0)), plain), Vector3.Dot(new(Transform.AsSpan(3)), plain),
            Vector3.Dot(new(Transform.AsSpan(6)), plain));

    /// <summary>For each sample, the negative log likelihood of this light, in nats up to a constant.</summary>
    [MethodImpl(Kernel)]
    public float[] Costs(PairSamples samples, Calibration calibration)
    {
        float[] joint = samples.NewRow(), ofColour = samples.NewRow();
        foreach (SurfaceCluster cluster in Clusters)
        {
            cluster.AddDensities(samples, calibration, joint, ofColour);
        }

        Vector<float> least = All(1e-30f);
        for (int i = 0; i < samples.Count; i += Count)
        {
            joint.Put(i, ((1 - ColourWeight) * Log(ofColour.At(i) + least)) - Log(joint.At(i) + least));
        }

        return joint;
    }

    /// <summary>In each channel, the median by which the filter's measured effect exceeds that expected under this light.</summary>
    [MethodImpl(Kernel)]
    public Vector3 Offset(PairSamples samples)
    {
        float[][] x = samples.Features, excess = [new float[samples.Count], new float[samples.Count], new float[samples.Count]];
        for (int i = 0; i < samples.Count; i++)
        {
            (Vector3 sum, float weights) = (Vector3.Zero, float.Epsilon);
            foreach (SurfaceCluster cluster in Clusters)
            {
                (Vector3 effect, float weight) = cluster.Predict(x[0][i], x[1][i]);
                (sum, weights) = (sum + (weight * effect), weights + weight);
            }

            for (int c = 0; c < 3; c++)
            {
                excess[c][i] = x[2 + c][i] - (sum[c] / weights);
            }
        }

        return new(Quantile.Median(excess[0]), Quantile.Median(excess[1]), Quantile.Median(excess[2]));
    }
}
