using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// Channels of one size in 16-bit fixed point, two to a 32-bit word, each pair framed by zeros. The zeros after a row are also
/// those before the next. The buffer is pooled, and has arbitrary contents until it is written and framed.
/// </summary>
internal sealed class FeatureMaps : IDisposable
{
    /// <summary>Words that a kernel may read or write past a pair's last row.</summary>
    private const int Overrun = 80;

    private const int CacheLine = 16;

    /// <param name="channels">An even number.</param>
    /// <param name="fraction">Bits after the binary point. Values beyond the range that this leaves are clipped.</param>
    public FeatureMaps(int channels, int width, int height, int fraction)
    {
        (Pairs, Width, Height, Fraction) = (channels / 2, width, height, fraction);

        // An odd number of cache lines, or the pairs would compete for the same few sets of the cache.
        PairStride = (((((height + 3) * RowStride) + Overrun) / CacheLine) | 1) * CacheLine;
        Data = BufferPool.Rent<int>(Pairs * PairStride);
    }

    public int Pairs { get; }

    public int Width { get; }

    public int Height { get; }

    public int Fraction { get; }

    /// <summary>Whole pairs of vectors, so that no store runs over into the next row.</summary>
    public int RowStride => (Width + (2 * Count)) & -(2 * Count);

    public int PairStride { get; }

    public int[] Data { get; }

    public int Start(int pair, int y) => (pair * PairStride) + ((y + 1) * RowStride) + CacheLine;

    /// <summary>Restores the zeros around every pair, which vector stores run over.</summary>
    [MethodImpl(Kernel)]
    public FeatureMaps Frame()
    {
        for (int pair = 0; pair < Pairs; pair++)
        {
            Data.AsSpan((pair * PairStride)..Start(pair, 0)).Clear();
            for (int y = 0; y < Height; y++)
            {
                Data.AsSpan(Start(pair, y) + Width, RowStride - Width).Clear();
            }

            Data.AsSpan(Start(pair, Height)..((pair + 1) * PairStride)).Clear();
        }

        return this;
    }

    [MethodImpl(Kernel)]
    public void Put(int channel, Plane plane)
    {
        int shift = 16 * (channel % 2);
        Vector<int> half = new(0xFFFF << shift);
        for (int y = 0; y < Height; y++)
        {
            for (int x = 0, to = Start(channel / 2, y); x < Width; x += Count)
            {
                Data.Put(to + x, Vector.ConditionalSelect(half, Fixed(plane.At((y * Width) + x)) << shift, Data.At(to + x)));
            }
        }
    }

    [MethodImpl(Kernel)]
    public Plane Take(int channel, Workspace workspace)
    {
        Plane plane = workspace.Plane(Width, Height);
        for (int y = 0, shift = 16 * (1 - (channel % 2)); y < Height; y++)
        {
            for (int x = 0, from = Start(channel / 2, y); x < Width; x += Count)
            {
                plane.Put((y * Width) + x, Floating((Data.At(from + x) << shift) >> 16));
            }
        }

        return plane;
    }

    /// <summary>Spreads a plane of twice the size over four channels, one for each corner of its blocks. An odd edge is repeated.</summary>
    [MethodImpl(Kernel)]
    public void PutBlocks(int firstChannel, Plane plane)
    {
        for (int y = 0; y < 2 * Height; y++)
        {
            int from = Math.Min(y, plane.Height - 1) * plane.Width, to = Start((firstChannel / 2) + (y % 2), y / 2);
            for (int x = 0; x < Width; x += Count)
            {
                Data.Put(to + x, Vector.AsVectorInt32(Packing.Pack(Fixed(plane.At(from + (2 * x))), Fixed(plane.At(from + (2 * x) + Count)))));
            }

            Span<short> row = MemoryMarshal.Cast<int, short>(Data.AsSpan(to, Width));
            row[^1] = row[plane.Width - 1];
        }
    }

