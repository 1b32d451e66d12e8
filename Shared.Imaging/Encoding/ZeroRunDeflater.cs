using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Imaging;

/// <summary>
/// A zlib stream (RFC 1950, 1951) of one Huffman block whose only matches are runs of zeros. That is all there is to
/// find in filtered masks and photographs, and not searching for more makes it several times as fast as zlib's level 1.
/// </summary>
internal sealed unsafe class ZeroRunDeflater
{
    /// <summary>256 literals, the end of the block, and 29 ranges of match length.</summary>
    public const int Symbols = 286;

    /// <summary>Four codes of this length and seven bits left over fit in one word.</summary>
    private const int LongestCode = 14;
    private const int EndOfBlock = 256, ShortestMatch = 3, LongestMatch = 258, AdlerModulus = 65521;

    private readonly PooledBytes output;

    /// <summary>For each symbol, its bits in the order of writing times 256, plus their number.</summary>
    private readonly uint[] codes = new uint[Symbols];
    private Writer state = new() { Sum = 1 };

    /// <param name="counts">How often each symbol is expected, from <see cref="Count"/>.</param>
    public ZeroRunDeflater(int[] counts, PooledBytes output)
    {
        this.output = output;
        int[] lengths = HuffmanLengths.Fit(counts, LongestCode);
        Span<uint> next = stackalloc uint[LongestCode + 1];
        foreach (int length in lengths)
        {
            for (int longer = length + 1; longer <= LongestCode; longer++)
            {
                next[longer] += 1u << (longer - length);
            }
        }

        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            codes[symbol] = (Reverse(next[lengths[symbol]]++, lengths[symbol]) << 8) | (uint)lengths[symbol];
        }

        WriteHeader(lengths);
    }

    private interface ISink
    {
        void Literal(byte value);

        /// <summary>Eight literals, the first in the lowest byte.</summary>
        void Literals(ulong word);

        /// <summary>Repeats the zero just written.</summary>
        void Match(int length);
    }

    public static void Count(ReadOnlySpan<byte> data, int[] counts) => Split(data, new Counter(counts));

    public void Write(ReadOnlySpan<byte> data)
    {
        fixed (byte* start = output.Reserve((2 * data.Length) + sizeof(ulong) + 1))
        fixed (uint* table = codes)
        {
            state = Split(data, state with { Next = start, Codes = table });
            output.Advance((int)(state.Next - start));
        }

        (state.Sum, state.SumOfSums) = (state.Sum % AdlerModulus, state.SumOfSums % AdlerModulus);
    }

    public void Finish()
    {
        Put(codes[EndOfBlock] >> 8, (byte)codes[EndOfBlock]);
        Put(0, -state.Count & 7);
        Put(BinaryPrimitives.ReverseEndianness((uint)((state.SumOfSums << 16) | state.Sum)), 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TSink Split<TSink>(ReadOnlySpan<byte> data, TSink given)
        where TSink : struct, ISink
    {
        // A local copy can live in registers.
        TSink sink = given;
        while (data.Length >= sizeof(ulong))
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(data);
            if (word != 0)
            {
                sink.Literals(word);
                data = data[sizeof(ulong)..];
                continue;
            }

            int left = (data.IndexOfAnyExcept((byte)0) is >= 0 and int end ? end : data.Length) - 1;
            sink.Literal(0);
            data = data[1..];
            for (int length; (length = Math.Min(left, LongestMatch)) >= ShortestMatch; left -= length)
            {
                sink.Match(length);
                data = data[length..];
            }
        }

        foreach (byte value in data)
        {
            sink.Literal(value);
        }

        return sink;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MatchSymbol(int length, out int extraBits)
    {
        int above = length - ShortestMatch;
        extraBits = length == LongestMatch ? 0 : Math.Max(BitOperations.Log2((uint)above) - 2, 0);
        return length == LongestMatch ? Symbols - 1 : EndOfBlock + 1 + (4 * extraBits) + (above >> extraBits);
    }

    private static uint Reverse(uint code, int length)
    {
        uint reversed = 0;
        for (int bit = 0; bit < length; bit++, code >>= 1)
        {
            reversed = (reversed << 1) | (code & 1);
        }

        return reversed;
    }

    private void WriteHeader(int[] lengths)
    {
        // The last block, with its own codes: every literal and length, two distances, and all 19 codes for code lengths.
        output.Write([0x78, 0x01]);
        Put(0b101, 3);
        Put(Symbols - 257, 5);
        Put(2 - 1, 5);
        Put(19 - 4, 4);

        // The three repeat codes go unused, and each length from 0 to 15 is written as itself in four bits.
        for (int code = 0; code < 19; code++)
        {
            Put(code < 3 ? 0u : 4, 3);
        }

        foreach (int length in (int[])[.. lengths, 1, 1])
        {
            Put(Reverse((uint)length, 4), 4);
        }
    }

    private void Put(uint bits, int count)
    {
        fixed (byte* start = output.Reserve(sizeof(ulong)))
        {
            state.Next = start;
            state.Put(bits, count);
            output.Advance((int)(state.Next - start));
        }
    }

    private readonly struct Counter(int[] counts) : ISink
    {
        public void Literal(byte value) => counts[value]++;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Literals(ulong word)
        {
            for (int shift = 0; shift < 64; shift += 8)
            {
                counts[(byte)(word >> shift)]++;
            }
        }

        public void Match(int length) => counts[MatchSymbol(length, out _)]++;
    }

    /// <summary>Packs the codes, and keeps the two sums of the Adler-32 checksum.</summary>
    private struct Writer : ISink
    {
        public byte* Next;
        public uint* Codes;
        public ulong Pending;
        public int Count;
        public ulong Sum;
        public ulong SumOfSums;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Literal(byte value)
        {
            Add(value);
            Flush();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Literals(ulong word)
        {
            AddFour((uint)word);
            AddFour((uint)(word >> 32));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Match(int length)
        {
            uint code = Codes[MatchSymbol(length, out int extraBits)];
            uint extra = (uint)(length - ShortestMatch) & ((1u << extraBits) - 1);

            // The distance of 1 is the one zero bit at the end.
            Put((code >> 8) | (extra << (byte)code), (byte)code + extraBits + 1);
            SumOfSums += Sum * (ulong)length;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put(uint bits, int count)
        {
            Pending |= (ulong)bits << Count;
            Count += count;
            Flush();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void AddFour(uint values)
        {
            Add((byte)values);
            Add((byte)(values >> 8));
            Add((byte)(values >> 16));
            Add((byte)(values >> 24));
            Flush();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add(byte value)
        {
            uint code = Codes[value];
            Pending |= (ulong)(code >> 8) << Count;
            Count += (byte)code;
            Sum += value;
            SumOfSums += Sum;
        }

        /// <summary>Stores the whole word and moves on by its full bytes, which needs no branch.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Flush()
        {
            Unsafe.WriteUnaligned(Next, Pending);
            Next += Count >> 3;
            Pending >>= Count & ~7;
            Count &= 7;
        }
    }
}
