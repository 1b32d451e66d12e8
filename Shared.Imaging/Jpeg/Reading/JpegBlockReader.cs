using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Imaging.HuffmanLookup;

namespace Evenlight.Imaging;

/// <summary>
/// Turns Huffman codes into samples, a block at a time (ITU-T T.81, F.2.2). Each coefficient adds its cosine pattern
/// as soon as it is read. The processor does that while it waits for the next code, so the transform takes almost no time of its own.
/// </summary>
/// <param name="start">Of what <see cref="CodedIntervals.Unstuff"/> wrote, pinned.</param>
internal unsafe struct JpegBlockReader(byte* start)
{
    private byte* next;

    /// <summary>The next <see cref="count"/> bits, from the top.</summary>
    private ulong bits;
    private int count;

    /// <summary>Bytes that the codes so far reach into.</summary>
    public readonly int Used => (int)(next - start) - (count / 8);

    public void MoveTo(int offset)
    {
        next = start + offset + 7;
        (bits, count) = (Word(start + offset), 56);
    }

    /// <summary>Writes the band's next block. False if the bits hold no valid one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Read(JpegBand band, short* target) => band.Side switch
    {
        8 => Read<Eight>(band, target),
        4 => Read<Two>(band, target),
        _ => Read<One>(band, target),
    };

    /// <summary>Passes a block. False if the bits hold no valid one; like libvips, it allows a last run of zeros that is too long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Skip(HuffmanLookup dc, HuffmanLookup ac)
    {
        uint entry = Next(dc, ref dc.Quick[0], out _);
        for (int k = 0; k < 63 && entry != 0; k += (byte)(entry >> 8))
        {
            entry = Next(ac, ref ac.Quick[0], out _);
        }

        return entry != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Read<TVectors>(JpegBand band, short* target)
        where TVectors : struct, IVectors
    {
        (HuffmanLookup dc, HuffmanLookup ac) = (band.Component.Dc, band.Component.Ac);
        ref float steps = ref MemoryMarshal.GetArrayDataReference(band.Component.Steps);
        ref uint quick = ref MemoryMarshal.GetArrayDataReference(ac.Quick);
        Vector256<float>* patterns = band.Patterns;

        // A copy, which can stay in registers.
        JpegBlockReader at = this;
        uint entry = at.Next(dc, ref MemoryMarshal.GetArrayDataReference(dc.Quick), out int rise);
        Vector256<float> a = Vector256.Create(((band.Level += rise) * steps / 8) + 128.5f), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
        for (nuint k = 0; k < 63 && entry != 0;)
        {
            entry = at.Next(ac, ref quick, out int value);
            if ((k += (byte)(entry >> 8)) > 63)
            {
                entry = (byte)(entry >> 8) == EndOfBlock ? entry : 0;
                break;
            }

            Vector256<float> weight = Vector256.ConvertToSingle(Vector256.Create(value)) * Unsafe.Add(ref steps, k);
            Vector256<float>* pattern = patterns + (k * TVectors.Count);
            a = Vector256.MultiplyAddEstimate(pattern[0], weight, a);
            b = TVectors.Count > 1 ? Vector256.MultiplyAddEstimate(pattern[1], weight, b) : b;
            if (TVectors.Count > 2)
            {
                c = Vector256.MultiplyAddEstimate(pattern[2], weight, c);
                d = Vector256.MultiplyAddEstimate(pattern[3], weight, d);
                e = Vector256.MultiplyAddEstimate(pattern[4], weight, e);
                f = Vector256.MultiplyAddEstimate(pattern[5], weight, f);
                g = Vector256.MultiplyAddEstimate(pattern[6], weight, g);
                h = Vector256.MultiplyAddEstimate(pattern[7], weight, h);
            }
        }

        this = at;
        nint stride = band.Stride;
        Store(Codes(a, b), TVectors.Count > 2 ? 8 : TVectors.Count > 1 ? 4 : band.Side, target, stride);
        if (TVectors.Count > 2)
        {
            Store(Codes(c, d), 8, target + (2 * stride), stride);
            Store(Codes(e, f), 8, target + (4 * stride), stride);
            Store(Codes(g, h), 8, target + (6 * stride), stride);
        }

        return entry != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word(byte* at) => BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ulong>(at));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Codes(Vector256<float> first, Vector256<float> second) => Vector256.Clamp(
        Packing.Pack(Vector256.ConvertToInt32Native(first), Vector256.ConvertToInt32Native(second)),
        Vector256<short>.Zero,
        Vector256.Create((short)255));

    /// <summary>Up to 16 codes, as rows of <paramref name="side"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<short> codes, int side, short* target, nint stride)
    {
        if (side == 8)
        {
            codes.GetLower().Store(target);
            codes.GetUpper().Store(target + stride);
        }
        else if (side == 4)
        {
            *(long*)target = codes.AsInt64()[0];
            *(long*)(target + stride) = codes.AsInt64()[1];
            *(long*)(target + (2 * stride)) = codes.AsInt64()[2];
            *(long*)(target + (3 * stride)) = codes.AsInt64()[3];
        }
        else if (side == 2)
        {
            *(int*)target = codes.AsInt32()[0];
            *(int*)(target + stride) = codes.AsInt32()[1];
        }
        else
        {
            *target = codes[0];
        }
    }

    /// <summary>Takes one code and its value, and returns the code's entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Next(HuffmanLookup table, ref uint quick, out int value)
    {
        // At least 25 bits are left from the last refill, so the look need not wait for this one.
        uint entry = Unsafe.Add(ref quick, (nuint)(bits >> (64 - QuickBits)));
        bits |= Word(next) >> count;
        next += (uint)(count ^ 63) >> 3;
        count |= 56;
        if (entry == 0)
        {
            entry = table.Slow((int)(bits >> 48));
        }

        // A value whose first bit is 0 is negative, and counts up from the lowest of its length.
        int mask = (int)(entry >> 16), raw = (int)(bits >> -(int)entry) & mask;
        value = raw - (mask & ((raw + raw - mask) >> 31));
        bits <<= (int)entry;
        count -= (byte)entry;
        return entry;
    }

    /// <summary>How many vectors a block's samples fill. As a type, it gives each size of block code of its own.</summary>
    private interface IVectors
    {
        static abstract uint Count { get; }
    }

    private readonly struct One : IVectors
    {
        public static uint Count => 1;
    }

    private readonly struct Two : IVectors
    {
        public static uint Count => 2;
    }

    private readonly struct Eight : IVectors
    {
        public static uint Count => 8;
    }
}
