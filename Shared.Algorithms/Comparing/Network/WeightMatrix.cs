using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// Weights in 16-bit fixed point that mix the channels of many positions at once. It sums in whole numbers, which takes half the time
/// of floats and gives the same result on every processor.
/// </summary>
internal sealed unsafe class WeightMatrix
{
    /// <summary>Bits after a weight's binary point, which leaves it a range of ±8.</summary>
    public const int Fraction = 12;

    /// <summary>Outputs that are summed together, for two vectors of positions. Twelve sums would not fit the registers of AVX2.</summary>
    public const int Abreast = 4;

    private readonly int pairs, terms;

    /// <summary>By group of outputs, then term, pair of inputs and output: the order in which the kernel reads them.</summary>
    private readonly int[] weights;

    /// <param name="terms">Sets of weights, each for values of its own.</param>
    /// <param name="weightAt">By output, input and term.</param>
    [MethodImpl(Lanes.Kernel)]
    public WeightMatrix(int outputs, int inputs, int terms, Func<int, int, int, float> weightAt)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(outputs % Abreast, 0);
        (pairs, this.terms, weights) = (inputs / 2, terms, new int[terms * outputs * inputs / 2]);
        Span<short> halves = MemoryMarshal.Cast<int, short>(weights.AsSpan());
        for (int output = 0; output < outputs; output++)
        {
            for (int i = 0; i < terms * inputs; i++)
            {
                int word = (((output / Abreast * terms * pairs) + (i / 2)) * Abreast) + (output % Abreast);
                halves[(2 * word) + (i % 2)] = checked((short)MathF.Round(weightAt(output, i % inputs, i / inputs) * (1 << Fraction)));
            }
        }
    }

    /// <summary>Vectors of words that each hold two 16-bit numbers.</summary>
    private interface IPairedLanes<T>
    {
        static abstract T All(int value);

        /// <summary>The sum of the products of both halves of each word.</summary>
        static abstract T Products(T values, T weights);

        static abstract T Add(T first, T second);
    }

    /// <summary>The positions of one call.</summary>
    public static int Batch
    {
        [MethodImpl(Lanes.Inline)]
        get => 2 * (WideLanes.IsSupported ? Vector512<int>.Count : Vector<int>.Count);
    }

    /// <summary>Sums <see cref="Abreast"/> outputs, from <paramref name="output"/> on.</summary>
    /// <param name="values">For each term and pair of inputs, <paramref name="stride"/> words apart, a batch of words.</param>
    /// <param name="sums">Receives a batch for each term and output.</param>
    [MethodImpl(Lanes.Inline)]
    public void Multiply(int output, int* values, int stride, int* sums)
    {
        if (WideLanes.IsSupported)
        {
            Multiply<WideLanes, Vector512<int>>(output, values, stride, sums);
        }
        else
        {
            Multiply<UsualLanes, Vector<int>>(output, values, stride, sums);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Multiply<TLanes, T>(int output, int* values, nint stride, int* sums)
        where TLanes : IPairedLanes<T>
        where T : unmanaged
    {
        fixed (int* all = weights)
        {
            int* weight = all + (output * terms * pairs);
            for (T* to = (T*)sums, last = to + (2 * Abreast * terms); to < last; to += 2 * Abreast)
            {
                T a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
                for (int* end = weight + (pairs * Abreast); weight < end; values += stride, weight += Abreast)
                {
                    T first = ((T*)values)[0], second = ((T*)values)[1], w = TLanes.All(weight[0]);
                    a0 = TLanes.Add(a0, TLanes.Products(first, w));
                    a1 = TLanes.Add(a1, TLanes.Products(second, w));
                    w = TLanes.All(weight[1]);
                    b0 = TLanes.Add(b0, TLanes.Products(first, w));
                    b1 = TLanes.Add(b1, TLanes.Products(second, w));
                    w = TLanes.All(weight[2]);
                    c0 = TLanes.Add(c0, TLanes.Products(first, w));
                    c1 = TLanes.Add(c1, TLanes.Products(second, w));
                    w = TLanes.All(weight[3]);
                    d0 = TLanes.Add(d0, TLanes.Products(first, w));
                    d1 = TLanes.Add(d1, TLanes.Products(second, w));
                }

                (to[0], to[1], to[2], to[3], to[4], to[5], to[6], to[7]) = (a0, a1, b0, b1, c0, c1, d0, d1);
            }
        }
    }

    /// <summary><see cref="Vector{T}"/> stays at 256 bits where the processor has 512, and those halve the time.</summary>
    private readonly struct WideLanes : IPairedLanes<Vector512<int>>
    {
        public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512BW.IsSupported;

        [MethodImpl(Lanes.Inline)]
        public static Vector512<int> All(int value) => Vector512.Create(value);

        [MethodImpl(Lanes.Inline)]
        public static Vector512<int> Products(Vector512<int> values, Vector512<int> weights) => Avx512BW.MultiplyAddAdjacent(values.AsInt16(), weights.AsInt16());

        [MethodImpl(Lanes.Inline)]
        public static Vector512<int> Add(Vector512<int> first, Vector512<int> second) => first + second;
    }

    private readonly struct UsualLanes : IPairedLanes<Vector<int>>
    {
        [MethodImpl(Lanes.Inline)]
        public static Vector<int> All(int value) => new(value);

        [MethodImpl(Lanes.Inline)]
        public static Vector<int> Products(Vector<int> values, Vector<int> weights) => Lanes.IsAvx2
            ? Avx2.MultiplyAddAdjacent(values.AsVector256().AsInt16(), weights.AsVector256().AsInt16()).AsVector()
            : (((values << 16) >> 16) * ((weights << 16) >> 16)) + ((values >> 16) * (weights >> 16));

        [MethodImpl(Lanes.Inline)]
        public static Vector<int> Add(Vector<int> first, Vector<int> second) => first + second;
    }
}
