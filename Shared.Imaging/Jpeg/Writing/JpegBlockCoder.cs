using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>Huffman coding of quantised blocks with the usual tables (ITU-T T.81, F.1.2), a row of units at a time.</summary>
internal sealed unsafe class JpegBlockCoder(PooledBytes output, int blocksPerRow) : IDisposable
{
    /// <summary>64 codes of 16 bits, each with a value of 11.</summary>
    private const int MostBytesPerBlock = 216;
    private const int EndOfBlock = 0x00, SixteenZeros = 0xF0, LengthBits = 5, AcTables = 4 * 256, Small = 32;

    /// <summary>By table and symbol: the code with room for its value below it, and in the lowest bits their joint length.</summary>
    private static readonly uint[] Codes = BuildCodes();

    /// <summary>By table, run of zeros and value about <see cref="Small"/>: the same as <see cref="Codes"/> with the value in its place. Few are larger.</summary>
    private static readonly uint[] SmallCodes = BuildSmallCodes();

    /// <summary>By row of the block and set of columns: those coefficients' places in the zigzag sequence, as bits.</summary>
    private static readonly ulong[] ZigZagBits = BuildZigZagBits();

    private readonly byte[] row = BufferPool.Rent<byte>(blocksPerRow * MostBytesPerBlock);
    private readonly int[] lastDc = new int[3];
    private int rowBytes;
    private ulong pending;
    private int pendingBits;

    /// <param name="block">64 coefficients, row after row.</param>
    /// <param name="component">0 for luminance; 1 and 2 for the colour differences.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(short* block, int component)
    {
        fixed (byte* start = &MemoryMarshal.GetArrayDataReference(row), zigZag = JpegTables.ZigZag)
        fixed (uint* dc = &Codes[component == 0 ? 0 : 256], small = &SmallCodes[component == 0 ? 0 : 16 * 2 * Small])
        {
            var bits = new Bits { Next = start + rowBytes, Pending = pending, Count = pendingBits };
            bits.Put(dc, zeros: 0, block[0] - lastDc[component]);
            lastDc[component] = block[0];

            uint* ac = dc + AcTables;
            nint next = 1;
            for (ulong left = NonZero(block) & ~1ul; left != 0; left &= left - 1)
            {
                nint at = (nint)ulong.TrailingZeroCount(left), zeros = at - next, value = block[zigZag[at]];
                next = at + 1;
                if (zeros < 16 && (nuint)(value + Small) < 2 * Small)
                {
                    bits.Put(small[(zeros * 2 * Small) + value + Small], 0);
                    continue;
                }

                for (; zeros >= 16; zeros -= 16)
                {
                    bits.Put(ac[SixteenZeros], 0);
                }

                bits.Put(ac, (int)zeros, (int)value);
            }

            if (next < 64)
            {
                bits.Put(ac[EndOfBlock], 0);
            }

            (rowBytes, pending, pendingBits) = ((int)(bits.Next - start), bits.Pending, bits.Count);
        }
    }

    /// <summary>Moves the row's whole bytes to the output, with a zero after each 0xFF so that none looks like a marker.</summary>
    public void EndRow(bool isLast)
    {
        if (isLast && pendingBits > 0)
        {
            row[rowBytes++] = (byte)((pending << (8 - pendingBits)) | (0xFFu >> pendingBits));
        }

        ReadOnlySpan<byte> rest = row.AsSpan(0, rowBytes);
        while (rest.IndexOf((byte)0xFF) is >= 0 and int at)
        {
            output.Write(rest[..(at + 1)]);
            output.Write([0]);
            rest = rest[(at + 1)..];
        }

        output.Write(rest);
        rowBytes = 0;
    }

    public void Dispose() => BufferPool.Return(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong NonZero(short* block)
    {
        ref ulong table = ref MemoryMarshal.GetArrayDataReference(ZigZagBits);
        ulong found = 0;
        for (int y = 0; y < 8; y += 2)
        {
            uint columns = ~Vector256.Equals(Vector256.Load(block + (8 * y)), Vector256<short>.Zero).ExtractMostSignificantBits();
            found |= Unsafe.Add(ref table, (256 * y) + (byte)columns) | Unsafe.Add(ref table, (256 * (y + 1)) + (byte)(columns >> 8));
        }

        return found;
    }

    private static uint[] BuildCodes()
    {
        var codes = new uint[2 * AcTables];
        foreach (HuffmanCode code in HuffmanCode.Parse(JpegTables.Huffman))
        {
            int valueBits = code.Symbol & 15;
            codes[(256 * code.Table) + code.Symbol] = (uint)((code.Bits << valueBits << LengthBits) | (code.Length + valueBits));
        }

        return codes;
    }

    private static uint[] BuildSmallCodes()
    {
        var codes = new uint[2 * 16 * 2 * Small];
        for (int i = 0; i < codes.Length; i++)
        {
            (int table, int zeros) = Math.DivRem(i / (2 * Small), 16);
            (int size, uint value) = SizeAndBits((i % (2 * Small)) - Small);
            codes[i] = Codes[AcTables + (256 * table) + (zeros << 4) + size] | (value << LengthBits);
        }

        return codes;
    }

    /// <summary>A value is coded as its number of bits, then those bits; a negative one as its complement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Size, uint Bits) SizeAndBits(int value)
    {
        int sign = value >> 31, lowered = value + sign, size = 32 - BitOperations.LeadingZeroCount((uint)(lowered ^ sign));
        return (size, (uint)lowered & ((1u << size) - 1));
    }

    private static ulong[] BuildZigZagBits()
    {
        var table = new ulong[8 * 256];
        for (int at = 0; at < 64; at++)
        {
            (int y, int x) = Math.DivRem((int)JpegTables.ZigZag[at], 8);
            for (int columns = 0; columns < 256; columns++)
            {
                table[(256 * y) + columns] |= (ulong)((columns >> x) & 1) << at;
            }
        }

        return table;
    }

    private struct Bits
    {
        public byte* Next;
        public ulong Pending;
        public int Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put(uint* table, int zeros, int value)
        {
            (int size, uint bits) = SizeAndBits(value);
            Put(table[(zeros << 4) + size], bits);
        }

        /// <summary>Stores the whole word and moves on by its full bytes, which needs no branch.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put(uint code, uint value)
        {
            int length = (int)code & ((1 << LengthBits) - 1);
            Pending = (Pending << length) | (code >> LengthBits) | value;
            Count += length;
            Unsafe.WriteUnaligned(Next, BinaryPrimitives.ReverseEndianness(Pending << -Count));
            Next += (uint)Count >> 3;
            Count &= 7;
        }
    }
}
