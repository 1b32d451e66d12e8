using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Comparing;

/// <summary>Cells of a log image, picked evenly from a region, which stand for it in robust statistics.</summary>
internal static class Probe
{
    /// <summary>The cells among about <paramref name="count"/> tried whose weight is over a half.</summary>
    /// <param name="less">Subtracted from each, if given.</param>
    [MethodImpl(Lanes.Kernel)]
    public static Vector3[] Of(Opponent image, Opponent? less, Plane weight, int count)
    {
        using var workspace = new Workspace();
        Span<int> places = Places(weight, count, workspace);
        var cells = new Vector3[places.Length];
        for (int n = 0; n < cells.Length; n++)
        {
            cells[n] = less is null ? image.Cell(places[n]) : image.Cell(places[n]) - less.Cell(places[n]);
        }

        return cells;
    }

    /// <summary>The same for one plane.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static float[] Of(Plane values, Plane weight, int count)
    {
        using var workspace = new Workspace();
        Span<int> places = Places(weight, count, workspace);
        var cells = new float[places.Length];
        for (int n = 0; n < cells.Length; n++)
        {
            cells[n] = values.Data[places[n]];
        }

        return cells;
    }

    [MethodImpl(Lanes.Kernel)]
    private static Span<int> Places(Plane weight, int count, Workspace workspace)
    {
        // Steps of the golden ratio, here in 32-bit fixed point, never fall into line with a pattern in the scene.
        const uint Golden = 2654435769;
        count = Math.Min(count, (weight.Area / 16) + 16);
        int[] places = workspace.Array<int>(count);
        int found = 0;
        long rowsPerStep = ((long)weight.Height << 32) / count;
        for (uint n = 0; n < count; n++)
        {
            int i = ((int)((n * rowsPerStep) >> 32) * weight.Width) + (int)(((long)(n * Golden) * weight.Width) >> 32);
            places[found] = i;
            found += weight.Data[i] > 0.5f ? 1 : 0;
        }

        return places.AsSpan(0, found);
    }
}
