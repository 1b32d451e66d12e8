using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Comparing;

/// <summary>Turns the 32-bit sums of a <see cref="Convolution"/> into its 16-bit results.</summary>
internal readonly struct LayerOutput
{
    private readonly int[] target, biases;
    private readonly int[]? added;
    private readonly int shift;
    private readonly short floor;

    /// <param name="valueFraction">Of the values that were multiplied.</param>
    public LayerOutput(FeatureMaps source, FeatureMaps target, float[] biases, Activation activation, int valueFraction)
    {
        int sumFraction = valueFraction + WeightMatrix.Fraction, half = 1 << (sumFraction - target.Fraction - 1);
        (this.target, Pairs, shift) = (target.Data, target.Pairs, sumFraction - target.Fraction);
        this.biases = Array.ConvertAll(biases, bias => (int)(bias * (1 << sumFraction)) + half);
        added = activation == Activation.RectifyAndAdd ? source.Data : null;
        floor = (short)(activation == Activation.None ? -short.MaxValue : 0);
    }

    public int Pairs { get; }

    /// <summary>In the sums' fixed point, with the half that rounds them.</summary>
    [MethodImpl(Inline)]
    public Vector<int> Bias(int channel) => new(biases[channel]);

    /// <summary>The sums of two channels, biases included, as the halves of words.</summary>
    [MethodImpl(Inline)]
    public Vector<int> Words(Vector<int> low, Vector<int> high)
    {
        low >>= shift;
        high >>= shift;
        return IsAvx2
            ? Avx2.PackSignedSaturate(Avx2.UnpackLow(low.AsVector256(), high.AsVector256()), Avx2.UnpackHigh(low.AsVector256(), high.AsVector256())).AsInt32().AsVector()
            : (Clipped(low) & new Vector<int>(0xFFFF)) | (Clipped(high) << 16);
    }

    /// <summary>Applies the activation, and stores the words.</summary>
    [MethodImpl(Inline)]
    public void Put(int index, Vector<int> words)
    {
        Vector<short> active = Vector.Max(Vector.AsVectorInt16(words), new(floor));
        target.Put(index, Vector.AsVectorInt32(added is null ? active : Vector.AddSaturate(active, Vector.AsVectorInt16(added.At(index)))));
    }

    [MethodImpl(Inline)]
    private static Vector<int> Clipped(Vector<int> sums) => Vector.Clamp(sums, new(short.MinValue), new(short.MaxValue));
}
