using Evenlight.Algorithms.SingleFrame;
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
/// It is measured in the flatter blocks of each class of level.
/// </summary>
internal sealed class NoiseLevelFunction
{
    private const int Classes = 32;

    /// <summary>A class with fewer blocks is too rough a measure.</summary>
    private const int FewestBlocks = 8;

    /// <summary>The share of each class, flattest first, that is measured.</summary>
    private const double FlatShare = 0.5;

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

    /// <summary>Null if the plane has too few flat, unclipped blocks to tell.</summary>
    public static NoiseLevelFunction? Fit(Plane encoded, NoiseModel model)
    {
        NoiseBlock[] blocks = NoiseBlock.Of(encoded);
        return Fit(blocks, i => blocks[i].IsUnclipped && blocks[i].IsFlat, flat => flat.Select(i => blocks[i].Variance).Median(), model);
    }

    /// <summary>
    /// The noise that one plane has beyond another in register with it. Their texture cancels block by block, so this
    /// needs no flat areas. The noise of their difference is a bound, which keeps stronger contrast from passing for noise.
    /// </summary>
    public static NoiseLevelFunction? FitExcess(Plane noisy, Plane clean, NoiseModel model)
    {
        NoiseBlock[] more = NoiseBlock.Of(noisy), less = NoiseBlock.Of(clean);
        NoiseBlock[] difference = NoiseBlock.Of(Plane.From(clean.Width, clean.Height, (x, y) => noisy[x, y] - clean[x, y]));
        return Fit(
            less,
            i => less[i].IsUnclipped && more[i].IsUnclipped,
            flat => Math.Min(flat.Select(i => more[i].Variance - less[i].Variance).Median(), flat.Select(i => difference[i].Variance).Median()),
            model);
    }

    /// <summary>Constant beyond the levels that were measured, where a polynomial would run wild.</summary>
    public float At(float level)
    {
        double sum = coefficients.Zip(Terms(Math.Clamp(level, darkest, brightest)), (a, b) => a * b).Sum();
        return (float)(model == NoiseModel.Polynomial ? Math.Max(sum, 0) : Math.Exp(sum));
    }

    private static NoiseLevelFunction? Fit(NoiseBlock[] blocks, Func<int, bool> isUsable, Func<int[], double> varianceOf, NoiseModel model)
    {
        (double Level, double Sigma, int Blocks)[] points =
        [
            .. from i in Enumerable.Range(0, blocks.Length).Where(isUsable)
               group i by (int)(blocks[i].Level * Classes) into members
               where members.Count() >= FewestBlocks
               let flat = members.OrderBy(i => blocks[i].Roughness).Take((int)Math.Ceiling(FlatShare * members.Count())).ToArray()
               select (flat.Average(i => blocks[i].Level), Math.Sqrt(Math.Max(varianceOf(flat), LeastNoise * LeastNoise)), flat.Length),
        ];
        return points.Length > 0 ? new(model, points) : null;
    }

    private double[] Terms(double level) =>
        model == NoiseModel.Polynomial ? [1, level, level * level, level * level * level] : [1, Math.Log(level), level];
}
