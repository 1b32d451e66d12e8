using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Comparing;

/// <summary>What a <see cref="Convolution"/> does with its sums.</summary>
internal enum Activation
{
    None,

    /// <summary>Negative sums become 0.</summary>
    Rectify,

    /// <summary>The same, added to the input.</summary>
    RectifyAndAdd,
}

/// <summary>
/// A layer of 1 × 1 or 3 × 3 kernels with zeros beyond the edges. It sums in whole numbers, which takes half the time of floats
/// and gives the same result on every processor.
/// </summary>
internal sealed class Convolution
{
    /// <summary>Output channels and vectors that are summed together: twelve sums fit the sixteen registers of AVX2.</summary>
    private const int Abreast = 4, Along = 3;

    /// <summary>Bits after a weight's binary point, which leaves it a range of ±8.</summary>
    private const int WeightFraction = 12;

    private readonly int inputs, side;
    private readonly float[] biases;

    /// <summary>By group of outputs, then pair of inputs, row, column and output: the order in which the kernel reads them.</summary>
    private readonly int[] weights;

    /// <param name="kernels">By output, input, row and column.</param>
    public Convolution(int inputs, int side, ReadOnlySpan<float> kernels, float[] biases)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(biases.Length % Abreast, 0);
        (this.inputs, this.side, this.biases) = (inputs, side, biases);
        weights = new int[kernels.Length / 2];
        Span<short> halves = MemoryMarshal.Cast<int, short>(weights.AsSpan());
        for (int i = 0, area = side * side; i < kernels.Length; i++)
        {
            (int output, int input) = Math.DivRem(i / area, inputs);
            int tap = (((output / Abreast * inputs / 2) + (input / 2)) * area) + (i % area);
            halves[(2 * ((tap * Abreast) + (output % Abreast))) + (input % 2)] = checked((short)MathF.Round(kernels[i] * (1 << WeightFraction)));
        }
    }

    /// <summary>Its outputs, inputs and side as 32-bit numbers; then its kernels and biases as 16-bit floats.</summary>
    public static Convolution Read(BinaryReader reader)
    {
        float[] Floats(int count)
        {
            var halves = new Half[count];
            reader.ReadExactly(MemoryMarshal.AsBytes(halves.AsSpan()));
            var floats = new float[count];
            TensorPrimitives.ConvertToSingle(halves, floats);
            return floats;
        }

        (int outputs, int inputs, int side) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        return new(inputs, side, Floats(outputs * inputs * side * side), Floats(outputs));
    }

    /// <param name="fraction">Of the result, if it is not the source's. A layer that adds its input must keep that.</param>
    public FeatureMaps Apply(FeatureMaps source, Activation activation, int? fraction = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(2 * source.Pairs, inputs);
        var target = new FeatureMaps(biases.Length, source.Width, source.Height, fraction ?? source.Fraction);
        if (WideLanes.IsSupported)
        {
            Sum<WideLanes, Vector512<int>>(source, target, activation);
        }
        else
        {
            Sum<UsualLanes, Vector<int>>(source, target, activation);
        }

        return target.Frame();
    }

    [MethodImpl(Lanes.Kernel)]
    private unsafe void Sum<TLanes, T>(FeatureMaps source, FeatureMaps target, Activation activation)
        where TLanes : IPairedLanes<T>
    {
        // Where each tap lies from the position that is summed.
        var offsets = new nint[source.Pairs * side * side];
        for (int tap = 0; tap < offsets.Length; tap++)
        {
            offsets[tap] = source.Start(tap / side / side, (tap / side % side) - (side / 2)) + (tap % side) - (side / 2);
        }

        int sumFraction = source.Fraction + WeightFraction, shift = sumFraction - target.Fraction;
        int floor = activation == Activation.None ? -short.MaxValue : 0;
        fixed (int* from = source.Data, to = target.Data, kernels = weights, starts = Starts(sumFraction, shift))
        fixed (nint* taps = offsets)
        {
            for (int at = 0; at < source.Height * source.RowStride; at += Along * TLanes.Count)
            {
                for (int output = 0; output < biases.Length; output += Abreast)
                {
                    int place = target.Start(output / 2, 0) + at;
                    var block = new Block(to + place, activation == Activation.RectifyAndAdd ? from + place : null, target.PairStride, shift, floor);
                    SumBlock<TLanes, T>(from + at, taps, offsets.Length, kernels + (output * offsets.Length), starts + output, block);
                }
            }
        }
    }

    /// <summary>The biases in the sums' fixed point, with the half that rounds them.</summary>
    private int[] Starts(int fraction, int shift) => Array.ConvertAll(biases, bias => (int)(bias * (1 << fraction)) + (1 << (shift - 1)));

    [MethodImpl(Lanes.Kernel | MethodImplOptions.NoInlining)]
    private static unsafe void SumBlock<TLanes, T>(int* from, nint* taps, int count, int* weight, int* bias, in Block block)
        where TLanes : IPairedLanes<T>
    {
        T a0 = TLanes.All(bias[0]), a1 = a0, a2 = a0, b0 = TLanes.All(bias[1]), b1 = b0, b2 = b0;
        T c0 = TLanes.All(bias[2]), c1 = c0, c2 = c0, d0 = TLanes.All(bias[3]), d1 = d0, d2 = d0;
        for (nint* end = taps + count; taps < end; taps++, weight += Abreast)
        {
            int* values = from + *taps;
            T first = TLanes.Load(values), second = TLanes.Load(values + TLanes.Count), third = TLanes.Load(values + (2 * TLanes.Count));
            T w = TLanes.All(weight[0]);
            a0 = TLanes.AddProducts(a0, first, w);
            a1 = TLanes.AddProducts(a1, second, w);
            a2 = TLanes.AddProducts(a2, third, w);
            w = TLanes.All(weight[1]);
            b0 = TLanes.AddProducts(b0, first, w);
            b1 = TLanes.AddProducts(b1, second, w);
            b2 = TLanes.AddProducts(b2, third, w);
            w = TLanes.All(weight[2]);
            c0 = TLanes.AddProducts(c0, first, w);
            c1 = TLanes.AddProducts(c1, second, w);
            c2 = TLanes.AddProducts(c2, third, w);
            w = TLanes.All(weight[3]);
            d0 = TLanes.AddProducts(d0, first, w);
            d1 = TLanes.AddProducts(d1, second, w);
            d2 = TLanes.AddProducts(d2, third, w);
        }

        block.Store<TLanes, T>(0, 0, a0, b0);
        block.Store<TLanes, T>(0, 1, a1, b1);
        block.Store<TLanes, T>(0, 2, a2, b2);
        block.Store<TLanes, T>(1, 0, c0, d0);
        block.Store<TLanes, T>(1, 1, c1, d1);
        block.Store<TLanes, T>(1, 2, c2, d2);
    }

    /// <summary>Where a block's sums go.</summary>
    /// <param name="extra">What is added to them, or null.</param>
    private readonly unsafe struct Block(int* to, int* extra, int pairStride, int shift, int floor)
    {
        [MethodImpl(Lanes.Inline)]
        public void Store<TLanes, T>(int pair, int vector, T low, T high)
            where TLanes : IPairedLanes<T>
        {
            int offset = (pair * pairStride) + (vector * TLanes.Count);
            TLanes.Store(low, high, shift, floor, extra is null ? null : extra + offset, to + offset);
        }
    }
}
