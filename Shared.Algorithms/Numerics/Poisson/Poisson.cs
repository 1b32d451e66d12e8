using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Numerics;

/// <summary>
/// The image whose gradient is nearest to a given field, with Neumann borders: a cosine transform along the rows
/// leaves one tridiagonal system down each column. Direct, for any size. Gradients are forward differences, so
/// the last column of dx and the last row of dy are ignored.
/// </summary>
internal static class Poisson
{
    /// <summary>Columns eliminated together: enough to read whole cache lines and to hide the latency of a division.</summary>
    private const int ColumnsPerBlock = 128;

    /// <summary>Minimises |grad u - g|^2. The result has a mean of zero.</summary>
    public static Plane Solve(Plane dx, Plane dy, Cores cores)
    {
        var solution = new Plane(dx.Width, dx.Height);
        Solve(dx, dy, solution, cores);
        return solution;
    }

    /// <summary>Solves into <paramref name="target"/>, which may be <paramref name="dx"/> but not <paramref name="dy"/>.</summary>
    public static void Solve(Plane dx, Plane dy, Plane target, Cores cores) =>
        Invert(target, 0, 0, (y, row) => NegativeDivergence(dx, dy, y, row), cores);

    /// <summary>
    /// Minimises |grad u - g|^2 + lambda |u - anchor|^2: the anchor decides what varies over more than about
    /// 1 / sqrt(lambda) pixels, and the gradients decide the rest.
    /// </summary>
    public static Plane SolveScreened(Plane dx, Plane dy, Plane anchor, float lambda, Cores cores)
    {
        var solution = new Plane(dx.Width, dx.Height);
        SolveScreened(dx, dy, anchor, lambda, solution, cores);
        return solution;
    }

    /// <summary>Solves into <paramref name="target"/>, which may be any of the inputs but <paramref name="dy"/>.</summary>
    public static void SolveScreened(Plane dx, Plane dy, Plane anchor, float lambda, Plane target, Cores cores)
    {
        double sum = 0;
        for (int y = 0; y < anchor.Height; y++)
        {
            sum += TensorPrimitives.Sum<float>(anchor.Row(y));
        }

        void RightSide(int y, Span<float> row)
        {
            NegativeDivergence(dx, dy, y, row);
            TensorPrimitives.MultiplyAdd(anchor.Row(y), lambda, row, row);
        }

        Invert(target, lambda, sum / anchor.Area, RightSide, cores);
    }

    /// <summary>Replaces f by the u of mean zero for which lambda u - laplacian u is f less its mean.</summary>
    public static void InvertLaplacian(Plane plane, float lambda, Cores cores) =>
        Invert(plane, lambda, 0, (y, row) => plane.Row(y).CopyTo(row), cores);

    /// <summary>The forward differences of a plane, with zeros in the last column of dx and the last row of dy.</summary>
    public static (Plane Dx, Plane Dy) Gradient(Plane plane)
    {
        Plane dx = new(plane.Width, plane.Height), dy = new(plane.Width, plane.Height);
        for (int y = 0; y < plane.Height; y++)
        {
            TensorPrimitives.Subtract(plane.Row(y)[1..], plane.Row(y)[..^1], dx.Row(y));
        }

        TensorPrimitives.Subtract(plane.Pixels[plane.Width..], plane.Pixels[..^plane.Width], dy.Pixels);
        return (dx, dy);
    }

    private static void NegativeDivergence(Plane dx, Plane dy, int y, Span<float> row)
    {
        ReadOnlySpan<float> steps = dx.Row(y)[..^1];
        row[0] = 0;
        steps.CopyTo(row[1..]);
        TensorPrimitives.Subtract(row[..^1], steps, row[..^1]);
        if (y > 0)
        {
            TensorPrimitives.Add(row, dy.Row(y - 1), row);
        }

        if (y < dy.Height - 1)
        {
            TensorPrimitives.Subtract(row, dy.Row(y), row);
        }
    }

