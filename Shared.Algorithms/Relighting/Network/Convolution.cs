using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Evenlight.Algorithms;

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
/// A layer of 1 × 1 or 3 × 3 kernels with zeros beyond the edges. Each sum is taken in one fixed order, so the result is the
/// same whatever the width of the processor's vectors.
/// </summary>
internal sealed class Convolution
{
    /// <summary>Output channels and vectors that are summed together: twelve sums fit the sixteen registers of AVX2.</summary>
    private const int Abreast = 4, Along = 3;

    private readonly int outputs, inputs, side;
    private readonly float[] biases;

    /// <summary>By group of outputs, then input, row, column and output: the order in which the kernel reads them.</summary>
    private readonly float[] weights;

    /// <param name="kernels">By output, input, row and column.</param>
    public Convolution(int inputs, int side, ReadOnlySpan<float> kernels, float[] biases)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(biases.Length % Abreast, 0);
        (outputs, this.inputs, this.side, this.biases) = (biases.Length, inputs, side, biases);
        weights = new float[kernels.Length];
        for (int i = 0, taps = inputs * side * side; i < kernels.Length; i++)
        {
            (int output, int tap) = Math.DivRem(i, taps);
            weights[(((output / Abreast * taps) + tap) * Abreast) + (output % Abreast)] = kernels[i];
        }
    }

    private unsafe interface IWidth<T>
    {
        static abstract int Count { get; }

        static abstract T Load(float* from);

        static abstract T All(float value);

        static abstract T MulAdd(T a, T b, T c);

        /// <summary>Stores the larger of a sum and a floor, plus <paramref name="share"/> of what lies at <paramref name="extra"/>.</summary>
        static abstract void Finish(T sum, T floor, float* extra, T share, float* to);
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

    public FeatureMaps Apply(FeatureMaps source, Activation activation)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.Channels, inputs);
        var target = new FeatureMaps(outputs, source.Width, source.Height);
        if (Vector512.IsHardwareAccelerated)
        {
            Sum<Wide, Vector512<float>>(source, target, activation);
        }
        else
        {
            Sum<Usual, Vector<float>>(source, target, activation);
        }

        return target.Frame();
    }

    [MethodImpl(Lanes.Kernel)]
    private unsafe void Sum<TWidth, T>(FeatureMaps source, FeatureMaps target, Activation activation)
        where TWidth : IWidth<T>
    {
        // Where each tap lies from the position that is summed.
        var offsets = new nint[inputs * side * side];
        for (int tap = 0; tap < offsets.Length; tap++)
        {
            offsets[tap] = source.Start(tap / side / side, (tap / side % side) - (side / 2)) + (tap % side) - (side / 2);
        }

        bool adds = activation == Activation.RectifyAndAdd;
        float floor = activation == Activation.None ? float.MinValue : 0;
        fixed (float* from = source.Data, to = target.Data, kernels = weights, starts = biases)
        fixed (nint* taps = offsets)
        {
            for (int at = 0; at < source.Height * source.RowStride; at += Along * TWidth.Count)
            {
                for (int output = 0; output < outputs; output += Abreast)
                {
                    float* extra = from + source.Start(adds ? output : 0, 0) + at;
                    var block = new Block(to + target.Start(output, 0) + at, target.ChannelStride, extra, adds ? source.ChannelStride : 0, floor);
                    SumBlock<TWidth, T>(from + at, taps, offsets.Length, kernels + (output * offsets.Length), starts + output, block);
                }
            }
        }
    }

    [MethodImpl(Lanes.Kernel | MethodImplOptions.NoInlining)]
    private static unsafe void SumBlock<TWidth, T>(float* from, nint* taps, int count, float* weight, float* bias, in Block block)
        where TWidth : IWidth<T>
    {
        T a0 = TWidth.All(bias[0]), a1 = a0, a2 = a0, b0 = TWidth.All(bias[1]), b1 = b0, b2 = b0;
        T c0 = TWidth.All(bias[2]), c1 = c0, c2 = c0, d0 = TWidth.All(bias[3]), d1 = d0, d2 = d0;
        for (nint* end = taps + count; taps < end; taps++, weight += Abreast)
        {
            float* values = from + *taps;
            T first = TWidth.Load(values), second = TWidth.Load(values + TWidth.Count), third = TWidth.Load(values + (2 * TWidth.Count));
            T w = TWidth.All(weight[0]);
            a0 = TWidth.MulAdd(first, w, a0);
            a1 = TWidth.MulAdd(second, w, a1);
            a2 = TWidth.MulAdd(third, w, a2);
            w = TWidth.All(weight[1]);
            b0 = TWidth.MulAdd(first, w, b0);
            b1 = TWidth.MulAdd(second, w, b1);
            b2 = TWidth.MulAdd(third, w, b2);
            w = TWidth.All(weight[2]);
            c0 = TWidth.MulAdd(first, w, c0);
            c1 = TWidth.MulAdd(second, w, c1);
            c2 = TWidth.MulAdd(third, w, c2);
            w = TWidth.All(weight[3]);
            d0 = TWidth.MulAdd(first, w, d0);
            d1 = TWidth.MulAdd(second, w, d1);
            d2 = TWidth.MulAdd(third, w, d2);
        }

        block.Store<TWidth, T>(0, a0, a1, a2);
        block.Store<TWidth, T>(1, b0, b1, b2);
        block.Store<TWidth, T>(2, c0, c1, c2);
        block.Store<TWidth, T>(3, d0, d1, d2);
    }

    /// <summary>Where a block's sums go.</summary>
    /// <param name="extraStride">0 if nothing is to be added from <paramref name="extra"/>.</param>
    private readonly unsafe struct Block(float* to, int stride, float* extra, int extraStride, float floor)
    {
        [MethodImpl(Lanes.Inline)]
        public void Store<TWidth, T>(int output, T first, T second, T third)
            where TWidth : IWidth<T>
        {
            T least = TWidth.All(floor), share = TWidth.All(Math.Sign(extraStride));
            float* added = extra + (output * extraStride), target = to + (output * stride);
            TWidth.Finish(first, least, added, share, target);
            TWidth.Finish(second, least, added + TWidth.Count, share, target + TWidth.Count);
            TWidth.Finish(third, least, added + (2 * TWidth.Count), share, target + (2 * TWidth.Count));
        }
    }

    /// <summary><see cref="Vector{T}"/> stays at 256 bits where the processor has 512, and those halve this kernel's time.</summary>
    private readonly unsafe struct Wide : IWidth<Vector512<float>>
    {
        public static int Count => Vector512<float>.Count;

        [MethodImpl(Lanes.Inline)]
        public static Vector512<float> Load(float* from) => Vector512.Load(from);

        [MethodImpl(Lanes.Inline)]
        public static Vector512<float> All(float value) => Vector512.Create(value);

        [MethodImpl(Lanes.Inline)]
        public static Vector512<float> MulAdd(Vector512<float> a, Vector512<float> b, Vector512<float> c) => Vector512.MultiplyAddEstimate(a, b, c);

        [MethodImpl(Lanes.Inline)]
        public static void Finish(Vector512<float> sum, Vector512<float> floor, float* extra, Vector512<float> share, float* to) =>
            MulAdd(Load(extra), share, Vector512.MaxNative(sum, floor)).Store(to);
    }

    private readonly unsafe struct Usual : IWidth<Vector<float>>
    {
        public static int Count => Vector<float>.Count;

        [MethodImpl(Lanes.Inline)]
        public static Vector<float> Load(float* from) => Vector.Load(from);

        [MethodImpl(Lanes.Inline)]
        public static Vector<float> All(float value) => new(value);

        [MethodImpl(Lanes.Inline)]
        public static Vector<float> MulAdd(Vector<float> a, Vector<float> b, Vector<float> c) => Lanes.MulAdd(a, b, c);

        [MethodImpl(Lanes.Inline)]
        public static void Finish(Vector<float> sum, Vector<float> floor, float* extra, Vector<float> share, float* to) =>
            MulAdd(Load(extra), share, Lanes.Max(sum, floor)).Store(to);
    }
}
