using System.Numerics;
using Evenlight.Algorithms.Pixels;
using MathNet.Numerics.LinearAlgebra;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Affine maps that give one set of colours the mean and covariance of another (Seibold, 3.2.1 and 3.2.2). Many maps do
/// that, so a change that turns hues is not found again; and scenes with other contents get each other's colours.
/// </summary>
internal static class GaussianTransfer
{
    /// <summary>Added to each variance, for colours from 0 to 1: an axis without spread is then left as it is.</summary>
    private const double LeastVariance = 1e-7;

    /// <summary>Whitens the source along its principal axes, then spreads it along the target's.</summary>
    public static Matrix4x4 ByPrincipalAxes(IReadOnlyList<Vector3> source, IReadOnlyList<Vector3> target) =>
        Between(source, target, Power(Covariance(target), 0.5) * Power(Covariance(source), -0.5));

    /// <summary>The linear Monge-Kantorovich map, which moves colours least.</summary>
    public static Matrix4x4 ByMongeKantorovich(IReadOnlyList<Vector3> source, IReadOnlyList<Vector3> target)
    {
        Matrix<double> spread = Covariance(source), root = Power(spread, 0.5), inverseRoot = Power(spread, -0.5);
        return Between(source, target, inverseRoot * Power(root * Covariance(target) * root, 0.5) * inverseRoot);
    }

    /// <summary>The rotation into the colours' principal axes. The widest comes first, and points towards white.</summary>
    public static Matrix4x4 PrincipalAxes(IReadOnlyList<Vector3> colours)
    {
        Matrix<double> axes = Covariance(colours).Evd(Symmetricity.Symmetric).EigenVectors;
        double sign = axes.Column(2).Sum() < 0 ? -1 : 1;
        return ColourMap.AffineOf((row, column) => column < 3 ? sign * axes[column, 2 - row] : 0);
    }

    private static Matrix4x4 Between(IReadOnlyList<Vector3> source, IReadOnlyList<Vector3> target, Matrix<double> linear) =>
        Matrix4x4.CreateTranslation(-source.Mean())
        * ColourMap.AffineOf((row, column) => column < 3 ? linear[row, column] : 0)
        * Matrix4x4.CreateTranslation(target.Mean());

    private static Matrix<double> Covariance(IReadOnlyList<Vector3> colours)
    {
        Vector3 mean = colours.Mean();
        Vector3[] rows = [.. Enumerable.Range(0, 3).Select(c => colours.Select(colour => (colour - mean) * (colour[c] - mean[c])).Mean())];
        return Matrix<double>.Build.Dense(3, 3, (row, column) => rows[row][column] + (row == column ? LeastVariance : 0));
    }

    private static Matrix<double> Power(Matrix<double> symmetric, double exponent)
    {
        var parts = ((symmetric + symmetric.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        double[] values = [.. parts.EigenValues.Select(value => Math.Pow(Math.Max(value.Real, LeastVariance * LeastVariance), exponent))];
        return parts.EigenVectors * Matrix<double>.Build.DenseOfDiagonalArray(values) * parts.EigenVectors.Transpose();
    }
}
