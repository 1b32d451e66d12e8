using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// Convolves with 3 × 3 kernels in tiles of 2 × 2 results, with 16 products a tile instead of 36 (Lavin and Gray 2016, "Fast algorithms for
/// convolutional neural networks"). Along one axis, four values d and three weights g give the products m₀ = (d₀ − d₂)·g₀,
/// m₁ = (d₁ + d₂)(g₀ + g₁ + g₂)/2, m₂ = (d₂ − d₁)(g₀ − g₁ + g₂)/2 and m₃ = (d₁ − d₃)·g₂, and the results m₀ + m₁ + m₂ and m₁ − m₂ − m₃.
/// </summary>
internal static unsafe class Winograd
{
    private const int Terms = 16;

    /// <summary>The weights of a tile's terms.</summary>
    /// <param name="kernels">By output, input, row and column.</param>
    public static WeightMatrix Matrix(int outputs, int inputs, float[] kernels) => new(outputs, inputs, Terms, [MethodImpl(Kernel)] (output, input, term) =>
    {
        static float Term(int term, float first, float second, float third) =>
            term switch { 0 => first, 1 => (first + second + third) / 2, 2 => (first - second + third) / 2, _ => third };

        float Across(int start) => Term(term % 4, kernels[start], kernels[start + 1], kernels[start + 2]);

        int at = 9 * ((output * inputs) + input);
        return Term(term / 4, Across(at), Across(at + 3), Across(at + 6));
    });

    /// <summary>The low bits that the values must lose for the sum of any four of them to fit 16 bits.</summary>
    [MethodImpl(Kernel)]
    public static int BitsToDrop(FeatureMaps source)
    {
        const short Quarter = short.MaxValue / 4;
        Vector<short> largest = default;
        int[] words = source.Data;
        for (int i = 0, end = source.Pairs * source.PairStride; i < end; i += Count)
        {
            Vector<short> values = Vector.AsVectorInt16(words.At(i));
            largest = Vector.Max(largest, Vector.Max(values, ~values));
        }

        return Vector.LessThanOrEqualAll(largest, new(Quarter)) ? 0 : Vector.LessThanOrEqualAll(largest, new(2 * Quarter)) ? 1 : 2;
    }

    /// <summary>Works through runs of one tile for each lane, as many at a time as fill a batch of the matrix.</summary>
    [MethodImpl(Kernel)]
    public static void Convolve(WeightMatrix matrix, FeatureMaps source, int dropped, LayerOutput output)
    {
        using var workspace = new Workspace();
        int batch = WeightMatrix.Batch, termStride = source.Pairs * batch;
        int[] starts = workspace.Array<int>(batch / Count);
        fixed (int* room = workspace.Array<int>(Terms * (termStride + (WeightMatrix.Abreast * batch))))
        {
            int* terms = Aligned(room), sums = terms + (Terms * termStride);
            for (int x = 0, y = 0; y < source.Height;)
            {
                int runs = 0;
                for (; runs < batch / Count && y < source.Height; runs++)
                {
                    starts[runs] = source.Start(0, y) + x;
                    Split(source, starts[runs], dropped, terms + (runs * Count), termStride);
                    (x, y) = x + (2 * Count) < source.Width ? (x + (2 * Count), y) : (0, y + 2);
                }

                // A few outputs at a time, so that their sums stay in the nearest cache.
                for (int first = 0; first < 2 * output.Pairs; first += WeightMatrix.Abreast)
                {
                    matrix.Multiply(first, terms, batch, sums);
                    for (int run = 0; run < runs; run++)
                    {
                        Join(sums + (run * Count), first, source, starts[run], output);
                    }
                }
            }
        }
    }

    /// <summary>The terms of a run of tiles, for each pair of channels.</summary>
    [MethodImpl(Kernel)]
    private static void Split(FeatureMaps source, int start, int dropped, int* terms, nint termStride)
    {
        (nint rowStride, nint pairStride) = (source.RowStride, source.PairStride);
        fixed (int* words = source.Data)
        {
            for (int* corner = words + start - rowStride - 1, end = corner + (source.Pairs * pairStride); corner < end; corner += pairStride, terms += WeightMatrix.Batch)
            {
                Four second = Across(corner + rowStride, dropped), third = Across(corner + (2 * rowStride), dropped);
                (second + third).Put(terms + (4 * termStride), termStride);
                (third - second).Put(terms + (8 * termStride), termStride);
                (Across(corner, dropped) - third).Put(terms, termStride);
                (second - Across(corner + (3 * rowStride), dropped)).Put(terms + (12 * termStride), termStride);
            }
        }
    }

    [MethodImpl(Inline)]
    private static Four Across(int* row, int dropped)
    {
        Prefetch(ref *(byte*)row, 6 * Count * sizeof(int));
        Vector<short> d0 = EveryOther(row, isOdd: false), d1 = EveryOther(row, isOdd: true), d2 = EveryOther(row + 2, isOdd: false), d3 = EveryOther(row + 2, isOdd: true);
        if (dropped > 0)
        {
            var half = new Vector<short>((short)(1 << (dropped - 1)));
            d0 = Vector.AddSaturate(d0, half) >> dropped;
            d1 = Vector.AddSaturate(d1, half) >> dropped;
            d2 = Vector.AddSaturate(d2, half) >> dropped;
            d3 = Vector.AddSaturate(d3, half) >> dropped;
        }

        return new(d0 - d2, d1 + d2, d2 - d1, d1 - d3);
    }

