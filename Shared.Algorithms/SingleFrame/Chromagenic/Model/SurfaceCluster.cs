using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// How surfaces of like colour appear under one light: a Student's t distribution over the features of a <see
/// cref="SurfacePair"/>.
/// </summary>
/// <param name="Share">Of all surfaces.</param>
/// <param name="Covariance">The lower triangle, row after row.</param>
internal sealed record SurfaceCluster(float Share, float[] Mean, float[] Covariance)
{
    public const int CovarianceLength = Size * (Size + 1) / 2;

    private const int Size = SurfacePair.Features;

    /// <summary>
    /// The degrees of freedom less two, which makes the covariance the distribution's own. Five give tails heavy enough for odd
    /// pigments.
    /// </summary>
    private const float Tail = 3;

    /// <summary>Log units. No camera measures colour better, and it keeps a cluster of few surfaces from being flat.</summary>
    private const float ColourNoise = 0.01f;

    /// <param name="features">Those of the members, one after another.</param>
    [MethodImpl(Kernel)]
    public static SurfaceCluster Fit(ReadOnlySpan<float> features, float share)
    {
        int count = features.Length / Size;
        double[] mean = new double[Size], covariance = new double[CovarianceLength];
        for (int i = 0; i < features.Length; i++)
        {
            mean[i % Size] += (double)features[i] / count;
        }

        for (int start = 0; start < features.Length; start += Size)
        {
            for (int row = 0, entry = 0; row < Size; row++)
            {
                for (int column = 0; column <= row; column++, entry++)
                {
                    covariance[entry] += (features[start + row] - mean[row]) * (features[start + column] - mean[column]);
                }
            }
        }

        return new(share, [.. mean.Select(value => (float)value)], [.. covariance.Select(sum => (float)(sum / count))]);
    }

    /// <summary>Whether the numbers are complete and describe a distribution.</summary>
    public bool IsSound()
    {
        if (Share is not (> 0 and <= 1) || Mean.Length != Size || Covariance.Length != CovarianceLength || !Array.TrueForAll(Mean, float.IsFinite))
        {
            return false;
        }

        Span<float> factor = stackalloc float[CovarianceLength];
        return Factorise(Calibration.LeastNoise, factor) is > 0 and < float.PositiveInfinity;
    }

    /// <summary>Adds, for each sample, the density of all its features and that of its colour alone, each up to a constant factor.</summary>
    [MethodImpl(Kernel)]
    public void AddDensities(PairSamples samples, Calibration calibration, float[] joint, float[] ofColour)
    {
        Span<float> l = stackalloc float[CovarianceLength];
        float jointPeak = Share / Factorise(calibration.Noise, l), colourPeak = Share / (l[0] * l[2]);
        float[][] x = samples.Features;
        Vector3 effect = new Vector3(Mean.AsSpan(2)) + calibration.Offset;
        for (int i = 0; i < samples.Count; i += Count)
        {
            Vector<float> y0 = (x[0].At(i) - All(Mean[0])) / l[0];
            Vector<float> y1 = (x[1].At(i) - All(Mean[1]) - (l[1] * y0)) / l[2];
            Vector<float> y2 = (x[2].At(i) - All(effect.X) - (l[3] * y0) - (l[4] * y1)) / l[5];
            Vector<float> y3 = (x[3].At(i) - All(effect.Y) - (l[6] * y0) - (l[7] * y1) - (l[8] * y2)) / l[9];
            Vector<float> y4 = (x[4].At(i) - All(effect.Z) - (l[10] * y0) - (l[11] * y1) - (l[12] * y2) - (l[13] * y3)) / l[14];
            Vector<float> colour = All(1) + (((y0 * y0) + (y1 * y1)) / Tail), all = colour + (((y2 * y2) + (y3 * y3) + (y4 * y4)) / Tail);

            // With five degrees of freedom the density falls as the power -(5 + dimensions) / 2.
            joint.Put(i, joint.At(i) + (All(jointPeak) / (all * all * all * all * all)));
            ofColour.Put(i, ofColour.At(i) + (All(colourPeak) / (colour * colour * colour * Vector.SquareRoot(colour))));
        }
    }

    /// <summary>The filter's effect that is expected on a colour, and a weight for how well the colour fits this cluster.</summary>
    [MethodImpl(Kernel)]
    public (Vector3 Effect, float Weight) Predict(float redOverGreen, float blueOverGreen)
    {
        float[] c = Covariance;
        float a = c[0] + (ColourNoise * ColourNoise), d = c[2] + (ColourNoise * ColourNoise), determinant = (a * d) - (c[1] * c[1]);
        float red = redOverGreen - Mean[0], blue = blueOverGreen - Mean[1];
        float alongRed = ((d * red) - (c[1] * blue)) / determinant, alongBlue = ((a * blue) - (c[1] * red)) / determinant;
        float spread = 1 + (((red * alongRed) + (blue * alongBlue)) / Tail);
        Vector3 effect = new Vector3(Mean.AsSpan(2)) + (alongRed * new Vector3(c[3], c[6], c[10])) + (alongBlue * new Vector3(c[4], c[7], c[11]));
        return (effect, Share / (spread * spread * spread * MathF.Sqrt(spread * determinant)));
    }

    /// <summary>Cholesky's factor of the covariance with noise added, and its determinant; not a number if there is none.</summary>
    [MethodImpl(Kernel)]
    private float Factorise(float noise, Span<float> factor)
    {
        float determinant = 1;
        for (int row = 0, rowStart = 0; row < Size; rowStart += ++row)
        {
            for (int column = 0, columnStart = 0; column <= row; columnStart += ++column)
            {
                double rest = Covariance[rowStart + column];
                for (int k = 0; k < column; k++)
                {
                    rest -= (double)factor[rowStart + k] * factor[columnStart + k];
                }

                double added = row < 2 ? ColourNoise : noise;
                factor[rowStart + column] = (float)(column < row ? rest / factor[columnStart + column] : Math.Sqrt(rest + (added * added)));
            }

            determinant *= factor[rowStart + row];
        }

        return determinant;
    }
}
