using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>Finds a camera's invariant angle, in degrees from 0 to 180 (Steinmetz 2007, section 4.2).</summary>
public static class InvariantAngle
{
    /// <summary>Pixels taken from each picture; more do not sharpen the minimum.</summary>
    private const int MostSamples = 8192;

    /// <summary>Fewer pixels than this do not fill a histogram.</summary>
    private const int FewestSamples = 64;

    /// <summary>Linear light. Outside this range a channel is mostly noise, or clipped.</summary>
    private const float Darkest = 0.01f, Brightest = 0.95f;

    /// <summary>Log chromaticity. Colours that spread less than this are one colour, and give no direction.</summary>
    private const float LeastSpread = 0.005f;

    /// <summary>The angle at which the invariant has least entropy (Finlayson, Drew and Lu 2004), summed over pictures of one camera.</summary>
    /// <remarks>The pictures must show surfaces both in sun and in shade. One compressed picture can be tens of degrees out.</remarks>
    /// <returns>Null if no picture has enough well exposed pixels of differing colour.</returns>
    public static double? ByEntropy(IEnumerable<LinearImage> images)
    {
        ArgumentNullException.ThrowIfNull(images);

        // Entropies are pooled rather than pixels, because white balance shifts each picture's chromaticities.
        double[]? total = null;
        foreach (Vector2[] samples in images.Select(Sample).Where(samples => samples.Length >= FewestSamples))
        {
            if (samples.Average(sample => sample.LengthSquared()) > LeastSpread * LeastSpread)
            {
                total ??= new double[180];
                for (int degrees = 0; degrees < total.Length; degrees++)
                {
                    total[degrees] += Entropy(samples, degrees);
                }
            }
        }

        return total is null ? null : Array.IndexOf(total, total.Min());
    }

    /// <summary>The angle from one chart of matte patches under lights of several temperatures, by orthogonal regression.</summary>
    /// <param name="charts">Two or more pictures, each cropped to the patches. Patches that are clipped or nearly black are left out.</param>
    /// <param name="columns">Patches per row.</param>
    /// <param name="rows">Rows of patches.</param>
    /// <returns>The angle, and the root mean square distance of the patches from their lines, in log chromaticity.</returns>
    /// <exception cref="InputException">The lights do not differ in colour, or a picture is too small for the patches.</exception>
    public static (double Degrees, double Residual) ByChart(IEnumerable<LinearImage> charts, int columns = 6, int rows = 4)
    {
        ArgumentNullException.ThrowIfNull(charts);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        Vector2[] points =
        [
            .. charts.SelectMany(chart => PatchColours(chart, columns, rows).Index())
                .Where(patch => IsWellExposed(patch.Item))
                .GroupBy(patch => patch.Index, patch => patch.Item)
                .SelectMany(Centred),
        ];
        double xx = points.Sum(p => p.X * p.X), yy = points.Sum(p => p.Y * p.Y), xy = points.Sum(p => p.X * p.Y);
        if (xx + yy <= LeastSpread * LeastSpread * points.Length)
        {
            throw new InputException("Calibration needs well exposed pictures of the chart under at least two lights of different colour.");
        }

        double across = (xx + yy - double.Hypot(xx - yy, 2 * xy)) / 2;
        return ((double.RadiansToDegrees(Math.Atan2(2 * xy, xx - yy) / 2) + 90) % 180, Math.Sqrt(Math.Max(across, 0) / points.Length));
    }

    private static bool IsWellExposed(Vector3 colour) =>
        Vector3.GreaterThanAll(colour, new(Darkest)) && Vector3.LessThanAll(colour, new(Brightest));

    private static Vector2[] Centred(IEnumerable<Vector3> colours)
    {
        Vector2[] points = [.. colours.Select(colour => LogChromaticity.Of(Vector3.Log(colour)))];
        Vector2 mean = points.Aggregate(Vector2.Zero, Vector2.Add) / points.Length;
        return Array.ConvertAll(points, point => point - mean);
    }

    /// <summary>Averaging blocks, rather than picking pixels, hides the 8-bit lattice, which has low entropy along its own axes.</summary>
    private static Vector2[] Sample(LinearImage image) => Centred(image.Within(MostSamples).ToVectors().Where(IsWellExposed));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Entropy(Vector2[] samples, int degrees)
    {
        const int Bins = 512;
        (float sin, float cos) = MathF.SinCos(float.DegreesToRadians(degrees));
        var axis = new Vector2(cos, sin);
        float squares = 0;
        foreach (Vector2 sample in samples)
        {
            squares += Vector2.Dot(sample, axis) * Vector2.Dot(sample, axis);
        }

        // A third of Scott's width: his rule is for one broad peak, and would merge the narrow ones of single surfaces.
        // Sharing each sample between two bins keeps the curve smooth over the angles.
        float width = 3.5f / 3 * MathF.Max(MathF.Sqrt(squares / samples.Length), LeastSpread / 10) / MathF.Cbrt(samples.Length);
        float[] shares = new float[Bins + 1];
        foreach (Vector2 sample in samples)
        {
            float position = Math.Clamp((Vector2.Dot(sample, axis) / width) + (Bins / 2), 0, Bins - 1);
            int bin = (int)position;
            shares[bin] += (bin + 1 - position) / samples.Length;
            shares[bin + 1] += (position - bin) / samples.Length;
        }

        // The entropy of the density, not of the bins: those narrow with the spread, and would hide the collapse that is sought.
        return -shares.Where(share => share > 0).Sum(share => share * Math.Log(share / width));
    }

    /// <summary>The mean of the middle third of each patch, which leaves room for the chart's frame and a loose crop.</summary>
    private static Vector3[] PatchColours(LinearImage chart, int columns, int rows)
    {
        if (chart.Width / 3 < columns || chart.Height / 3 < rows)
        {
            throw new InputException($"A picture of {chart.Width}x{chart.Height} pixels is too small for {columns}x{rows} patches.");
        }

        Vector3[] thirds = chart.Resized(3 * columns, 3 * rows).ToVectors();
        return [.. Enumerable.Range(0, columns * rows).Select(i => thirds[(((3 * (i / columns)) + 1) * 3 * columns) + (3 * (i % columns)) + 1])];
    }
}
