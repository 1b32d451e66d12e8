using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Registration;

/// <summary>
/// Fits a map to patch matches by iteratively reweighted least squares with Geman-McClure weights. The map is a similarity,
/// an affine map or a homography: each pair of further parameters must pass an F-test, or it would only add jitter.
/// </summary>
internal static class RobustFit
{
    private const int Parameters = 8;
    private const int Similarity = 4;

    /// <summary>Below this a match is as likely to be chance.</summary>
    private const float LeastCorrelation = 0.2f;

    /// <summary>Times the median residual: where a match's weight has fallen to a quarter.</summary>
    private const double Tolerance = 3;

    /// <summary>Far above the textbook's 3, since neighbouring patches share the errors that a shadow causes.</summary>
    private const double LeastF = 25;

    /// <summary>With fewer matches, a similarity is all that can be checked.</summary>
    private const int FewestForPerspective = 24;

    /// <summary>In half widths. Matches in a thinner strip, such as a skyline, would bend the rest of the picture at will.</summary>
    private const double LeastLever = 0.12;

    /// <summary>The map from the reference to the frame. Gives back <paramref name="start"/> if the matches say nothing.</summary>
    /// <param name="startError">Pixels by which <paramref name="start"/> may be wrong.</param>
    [MethodImpl(Lanes.Kernel)]
    public static Homography Fit(List<PatchMatch> matches, Homography start, double startError, int rounds, int width, int height)
    {
        PatchMatch[] usable = [.. matches.Where(match => match.Correlation >= LeastCorrelation)];
        if (usable.Length < 3)
        {
            return start;
        }

        // Centred and scaled to about ±1, so that the normal equations are well conditioned.
        double half = Math.Max(width, height) / 2.0, centreX = width / 2.0, centreY = height / 2.0;
        var toUnit = new Homography(1 / half, 0, -centreX / half, 0, 1 / half, -centreY / half, 0, 0, 1);
        float[] errors = new float[usable.Length], weighted = new float[usable.Length];
        Homography map = start;
        for (int round = 0; round < rounds; round++, startError /= 2)
        {
            for (int i = 0; i < usable.Length; i++)
            {
                errors[i] = (float)SquaredError(usable[i], map);
                weighted[i] = errors[i] * (float)Precision(usable[i]);
            }

            double typical = Tolerance * Tolerance * Quantile.Median(weighted);
            var equations = new NormalEquations();
            for (int i = 0; i < usable.Length; i++)
            {
                (Patch patch, double precision) = (usable[i].Patch, Precision(usable[i]));
                double scale = Math.Min(typical / precision, 0.25) + (startError * startError) + 1e-6, inlier = scale / (scale + errors[i]);
                equations.Add(toUnit.Apply(patch.X, patch.Y), toUnit.Apply(usable[i].X, usable[i].Y), patch, precision * inlier * inlier);
            }

            map = toUnit.Then(equations.Solve(usable.Length)).Then(toUnit.Inverse());
        }

        return double.IsFinite(map.H11 + map.H22 + map.H13 + map.H23) ? map : start;
    }

    /// <summary>The ratio of signal to noise, capped so that no perfect match, such as an overlay's, outweighs the scene.</summary>
    private static double Precision(PatchMatch match)
    {
        double shared = match.Correlation * match.Correlation;
        return match.Patch.Trust * shared / (1.1 - shared);
    }

    /// <summary>In square pixels, counting only the directions that the patch can see.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double SquaredError(PatchMatch match, Homography map)
    {
        Patch patch = match.Patch;
        (double x, double y) = map.Apply(patch.X, patch.Y);
        (x, y) = (x - match.X, y - match.Y);
        return 2 * ((patch.Xx * x * x) + (2 * patch.Xy * x * y) + (patch.Yy * y * y)) / (patch.Xx + patch.Yy + 1e-9);
    }

    /// <summary>
    /// For the shift, then zoom and turn, then stretch and shear, then perspective. In that order one Cholesky factor
    /// solves all three models, and its forward substitution tells what each parameter explains.
    /// </summary>
    private sealed class NormalEquations
    {
        /// <summary>The last column is the right-hand side, and the last corner the sum of squares.</summary>
        private const int Size = Parameters + 1;

        private readonly double[] sums = new double[Size * Size];

        [MethodImpl(Lanes.Kernel)]
        public void Add((double X, double Y) from, (double X, double Y) to, Patch patch, double weight)
        {
            (double x, double y) = from;
            ReadOnlySpan<double> alongX = [1, 0, x, -y, x, y, -x * to.X, -y * to.X, to.X - x];
            ReadOnlySpan<double> alongY = [0, 1, y, x, -y, x, -x * to.Y, -y * to.Y, to.Y - y];
            for (int row = 0; row < Size; row++)
            {
                double u = weight * ((patch.Xx * alongX[row]) + (patch.Xy * alongY[row]));
                double v = weight * ((patch.Xy * alongX[row]) + (patch.Yy * alongY[row]));
                Span<double> line = sums.AsSpan(row * Size, row + 1);
                for (int column = 0; column < line.Length; column++)
                {
                    line[column] += (u * alongX[column]) + (v * alongY[column]);
                }
            }
        }

        public Homography Solve(int matches)
        {
            Factorise();
            ReadOnlySpan<double> explained = sums.AsSpan(Parameters * Size, Parameters);
            double variance = Math.Pow(sums[^1], 2) / Math.Max((2 * matches) - Parameters, 1);
            double affine = (explained[4] * explained[4]) + (explained[5] * explained[5]);
            double perspective = (explained[6] * explained[6]) + (explained[7] * explained[7]);
            int used = matches < FewestForPerspective || Lever(4) < LeastLever ? Similarity
                : perspective > 2 * LeastF * variance && Lever(6) >= LeastLever * LeastLever ? Parameters
                : affine > 2 * LeastF * variance ? Similarity + 2
                : Similarity;

            var p = new double[Parameters];
            for (int row = used - 1; row >= 0; row--)
            {
                double rest = explained[row];
                for (int later = row + 1; later < used; later++)
                {
                    rest -= sums[(later * Size) + row] * p[later];
                }

                p[row] = rest / sums[(row * Size) + row];
            }

            return new(1 + p[2] + p[4], p[5] - p[3], p[0], p[3] + p[5], 1 + p[2] - p[4], p[1], p[6], p[7], 1);
        }

        /// <summary>How well the weaker of a pair of parameters is fixed, against the shift.</summary>
        private double Lever(int first) => Math.Min(sums[first * (Size + 1)], sums[(first + 1) * (Size + 1)]) / Math.Max(sums[0], sums[Size + 1]);

        private void Factorise()
        {
            // A parameter that no patch can see, such as a shift along a bare horizon, stays at zero.
            double ridge = (1e-7 * (sums[0] + sums[Size + 1])) + 1e-30;
            for (int row = 0; row < Size; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    double rest = sums[(row * Size) + column];
                    for (int k = 0; k < column; k++)
                    {
                        rest -= sums[(row * Size) + k] * sums[(column * Size) + k];
                    }

                    sums[(row * Size) + column] = column < row
                        ? rest / sums[(column * Size) + column]
                        : Math.Sqrt(Math.Max(rest, 0) + (row < Parameters ? ridge : 0));
                }
            }
        }
    }
}