    /// <summary>Undoes <see cref="PutBlocks"/>.</summary>
    [MethodImpl(Kernel)]
    public void TakeBlocks(int firstChannel, Plane plane)
    {
        for (int y = 0; y < plane.Height; y++)
        {
            for (int x = 0, from = Start((firstChannel / 2) + (y % 2), y / 2); x < Width; x += Count)
            {
                Vector.Widen(Halves(from + x), out Vector<int> first, out Vector<int> second);
                plane.Put((y * plane.Width) + (2 * x), Floating(first));
                plane.Put((y * plane.Width) + (2 * x) + Count, Floating(second));
            }
        }
    }

    /// <summary>The means of blocks of 2 × 2. An odd edge is repeated.</summary>
    [MethodImpl(Kernel)]
    public FeatureMaps Halved()
    {
        using var workspace = new Workspace();
        var half = new FeatureMaps(2 * Pairs, (Width + 1) / 2, (Height + 1) / 2, Fraction);
        int[] line = workspace.Array<int>(Width + 1);
        for (int pair = 0; pair < Pairs; pair++)
        {
            for (int y = 0; y < half.Height; y++)
            {
                for (int x = 0, upper = Start(pair, 2 * y), lower = Start(pair, Math.Min((2 * y) + 1, Height - 1)); x < Width; x += Count)
                {
                    // One mean is rounded down and the other up, so that neither drifts.
                    Vector<short> a = Halves(upper + x), b = Halves(lower + x);
                    line.Put(x, Vector.AsVectorInt32((a & b) + ((a ^ b) >> 1)));
                }

                line[Width] = line[Width - 1];
                for (int x = 0, to = half.Start(pair, y); x < half.Width; x += Count)
                {
                    Vector<short> a = EveryOther(line, 2 * x), b = EveryOther(line, (2 * x) + 1);
                    half.Data.Put(to + x, Vector.AsVectorInt32((a | b) - ((a ^ b) >> 1)));
                }
            }
        }

        return half.Frame();
    }

    /// <summary>These maps with the values of others, of half the size and no more fraction, added to each block of 2 × 2.</summary>
    [MethodImpl(Kernel)]
    public FeatureMaps PlusDoubled(FeatureMaps half)
    {
        var sum = new FeatureMaps(2 * Pairs, Width, Height, half.Fraction);
        int coarser = Fraction - half.Fraction;
        Vector<short> rounding = new((short)((1 << coarser) >> 1));
        for (int pair = 0; pair < Pairs; pair++)
        {
            for (int y = 0; y < Height; y++)
            {
                for (int x = 0, at = Start(pair, y), from = half.Start(pair, y / 2); x < Width; x += Count)
                {
                    Vector<ulong> spaced = Vector.WidenLower(Vector.AsVectorUInt32(half.Data.At(from + (x / 2))));
                    Vector<short> own = Vector.AddSaturate(Halves(at + x), rounding) >> coarser;
                    sum.Data.Put(at + x, Vector.AsVectorInt32(Vector.AddSaturate(own, Vector.AsVectorInt16(spaced | (spaced << 32)))));
                }
            }
        }

        return sum.Frame();
    }

    public void Dispose() => BufferPool.Return(Data);

    /// <summary>Narrowing 64-bit lanes keeps every other word.</summary>
    [MethodImpl(Inline)]
    private static Vector<short> EveryOther(int[] words, int start) =>
        Vector.AsVectorInt16(Vector.Narrow(Vector.AsVectorUInt64(words.At(start)), Vector.AsVectorUInt64(words.At(start + Count))));

    [MethodImpl(Inline)]
    private Vector<short> Halves(int index) => Vector.AsVectorInt16(Data.At(index));

    [MethodImpl(Inline)]
    private Vector<int> Fixed(Vector<float> value) => Vector.ConvertToInt32Native(Vector.Round(Clamp(value * (1 << Fraction), -short.MaxValue, short.MaxValue)));

    [MethodImpl(Inline)]
    private Vector<float> Floating(Vector<int> value) => Vector.ConvertToSingle(value) * (1f / (1 << Fraction));
}
