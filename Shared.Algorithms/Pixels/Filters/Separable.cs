using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Runs a symmetric filter along rows and then columns, through a ring of rows that stays in the cache.</summary>
internal static unsafe class Separable
{
    public interface ITaps
    {
        Vector<float> Weight(int distance);

        Vector<float> Centre(Vector<float> value, Vector<float> weight);

        Vector<float> Add(Vector<float> soFar, Vector<float> before, Vector<float> after, Vector<float> weight);
    }

    /// <summary>The floats of one step, by less than which a row may be overrun.</summary>
    private static int Abreast => 4 * Count;

    /// <summary>Edge pixels are repeated, and <paramref name="target"/> may be <paramref name="source"/>.</summary>
    [MethodImpl(Kernel)]
    public static void Apply<TTaps>(Plane source, Plane target, int radius, TTaps taps)
        where TTaps : struct, ITaps
    {
        int width = source.Width, height = source.Height, stride = (width + Abreast - 1) & -Abreast, rows = Math.Min(height, (2 * radius) + 1), side = (2 * radius) + 1;
        CheckBounds(target.Data, 0, source.Area + Abreast - 1);
        using var workspace = new Workspace();

        // An overrun must stay within the rows that have been read.
        bool isDirect = radius * width >= Abreast;
        fixed (float* room = workspace.Array<float>(((rows + 1) * stride) + side), results = target.Data)
        fixed (nint* along = workspace.Array<nint>(2 * side))
        {
            float* ring = Aligned(room), line = ring + (rows * stride);
            float** across = (float**)along, down = across + side;
            for (int k = 0; k < side; k++)
            {
                across[k] = line + k;
                down[k] = ring;
            }

            for (int y = -radius, next = 0; y < height; y++)
            {
                float* newest = down[side - 1];
                if (y + radius < height)
                {
                    Span<float> row = source.Row(y + radius);
                    row.CopyTo(new(line + radius, width));
                    for (int k = 0; k < radius; k++)
                    {
                        (line[k], line[radius + width + k]) = (row[0], row[^1]);
                    }

                    newest = ring + (next * stride);
                    next = next + 1 == rows ? 0 : next + 1;
                    Combine(across + radius, radius, width, taps, newest);
                }

                for (int k = 0; k < side; k++)
                {
                    down[k] = k + 1 < side ? down[k + 1] : newest;
                }

                if (y >= 0 && isDirect)
                {
                    Combine(down + radius, radius, width, taps, results + (y * width));
                }
                else if (y >= 0)
                {
                    Combine(down + radius, radius, width, taps, line);
                    new Span<float>(line, width).CopyTo(target.Row(y));
                }
            }
        }
    }

    /// <param name="rows">The middle one of the rows' addresses.</param>
    [MethodImpl(Kernel)]
    private static void Combine<TTaps>(float** rows, nint radius, nint width, TTaps taps, float* target)
        where TTaps : struct, ITaps
    {
        float* middle = rows[0];
        Vector<float> own = taps.Weight(0);
        if (radius == 1)
        {
            float* before = rows[-1], after = rows[1];
            Vector<float> weight = taps.Weight(1);
            for (nint x = 0; x < width; x += Count)
            {
                taps.Add(taps.Centre(Vector.Load(middle + x), own), Vector.Load(before + x), Vector.Load(after + x), weight).Store(target + x);
            }

            return;
        }

        for (nint x = 0; x < width; x += Abreast)
        {
            var centre = (Vector<float>*)(middle + x);
            Vector<float> a = taps.Centre(centre[0], own), b = taps.Centre(centre[1], own), c = taps.Centre(centre[2], own), d = taps.Centre(centre[3], own);
            for (nint k = 1; k <= radius; k++)
            {
                Vector<float>* before = (Vector<float>*)(rows[-k] + x), after = (Vector<float>*)(rows[k] + x);
                Vector<float> weight = taps.Weight((int)k);
                a = taps.Add(a, before[0], after[0], weight);
                b = taps.Add(b, before[1], after[1], weight);
                c = taps.Add(c, before[2], after[2], weight);
                d = taps.Add(d, before[3], after[3], weight);
            }

            var to = (Vector<float>*)(target + x);
            (to[0], to[1], to[2], to[3]) = (a, b, c, d);
        }
    }
}
