using System.Runtime.CompilerServices;

namespace Evenlight.Imaging;

/// <summary>
/// A JPEG Huffman table for decoding. An entry's lowest byte is the length of a code with the value that follows it, so that the entry
/// serves as a shift's count. Its next byte is the step to that value's coefficient, and its upper half the value's mask. 0 is no code.
/// </summary>
internal sealed class HuffmanLookup
{
    /// <summary>The bits that one look at <see cref="Quick"/> decides. Few codes are longer.</summary>
    public const int QuickBits = 10;

    /// <summary>The step that stands for the end of a block: longer than it can hold.</summary>
    public const int EndOfBlock = 64;

    /// <summary>The place of the first AC table, after the DC tables.</summary>
    public const int FirstAc = 4;

    /// <summary>By the next 16 bits, counted down from all ones, where the long codes are.</summary>
    private uint[] longCodes = [];

    /// <summary>The tables of a file that defines none, by <see cref="HuffmanCode.Table"/>.</summary>
    public static HuffmanLookup?[] Implied { get; } = With(new HuffmanLookup?[2 * FirstAc], JpegTables.Huffman);

    public uint[] Quick { get; } = new uint[1 << QuickBits];

    /// <summary>The tables, by <see cref="HuffmanCode.Table"/>, after a segment has replaced some.</summary>
    public static HuffmanLookup?[] With(HuffmanLookup?[] earlier, ReadOnlySpan<byte> segment)
    {
        HuffmanLookup?[] tables = [.. earlier];
        foreach (HuffmanCode code in HuffmanCode.Parse(segment))
        {
            HuffmanLookup table = tables[code.Table] = code.Bits == 0 ? new() : tables[code.Table]!;
            (int zeros, int size) = Math.DivRem((int)code.Symbol, 16);
            bool isDc = code.Table < FirstAc;
            if (!isDc || zeros == 0)
            {
                table.Add(code, size, !isDc && size == 0 && zeros < 15 ? EndOfBlock : zeros + 1);
            }
        }

        return tables;
    }

    /// <param name="bits">The next 16.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Slow(int bits) => ushort.MaxValue - bits < longCodes.Length ? longCodes[ushort.MaxValue - bits] : 0;

    private void Add(HuffmanCode code, int size, int step)
    {
        uint entry = (uint)(code.Length + size) | ((uint)step << 8) | (((1u << size) - 1) << 16);
        int spare = QuickBits - code.Length;
        if (spare >= 0)
        {
            Quick.AsSpan(code.Bits << spare, 1 << spare).Fill(entry);
        }
        else
        {
            // Codes come in rising order, so the first long one needs the most room.
            int count = 1 << (HuffmanCode.LongestLength - code.Length), end = ushort.MaxValue + 1 - (code.Bits * count);
            longCodes = longCodes.Length == 0 ? new uint[end] : longCodes;
            longCodes.AsSpan(end - count, count).Fill(entry);
        }
    }
}
