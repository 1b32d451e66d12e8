using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// Channels of one size, each framed by zeros. A row's last zero is the next row's first, so that a convolution runs over a
/// channel as one line. The buffer is pooled, and has arbitrary contents until it is written and framed.
/// </summary>
internal sealed class FeatureMaps : IDisposable
{
    /// <summary>Floats that a kernel may read or write past a channel's last row.</summary>
    private const int Overrun = 64;

    private const int CacheLine = 16;

    public FeatureMaps(int channels, int width, int height)
    {
        (Channels, Width, Height) = (channels, width, height);

        // An odd number of cache lines, or the channels would compete for the same few sets of the cache.
        ChannelStride = (((((height + 2) * RowStride) + Overrun) / CacheLine) | 1) * CacheLine;
        Data = BufferPool.Rent<float>(channels * ChannelStride);
    }

    public int Channels { get; }

    public int Width { get; }

    public int Height { get; }

    public int RowStride => Width + 1;

    public int ChannelStride { get; }

    public float[] Data { get; }

    public int Start(int channel, int y) => (channel * ChannelStride) + ((y + 1) * RowStride) + 1;

    public Span<float> Row(int channel, int y) => Data.AsSpan(Start(channel, y), Width);

    /// <summary>Restores the zeros around every channel, which vector stores run over.</summary>
    [MethodImpl(Kernel)]
    public FeatureMaps Frame()
    {
        for (int channel = 0; channel < Channels; channel++)
        {
            Span<float> all = Data.AsSpan(channel * ChannelStride, ChannelStride);
            all[..RowStride].Clear();
            for (int y = 1; y <= Height; y++)
            {
                all[y * RowStride] = 0;
            }

            all[((Height + 1) * RowStride)..].Clear();
        }

        return this;
    }

    public void Put(int channel, Plane plane)
    {
        for (int y = 0; y < Height; y++)
        {
            plane.Row(y).CopyTo(Row(channel, y));
        }
    }

    public Plane Take(int channel, Workspace workspace)
    {
        Plane plane = workspace.Plane(Width, Height);
        for (int y = 0; y < Height; y++)
        {
            Row(channel, y).CopyTo(plane.Row(y));
        }

        return plane;
    }

    /// <summary>Spreads a plane of twice the size over four channels, one for each corner of its blocks. An odd edge is repeated.</summary>
    [MethodImpl(Kernel)]
    public void PutBlocks(int firstChannel, Plane plane)
    {
        for (int corner = 0; corner < 4; corner++)
        {
            for (int y = 0; y < Height; y++)
            {
                int row = Math.Min((2 * y) + (corner / 2), plane.Height - 1), from = (row * plane.Width) + (corner % 2), to = Start(firstChannel + corner, y);
                for (int x = 0; x < Width; x += Count)
                {
                    Data.Put(to + x, EveryOther(plane.At(from + (2 * x)), plane.At(from + (2 * x) + Count)));
                }

                Data[to + Width - 1] = plane[Math.Min((2 * Width) - 2 + (corner % 2), plane.Width - 1), row];
            }
        }
    }

    /// <summary>Undoes <see cref="PutBlocks"/>.</summary>
    [MethodImpl(Kernel)]
    public void TakeBlocks(int firstChannel, Plane plane)
    {
        for (int y = 0; y < plane.Height; y++)
        {
            int left = Start(firstChannel + (2 * (y % 2)), y / 2), right = left + ChannelStride;
            for (int x = 0; x < Width; x += Count)
            {
                (Vector<float> first, Vector<float> second) = Alternate(Data.At(left + x), Data.At(right + x));
                plane.Put((y * plane.Width) + (2 * x), first);
                plane.Put((y * plane.Width) + (2 * x) + Count, second);
            }
        }
    }

    /// <summary>The means of blocks of 2 × 2. An odd edge is repeated.</summary>
    [MethodImpl(Kernel)]
    public FeatureMaps Halved()
    {
        var half = new FeatureMaps(Channels, (Width + 1) / 2, (Height + 1) / 2);
        for (int channel = 0; channel < Channels; channel++)
        {
            for (int y = 0; y < half.Height; y++)
            {
                int upper = Start(channel, 2 * y), lower = Start(channel, Math.Min((2 * y) + 1, Height - 1)), to = half.Start(channel, y);

                [MethodImpl(Inline)]
                Vector<float> Sums(int x) => Data.At(upper + x) + Data.At(lower + x) + Data.At(upper + x + 1) + Data.At(lower + x + 1);

                for (int x = 0; x < half.Width; x += Count)
                {
                    half.Data.Put(to + x, EveryOther(Sums(2 * x), Sums((2 * x) + Count)) * 0.25f);
                }

                half.Data[to + half.Width - 1] *= 1 + (Width % 2);
            }
        }

        return half.Frame();
    }

    /// <summary>Adds to each block of 2 × 2 its value in maps of half the size.</summary>
    [MethodImpl(Kernel)]
    public void AddDoubled(FeatureMaps half)
    {
        using var workspace = new Workspace();
        float[] doubled = workspace.Array<float>(Width + (2 * Count));
        for (int channel = 0; channel < Channels; channel++)
        {
            for (int y = 0; y < Height; y++)
            {
                for (int x = 0, from = half.Start(channel, y / 2); y % 2 == 0 && x < half.Width; x += Count)
                {
                    (Vector<float> first, Vector<float> second) = Alternate(half.Data.At(from + x), half.Data.At(from + x));
                    doubled.Put(2 * x, first);
                    doubled.Put((2 * x) + Count, second);
                }

                TensorPrimitives.Add(Row(channel, y), doubled.AsSpan(0, Width), Row(channel, y));
            }
        }
    }

    public void Dispose() => BufferPool.Return(Data);

    /// <summary>Widening to 64-bit lanes leaves room for the other vector's floats.</summary>
    [MethodImpl(Inline)]
    private static (Vector<float> First, Vector<float> Second) Alternate(Vector<float> even, Vector<float> odd)
    {
        (Vector<uint> low, Vector<uint> high) = (Vector.AsVectorUInt32(even), Vector.AsVectorUInt32(odd));
        return (
            Vector.AsVectorSingle(Vector.WidenLower(low) | (Vector.WidenLower(high) << 32)),
            Vector.AsVectorSingle(Vector.WidenUpper(low) | (Vector.WidenUpper(high) << 32)));
    }
}