    /// <summary>The results of a run of tiles, for the channels of one product. The sums may wrap around on the way.</summary>
    [MethodImpl(Kernel)]
    private static void Join(int* sums, int firstChannel, FeatureMaps like, int start, in LayerOutput output)
    {
        (int rowStride, int pairStride, int sumStride) = (like.RowStride, like.PairStride, WeightMatrix.Abreast * WeightMatrix.Batch);
        start += firstChannel / 2 * pairStride;
        for (int channel = firstChannel; channel < firstChannel + WeightMatrix.Abreast; channel += 2, sums += 2 * WeightMatrix.Batch, start += pairStride)
        {
            Tile low = Tile.Of(sums, sumStride, output.Bias(channel)), high = Tile.Of(sums + WeightMatrix.Batch, sumStride, output.Bias(channel + 1));
            PutRow(output, start, output.Words(low.UpperLeft, high.UpperLeft), output.Words(low.UpperRight, high.UpperRight));
            PutRow(output, start + rowStride, output.Words(low.LowerLeft, high.LowerLeft), output.Words(low.LowerRight, high.LowerRight));
        }
    }

    /// <summary>Half of two vectors of words. AVX2 shuffles within halves of a vector, which puts the tiles in another order until <see cref="PutRow"/>.</summary>
    [MethodImpl(Inline)]
    private static Vector<short> EveryOther(int* words, bool isOdd)
    {
        if (IsAvx2)
        {
            Vector256<float> left = Vector256.Load((float*)words), right = Vector256.Load((float*)words + Count);
            return (isOdd ? Avx.Shuffle(left, right, 0b11_01_11_01) : Avx.Shuffle(left, right, 0b10_00_10_00)).AsInt16().AsVector();
        }

        words += isOdd ? 1 : 0;
        return Vector.AsVectorInt16(Vector.Narrow(Vector.Load((ulong*)words), Vector.Load((ulong*)(words + Count))));
    }

    [MethodImpl(Inline)]
    private static void PutRow(in LayerOutput output, int start, Vector<int> even, Vector<int> odd)
    {
        if (IsAvx2)
        {
            output.Put(start, Avx2.UnpackLow(even.AsVector256(), odd.AsVector256()).AsVector());
            output.Put(start + Count, Avx2.UnpackHigh(even.AsVector256(), odd.AsVector256()).AsVector());
            return;
        }

        (Vector<uint> left, Vector<uint> right) = (Vector.AsVectorUInt32(even), Vector.AsVectorUInt32(odd));
        output.Put(start, Vector.AsVectorInt32(Vector.WidenLower(left) | (Vector.WidenLower(right) << 32)));
        output.Put(start + Count, Vector.AsVectorInt32(Vector.WidenUpper(left) | (Vector.WidenUpper(right) << 32)));
    }

    /// <summary>A row of a tile's terms.</summary>
    private readonly record struct Four(Vector<short> A, Vector<short> B, Vector<short> C, Vector<short> D)
    {
        [MethodImpl(Inline)]
        public static Four operator +(Four x, Four y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

        [MethodImpl(Inline)]
        public static Four operator -(Four x, Four y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

        [MethodImpl(Inline)]
        public void Put(int* terms, nint stride)
        {
            A.Store((short*)terms);
            B.Store((short*)(terms + stride));
            C.Store((short*)(terms + (2 * stride)));
            D.Store((short*)(terms + (3 * stride)));
        }
    }

    private readonly record struct Tile(Vector<int> UpperLeft, Vector<int> UpperRight, Vector<int> LowerLeft, Vector<int> LowerRight)
    {
        [MethodImpl(Inline)]
        public static Tile Of(int* sums, nint stride, Vector<int> bias)
        {
            Across(sums + (4 * stride), stride, out Vector<int> left1, out Vector<int> right1);
            Across(sums + (8 * stride), stride, out Vector<int> left2, out Vector<int> right2);
            Across(sums, stride, out Vector<int> left0, out Vector<int> right0);
            Across(sums + (12 * stride), stride, out Vector<int> left3, out Vector<int> right3);
            left1 += bias;
            right1 += bias;
            return new(left0 + left1 + left2, right0 + right1 + right2, left1 - left2 - left3, right1 - right2 - right3);
        }

        [MethodImpl(Inline)]
        private static void Across(int* sums, nint stride, out Vector<int> left, out Vector<int> right)
        {
            Vector<int> m1 = Vector.Load(sums + stride), m2 = Vector.Load(sums + (2 * stride));
            left = m1 + m2 + Vector.Load(sums);
            right = m1 - m2 - Vector.Load(sums + (3 * stride));
        }
    }
}
