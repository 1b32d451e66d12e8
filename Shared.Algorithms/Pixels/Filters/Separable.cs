using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Runs a symmetric filter along rows and then columns, through a ring of rows that stays in the cache.</summary>
internal static class Separable
{
    public interface ITaps
    {
        Vector<float> Centre(Vector<float> value);

        Vector<float> Add(Vector<float> soFar, Vector<float> before, Vector<float> after, int distance);
    }

    /// <summary>Edge pixels are repeated, and <paramref name="target"/> may be <paramref name="source"/>.</summary>
    [MethodImpl(Kernel)]
    public static void Apply<TTaps>(Plane source, Plane target, int radius, TTaps taps)
        where TTaps : struct, ITaps
    {
        int width = source.Width, height = source.Height, stride = width + (2 * Count), rows = Math.Min(height, (2 * radius) + 1);
        using var workspace = new Workspace();
        float[] ring = workspace.Array<float>(rows * stride), line = workspace.Array<float>(width + (2 * radius));
        int[] starts = workspace.Array<int>((2 * radius) + 1);
        for (int y = 0, filtered = 0; y < height; y++)
        {
            for (; filtered <= Math.Min(y + radius, height - 1); filtered++)
            {
                Span<float> row = source.Row(filtered);
                line.AsSpan(0, radius).Fill(row[0]);
                row.CopyTo(line.AsSpan(radius));
                line.AsSpan(radius + width, radius).Fill(row[^1]);
                for (int k = 0; k <= 2 * radius; k++)
                {
                    starts[k] = k;
                }

                Combine(line, starts, radius, width, taps, ring, filtered % rows * stride);
            }

            for (int k = 0; k <= 2 * radius; k++)
            {
                starts[k] = Math.Clamp(y + k - radius, 0, height - 1) % rows * stride;
            }

            Combine(ring, starts, radius, width, taps, line, 0);
            line.AsSpan(0, width).CopyTo(target.Row(y));
        }
    }

    [MethodImpl(Kernel)]
    private static void Combine<TTaps>(float[] source, int[] starts, int radius, int width, TTaps taps, float[] target, int start)
        where TTaps : struct, ITaps
    {
        for (int x = 0; x < width; x += 2 * Count)
        {
            int centre = starts[radius] + x;
            Vector<float> first = taps.Centre(source.At(centre)), second = taps.Centre(source.At(centre + Count));
            for (int k = 1; k <= radius; k++)
            {
                int before = starts[radius - k] + x, after = starts[radius + k] + x;
                first = taps.Add(first, source.At(before), source.At(after), k);
                second = taps.Add(second, source.At(before + Count), source.At(after + Count), k);
            }

            target.Put(start + x, first);
            target.Put(start + x + Count, second);
        }
    }
}
