using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

/// <summary>A layer of 1 × 1 or 3 × 3 kernels with zeros beyond the edges.</summary>
internal sealed class Convolution
{
    private readonly int inputs, side;
    private readonly float[] biases;
    private readonly WeightMatrix matrix;

    /// <param name="kernels">By output, input, row and column.</param>
    public Convolution(int inputs, int side, float[] kernels, float[] biases)
    {
        (this.inputs, this.side, this.biases) = (inputs, side, biases);
        matrix = side == 1 ? new(biases.Length, inputs, 1, (output, input, _) => kernels[(output * inputs) + input]) : Winograd.Matrix(biases.Length, inputs, kernels);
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
        if (side == 1)
        {
            Pointwise(matrix, source, new(source, target, biases, activation, source.Fraction));
        }
        else
        {
            int dropped = Winograd.BitsToDrop(source);
            Winograd.Convolve(matrix, source, dropped, new(source, target, biases, activation, source.Fraction - dropped));
        }

        return target.Frame();
    }

    [MethodImpl(Lanes.Kernel)]
    private static unsafe void Pointwise(WeightMatrix matrix, FeatureMaps source, LayerOutput output)
    {
        using var workspace = new Workspace();
        (int batch, int pairs, int stride) = (WeightMatrix.Batch, output.Pairs, source.PairStride);
        fixed (int* values = source.Data, room = workspace.Array<int>(WeightMatrix.Abreast * batch))
        {
            int* sums = Lanes.Aligned(room);
            for (int at = source.Start(0, 0), end = source.Start(0, source.Height); at < end; at += batch)
            {
                for (int pair = 0; pair < pairs; pair++)
                {
                    int place = 2 * pair % WeightMatrix.Abreast;
                    if (place == 0)
                    {
                        matrix.Multiply(2 * pair, values + at, stride, sums);
                    }

                    for (int x = 0; x < batch; x += Lanes.Count)
                    {
                        int* low = sums + (place * batch) + x;
                        output.Put((pair * stride) + at + x, output.Words(Vector.Load(low) + output.Bias(2 * pair), Vector.Load(low + batch) + output.Bias((2 * pair) + 1)));
                    }
                }
            }
        }
    }
}