    private static void Invert(Plane target, float lambda, double mean, Action<int, Span<float>> rightSide, Cores cores)
    {
        int width = target.Width, height = target.Height;
        var transform = CosineTransform.Of(width);
        cores.ForStrips(height, CosineTransform.Batch, (top, bottom) =>
        {
            using var workspace = new Workspace();
            Span<float> row = workspace.Array<float>(width).AsSpan(0, width);
            for (int y = top; y < bottom; y++)
            {
                rightSide(y, row);
                row.CopyTo(target.Row(y));
            }

            transform.Forward(target.Pixels[(top * width)..(bottom * width)]);
        });

        // The constant is known, and a weak screen would find it only by dividing rounding errors by almost nothing.
        SetMeanOfFirstColumn(target, 0);
        cores.ForStrips(width, ColumnsPerBlock, (left, right) => SolveColumns(target, left, right - left, lambda));
        SetMeanOfFirstColumn(target, mean * width);
        cores.ForStrips(height, CosineTransform.Batch, (top, bottom) => transform.Inverse(target.Pixels[(top * width)..(bottom * width)]));
    }

    private static void SetMeanOfFirstColumn(Plane spectrum, double mean)
    {
        double sum = 0;
        for (int y = 0; y < spectrum.Height; y++)
        {
            sum += spectrum[0, y];
        }

        double shift = mean - (sum / spectrum.Height);
        for (int y = 0; y < spectrum.Height; y++)
        {
            spectrum[0, y] = (float)(spectrum[0, y] + shift);
        }
    }

    /// <summary>
    /// Thomas's elimination. A pivot is carried as its excess over one, because at low frequencies
    /// that excess is all that matters and would be lost in a float beside the one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveColumns(Plane spectrum, int left, int columns, float lambda)
    {
        using var workspace = new Workspace();
        int last = spectrum.Height - 1, lanes = Vector<float>.Count;
        Plane sums = workspace.Plane(ColumnsPerBlock, last + 1), losses = workspace.Plane(ColumnsPerBlock, last + 1);
        Span<float> screens = stackalloc float[ColumnsPerBlock], excesses = stackalloc float[ColumnsPerBlock];
        Span<float> carried = stackalloc float[ColumnsPerBlock], row = stackalloc float[ColumnsPerBlock];
        for (int x = 0; x < ColumnsPerBlock; x++)
        {
            excesses[x] = screens[x] = (float)(lambda + Math.Pow(2 * Math.Sin(Math.PI * (left + x) / (2 * spectrum.Width)), 2));
        }

        for (int y = 0; y < last; y++)
        {
            spectrum.Row(y).Slice(left, columns).CopyTo(row);
            Span<float> sumRow = sums.Row(y), lossRow = losses.Row(y);
            for (int x = 0; x < columns; x += lanes)
            {
                Vector<float> excess = new(excesses[x..]), sum = new Vector<float>(row[x..]) + new Vector<float>(carried[x..]);
                Vector<float> loss = excess / (excess + Vector<float>.One);
                sum.CopyTo(sumRow[x..]);
                loss.CopyTo(lossRow[x..]);
                (sum - (sum * loss)).CopyTo(carried[x..]);
                (new Vector<float>(screens[x..]) + loss).CopyTo(excesses[x..]);
            }
        }

        for (int x = 0; x < columns; x++)
        {
            row[x] = spectrum[left + x, last] = excesses[x] > 0 ? (spectrum[left + x, last] + carried[x]) / excesses[x] : 0;
        }

        for (int y = last - 1; y >= 0; y--)
        {
            Span<float> sumRow = sums.Row(y), lossRow = losses.Row(y);
            for (int x = 0; x < columns; x += lanes)
            {
                Vector<float> sum = new Vector<float>(sumRow[x..]) + new Vector<float>(row[x..]);
                (sum - (sum * new Vector<float>(lossRow[x..]))).CopyTo(row[x..]);
            }

            row[..columns].CopyTo(spectrum.Row(y)[left..]);
        }
    }
}
