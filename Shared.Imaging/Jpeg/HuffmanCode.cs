namespace Evenlight.Imaging;

/// <summary>One code of a JPEG Huffman table.</summary>
/// <param name="Table">The table's class (0 for DC, 1 for AC) times four, plus its number.</param>
internal readonly record struct HuffmanCode(int Table, byte Symbol, int Bits, int Length)
{
    public const int LongestLength = 16;

    /// <summary>The codes that a table segment defines (ITU-T T.81, annex C), up to its first inconsistency.</summary>
    public static List<HuffmanCode> Parse(ReadOnlySpan<byte> segment)
    {
        List<HuffmanCode> codes = [];
        while (segment.Length > LongestLength && (segment[0] & ~0x13) == 0)
        {
            int table = (segment[0] >> 4 << 2) | (segment[0] & 3), next = 1 + LongestLength;
            for (int length = 1, bits = 0; length <= LongestLength; length++, bits <<= 1)
            {
                for (int i = 0; i < segment[length]; i++)
                {
                    if (next == segment.Length || bits >= 1 << length)
                    {
                        return codes;
                    }

                    codes.Add(new(table, segment[next++], bits++, length));
                }
            }

            segment = segment[next..];
        }

        return codes;
    }
}
