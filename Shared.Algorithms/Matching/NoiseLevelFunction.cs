using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Evenlight.Algorithms;

/// <summary>The form of the curve that gives a channel's noise from its level.</summary>
public enum NoiseModel
{
    /// <summary>a × level^b × exp(-c × level), which stays positive and has at most one peak.</summary>
    DampedExponential,

    /// <summary>A cubic.</summary>
    Polynomial,
}

/// <summary>
/// The standard deviation of one encoded channel's noise as a function of its level, both from 0 to 1 (Seibold, chapter 5).
/// It is measured in the flatter blocks of each class of level. In place of Seibold's variance of a block it takes the
/// response to a second difference along both axes, to which shading and straight edges add nothing. So it sees noise
/// from pixel to pixel, and reads low where demosaicing or compression has smeared that.
/// </summary>
internal sealed class NoiseLevelFunction
{
    private const int Block = 8, Classes = 32;

    /// <summary>A class with fewer blocks is too rough a measure.</summary>
    private const int FewestBlocks = 8;

    /// <summary>The share of each class, flattest first, that is measured.</summary>
    private const double FlatShare = 0.3;

    /// <summary>A tenth of an 8-bit code: less noise is none, and has no logarithm.</summary>
    private const double LeastNoise = 0.1 / 255;

    private readonly NoiseModel model;
    private readonly double darkest, brightest;
    private readonly double[] coefficients;

    private NoiseLevelFunction(NoiseModel model, (double Level, double Sigma, int Blocks)[] points)
    {
        this.model = model;
        (darkest, brightest) = (points.Min(point => point.Level), points.Max(point => point.Level));

        // Both fits are linear, the exponential in its logarithm. Few classes support only the first terms.
        int terms = Math.Clamp(points.Length / 2, 1, Terms(1).Length);
        Matrix<double> design = Matrix<double>.Build.DenseOfRowArrays(points.Select(point => Terms(point.Level)[..terms]));
        Vector<double> sigmas = Vector<double>.Build.DenseOfEnumerable(points.Select(point => point.Sigma));
        Matrix<double> weights = Matrix<double>.Build.DenseOfDiagonalArray(
            [.. points.Select(point => Math.Sqrt(point.Blocks) / (model == NoiseModel.Polynomial ? point.Sigma : 1))]);
        coefficients = [.. (weights * design).QR().Solve(weights * (model == NoiseModel.Polynomial ? sigmas : sigmas.PointwiseLog()))];
    }

    /// <summary>Null if the plane has too few unclipped blocks to tell.</summary>
    public static NoiseLevelFunction? Fit(Plane encoded, NoiseModel model)
    {
        (double Level, double Sigma, int Blocks)[] points =
        [
            .. from block in Blocks(encoded)
               group block by (int)(block.Level * Classes) into members
               where members.Count() >= FewestBlocks
               let flat = members.OrderBy(member => member.Roughness).Take((int)Math.Ceiling(FlatShare * members.Count())).ToArray()
               select (flat.Average(member => member.Level), Math.Max(flat.Select(member => member.Sigma).Median(), LeastNoise), flat.Length),
        ];
        return points.Length > 0 ? new(model, points) : null;
    }

    /// <summary>Level beyond the levels that were measured, where a polynomial would run wild.</summary>
    public float At(float level)
    {
        double sum = coefficients.Zip(Terms(Math.Clamp(level, darkest, brightest)), (a, b) => a * b).Sum();
        return (float)(model == NoiseModel.Polynomial ? Math.Max(sum, 0) : Math.Exp(sum));
    }

    /// <summary>Roughness comes from means of four pixels, so choosing by it barely favours blocks whose noise happens to be low.</summary>
    private static IEnumerable<(double Level, double Sigma, double Roughness)> Blocks(Plane plane)
    {
        // The second differences' weights have a root sum of squares of 6; the median block reads 3% under the mean.
        const double Gain = 6 * 0.97;
        for (int top = 1; top + Block < plane.Height; top += Block)
        {
            for (int left = 1; left + Block < plane.Width; left += Block)
            {
                double sum = 0, energy = 0, coarse = 0;
                int clipped = 0;
                for (int i = 0; i < Block * Block; i++)
                {
                    int x = left + (i % Block), y = top + (i / Block);
                    double response = Bend(plane, x, y - 1) - (2 * Bend(plane, x, y)) + Bend(plane, x, y + 1);
                    (sum, energy) = (sum + plane[x, y], energy + (response * response));
                    clipped += plane[x, y] is <= 0 or >= 1 ? 1 : 0;
                    if (x % 2 == 1 && y % 2 == 1)
                    {
                        double mean = (plane[x, y] + plane[x + 1, y] + plane[x, y + 1] + plane[x + 1, y + 1]) / 4;
                        coarse += 4 * mean * mean;
                    }
                }

                if (clipped < Block)
                {
                    yield return (sum / (Block * Block), Math.Sqrt(energy) / Block / Gain, coarse - (sum * sum / (Block * Block)));
                }
            }
        }
    }

    private static float Bend(Plane plane, int x, int y) => plane[x - 1, y] - (2 * plane[x, y]) + plane[x + 1, y];

    private double[] Terms(double level) =>
        model == NoiseModel.Polynomial ? [1, level, level * level, level * level * level] : [1, Math.Log(level), level];
}
