using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>Interpolates one table of a <see cref="BilateralGrid"/> trilinearly, a row of pixels at a time.</summary>
/// <param name="nodes">Over the pixels that are to be sliced.</param>
internal sealed class GridSlicer(Grid nodes, float[] table, Workspace workspace)
{
    private const int Levels = BilateralGrid.Levels;

    /// <summary>The tables of one row of nodes, with the first and the last repeated.</summary>
    private readonly float[] line = workspace.Array<float>((nodes.Width + 2) * Levels);

    /// <summary>Writes up to a vector beyond the row's end.</summary>
    [MethodImpl(Kernel)]
    public void Slice(int y, float[] levels, int start, float[] target, int targetStart)
    {
        (float[] row, float[] all, int step, int count, int width) = (line, table, nodes.Step, nodes.Width * Levels, nodes.CanvasWidth);
        (int top, int bottom, float down) = BilateralGrid.Between(y, step, nodes.Height);
        for (int i = 0; i < count; i += Count)
        {
            row.Put(Levels + i, Mix(all.At((top * count) + i), all.At((bottom * count) + i), All(down)));
        }

        row.AsSpan(Levels, Levels).CopyTo(row);
        row.AsSpan(count, Levels).CopyTo(row.AsSpan(count + Levels));
        Vector<float> perPixel = All(1f / step);
        for (int left = 0, from = (step / 2) - step; from < width; left += Levels, from += step)
        {
            float middle = from - (step % 2 == 0 ? 0.5f : 0);
            for (int x = Math.Max(from, 0), end = Math.Min(from + step, width); x < end; x += Count)
            {
                Vector<float> level = levels.At(start + x), whole = Vector.Floor(level), across = (Vector<float>.Indices + All(x - middle)) * perPixel;
                Vector<int> lower = Vector.ConvertToInt32Native(whole), upper = lower + Vector<int>.One;
                Vector<float> low = Mix(row.Lookup(left, lower), row.Lookup(left + Levels, lower), across);
                Vector<float> high = Mix(row.Lookup(left, upper), row.Lookup(left + Levels, upper), across);
                target.Put(targetStart + x, Mix(low, high, level - whole));
            }
        }
    }
}
