using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// The median over time at each position, in 16-bit lanes, by Batcher's merge-exchange network with the
/// exchanges that cannot reach the middle left out. One instance serves any number of threads.
/// </summary>
internal sealed class TemporalMedian
{
    /// <summary>Marks a value that does not count. Where none counts, the median is this too.</summary>
    public const short Missing = short.MinValue;

    /// <summary>Vectors that pass through the network together, so that no exchange waits for the one before.</summary>
    private const int Abreast = 4;

    private readonly int count;
    private readonly int partner;
    private readonly (int Low, int High)[] exchanges;

    /// <param name="count">How many values each position has.</param>
    public TemporalMedian(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        this.count = count;
        partner = count % 2 == 0 ? (count / 2) - 1 : Math.Min((count / 2) + 1, count - 1);
        exchanges = Pruned(MergeExchange(count), [count / 2, partner]);
    }

    /// <summary>Of an even number of values, gives the mean of the middle two, rounded to even.</summary>
    /// <param name="rows">One row for each moment, <paramref name="stride"/> apart, followed by <see cref="Plane.Slack"/>.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Of(short[] rows, int stride, Span<short> median)
    {
        int lanes = Vector<short>.Count;
        ArgumentOutOfRangeException.ThrowIfLessThan(rows.Length, ((count - 1) * stride) + median.Length + lanes);
        using var workspace = new Workspace();
        Span<Vector<short>> values = MemoryMarshal.Cast<short, Vector<short>>(workspace.Array<short>((count + 2) * Abreast * lanes).AsSpan());
        Span<Vector<short>> oddMissing = values.Slice(count * Abreast, Abreast), results = values.Slice((count + 1) * Abreast, Abreast);
        Vector<short> missing = new(Missing);
        for (int x = 0; x < median.Length; x += Abreast * lanes)
        {
            for (int v = 0; v < Abreast; v++)
            {
                // Missing values go to the bottom and the top in turn, which leaves the middle where it was.
                Vector<short> odd = Vector<short>.Zero;
                for (int i = 0, at = Math.Min(x + (v * lanes), median.Length); i < count; i++, at += stride)
                {
                    Vector<short> value = rows.At(at), isMissing = Vector.Equals(value, missing);
                    values[(i * Abreast) + v] = value ^ (isMissing & odd);
                    odd ^= isMissing;
                }

                oddMissing[v] = odd;
            }

            Sort(ref values[0]);
            for (int v = 0; v < Abreast; v++)
            {
                Vector<short> middle = values[(count / 2 * Abreast) + v];
                Vector<short> needsPartner = count % 2 == 0 ? ~oddMissing[v] : oddMissing[v];
                Vector<short> other = Vector.ConditionalSelect(needsPartner, values[(partner * Abreast) + v], middle);
                Vector<short> floor = (middle & other) + ((middle ^ other) >> 1);
                Vector<short> mean = floor + ((middle ^ other) & floor & Vector<short>.One);
                results[v] = Vector.ConditionalSelect(Vector.Equals(Vector.Min(middle, other), missing), missing, mean);
            }

            MemoryMarshal.Cast<Vector<short>, short>(results)[..Math.Min(Abreast * lanes, median.Length - x)].CopyTo(median[x..]);
        }
    }

    /// <summary>Knuth, The Art of Computer Programming, algorithm 5.2.2 M.</summary>
    private static List<(int Low, int High)> MergeExchange(int count)
    {
        List<(int, int)> network = [];
        int half = (int)BitOperations.RoundUpToPowerOf2((uint)count) / 2;
        for (int p = half; p > 0; p /= 2)
        {
            for (int q = half, r = 0, distance = p; distance > 0; distance = q - p, q /= 2, r = p)
            {
                for (int i = 0; i < count - distance; i++)
                {
                    if ((i & p) == r)
                    {
                        network.Add((i, i + distance));
                    }
                }
            }
        }

        return network;
    }

    private static (int, int)[] Pruned(List<(int Low, int High)> network, HashSet<int> needed)
    {
        List<(int, int)> kept = [];
        for (int i = network.Count - 1; i >= 0; i--)
        {
            (int low, int high) = network[i];
            if (needed.Contains(low) || needed.Contains(high))
            {
                needed.UnionWith([low, high]);
                kept.Add((low * Abreast, high * Abreast));
            }
        }

        kept.Reverse();
        return [.. kept];
    }

    [MethodImpl(Lanes.Inline)]
    private static void Exchange(ref Vector<short> low, ref Vector<short> high)
    {
        Vector<short> a = low, b = high;
        low = Vector.Min(a, b);
        high = Vector.Max(a, b);
    }

    [MethodImpl(Lanes.Kernel)]
    private void Sort(ref Vector<short> values)
    {
        foreach ((int low, int high) in exchanges)
        {
            ref Vector<short> a = ref Unsafe.Add(ref values, low), b = ref Unsafe.Add(ref values, high);
            Exchange(ref a, ref b);
            Exchange(ref Unsafe.Add(ref a, 1), ref Unsafe.Add(ref b, 1));
            Exchange(ref Unsafe.Add(ref a, 2), ref Unsafe.Add(ref b, 2));
            Exchange(ref Unsafe.Add(ref a, 3), ref Unsafe.Add(ref b, 3));
        }
    }
}
