namespace Evenlight.Imaging;

/// <summary>Huffman's construction, by the two-queue method (van Leeuwen 1976).</summary>
internal static class HuffmanLengths
{
    /// <summary>The lengths of a complete code in which every symbol, even one never seen, has at most <paramref name="longest"/> bits.</summary>
    public static int[] Fit(int[] counts, int longest)
    {
        // Rare symbols are made commoner until the tree is shallow enough.
        for (long floor = 1 + (counts.Sum(count => (long)count) >> (longest - 1)); ; floor *= 2)
        {
            int[] lengths = Depths(counts, floor);
            if (lengths.Max() <= longest)
            {
                return lengths;
            }
        }
    }

    private static int[] Depths(int[] counts, long floor)
    {
        // The symbol rides in the low bits, so that equal weights sort in one way only.
        const int SymbolBits = 16;
        int leaves = counts.Length;
        var sorted = new long[leaves];
        for (int symbol = 0; symbol < leaves; symbol++)
        {
            sorted[symbol] = (Math.Max(counts[symbol], floor) << SymbolBits) + symbol;
        }

        Array.Sort(sorted);
        var weights = new long[(2 * leaves) - 1];
        var parents = new int[weights.Length];
        for (int node = leaves, leaf = 0, inner = leaves; node < weights.Length; node++)
        {
            for (int child = 0; child < 2; child++)
            {
                bool takesLeaf = leaf < leaves && (inner == node || sorted[leaf] >> SymbolBits <= weights[inner]);
                weights[node] += takesLeaf ? sorted[leaf] >> SymbolBits : weights[inner];
                parents[takesLeaf ? leaf++ : inner++] = node;
            }
        }

        int[] depths = new int[weights.Length], lengths = new int[leaves];
        for (int node = weights.Length - 2; node >= 0; node--)
        {
            depths[node] = depths[parents[node]] + 1;
        }

        for (int leaf = 0; leaf < leaves; leaf++)
        {
            lengths[(ushort)sorted[leaf]] = depths[leaf];
        }

        return lengths;
    }
}
