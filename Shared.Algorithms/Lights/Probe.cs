using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms;

/// <summary>Cells of a log image, picked evenly from a region, which stand for it in robust statistics.</summary>
internal static class Probe
{
    /// <summary>The cells among about <paramref name="count"/> tried whose weight is over a half.</summary>
    /// <param name="less">Subtracted from each, if given.</param>
    [MethodImpl(Lanes.Kernel)]
    public static Vector3[] Of(Opponent image, Opponent? less, Plane weight, int count)
    {
        // Steps of the golden ratio never fall into line with a row, or with a pattern in the scene.
        const double Golden = 0.6180339887498949;
        count = Math.Min(count, weight.Area);
        var cells = new List<Vector3>(count);
        for (int n = 0; n < count; n++)
        {
            double turn = n * Golden;
            int i = ((int)((long)n * weight.Height / count) * weight.Width) + (int)((turn - Math.Floor(turn)) * weight.Width);
            if (weight.Data[i] > 0.5f)
            {
                cells.Add(less is null ? image.Cell(i) : image.Cell(i) - less.Cell(i));
            }
        }

        return [.. cells];
    }

    /// <summary>The median along each axis; zero for no cells.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static Vector3 Median(ReadOnlySpan<Vector3> cells)
    {
        using var workspace = new Workspace();
        Span<float> values = workspace.Array<float>(cells.Length).AsSpan(0, cells.Length);
        Vector3 median = default;
        for (int axis = 0; axis < 3; axis++)
        {
            for (int i = 0; i < cells.Length; i++)
            {
                values[i] = cells[i][axis];
            }

            median[axis] = Quantile.Median(values);
        }

        return median;
    }
}
