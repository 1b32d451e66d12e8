using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Evenlight.Imaging;

/// <summary>
/// Follows the Huffman codes of a sequential JPEG (ITU-T T.81, annex F.2) without computing any pixel, to learn what
/// a decoder's warnings do not tell: whether every block is there.
/// </summary>
internal static class JpegScanCheck
{
    private const int AcTables = 4;

    private static readonly ushort[]?[] ImpliedTables = WithTables(new ushort[]?[2 * AcTables], JpegTables.Huffman);

    /// <summary>The file without the padding before its restart markers, or null unless each component has all its blocks in valid codes.</summary>
    public static byte[]? IfWhole(ReadOnlySpan<byte> file, JpegHeader header)
    {
        List<Range> padding = [];
        ushort[]?[] tables = ImpliedTables;
        ReadOnlySpan<byte> components = [];
        int restartInterval = 0, scanned = 0;
        for (var segments = new JpegSegments(file); scanned < header.Components && segments.MoveNext();)
        {
            ReadOnlySpan<byte> body = segments.Body;
            if (segments.Marker == JpegMarker.HuffmanTables)
            {
                tables = WithTables(tables, body);
            }
            else if (segments.Marker == JpegMarker.RestartInterval && body.Length == 2)
            {
                restartInterval = BinaryPrimitives.ReadUInt16BigEndian(body);
            }
            else if (segments.Marker == header.Process && body.Length == 6 + (3 * header.Components))
            {
                components = body[6..];
            }
            else if (segments.Marker == JpegMarker.Scan)
            {
                int start = segments.Position, end = start + segments.TakeCodedData().Length;
                if (Plan(header, components, body, tables) is not { } plan || !Follow(new(file[..end], start, padding), plan, restartInterval))
                {
                    return null;
                }

                scanned += body[0];
            }
        }

        return scanned >= header.Components ? Without(file, padding) : null;
    }

    /// <summary>The decoder warns of each padding, and libvips gives up after a hundred warnings.</summary>
    private static byte[] Without(ReadOnlySpan<byte> file, List<Range> gaps)
    {
        using var kept = new PooledBytes(file.Length);
        Index next = 0;
        foreach (Range gap in gaps)
        {
            kept.Write(file[next..gap.Start]);
            next = gap.End;
        }

        kept.Write(file[next..]);
        return kept.ToArray();
    }

    /// <summary>Each table is indexed by the next 16 bits, and holds length * 256 + symbol, or 0 where no code fits.</summary>
    private static ushort[]?[] WithTables(ushort[]?[] earlier, ReadOnlySpan<byte> segment)
    {
        ushort[]?[] tables = [.. earlier];
        foreach (HuffmanCode code in HuffmanCode.Parse(segment))
        {
            if (code.Bits == 0)
            {
                tables[code.Table] = new ushort[1 << HuffmanCode.LongestLength];
            }

            int spare = HuffmanCode.LongestLength - code.Length;
            tables[code.Table].AsSpan(code.Bits << spare, 1 << spare).Fill((ushort)((code.Length << 8) | code.Symbol));
        }

        return tables;
    }

    private static ScanPlan? Plan(JpegHeader header, ReadOnlySpan<byte> components, ReadOnlySpan<byte> scan, ushort[]?[] tables)
    {
        if (scan.IsEmpty || scan[0] is 0 or > 4 || scan.Length != 4 + (2 * scan[0]))
        {
            return null;
        }

        (int mostAcross, int mostDown) = (1, 1);
        var sampling = new Dictionary<byte, (int Across, int Down)>();
        for (int at = 0; at < components.Length; at += 3)
        {
            (int across, int down) = sampling[components[at]] = (components[at + 1] >> 4, components[at + 1] & 15);
            (mostAcross, mostDown) = (Math.Max(mostAcross, across), Math.Max(mostDown, down));
        }

        // A scan of one component has one block to a unit, whatever its sampling factors.
        bool interleaved = scan[0] > 1;
        (long width, long height) = (header.Width, header.Height);
        List<(ushort[] Dc, ushort[] Ac)> blocks = [];
        for (int at = 1; at < 2 * scan[0]; at += 2)
        {
            if (!sampling.TryGetValue(scan[at], out (int Across, int Down) factors) || factors is (0, _) or (_, 0)
                || tables[(scan[at + 1] >> 4) & 3] is not { } dc || tables[AcTables + (scan[at + 1] & 3)] is not { } ac)
            {
                return null;
            }

            blocks.AddRange(Enumerable.Repeat((dc, ac), interleaved ? factors.Across * factors.Down : 1));
            (width, height) = interleaved ? (width, height) : (width * factors.Across, height * factors.Down);
        }

        static long Units(long pixels, int factor) => (pixels + (8 * factor) - 1) / (8 * factor);
        return new([.. blocks], Units(width, mostAcross) * Units(height, mostDown));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Follow(CodedBits bits, ScanPlan plan, int restartInterval)
    {
        for (long unit = 0; unit < plan.Units; unit++)
        {
            if (restartInterval > 0 && unit > 0 && unit % restartInterval == 0 && !bits.Restart((int)((unit / restartInterval) - 1) & 7))
            {
                return false;
            }

            foreach ((ushort[] dc, ushort[] ac) in plan.Blocks)
            {
                int symbol = bits.Take(dc);
                for (int k = 1; k < 64 && symbol >= 0; k += (symbol >> 4) + 1)
                {
                    symbol = bits.Take(ac);
                    if ((symbol & 15) == 0 && symbol != 0xF0)
                    {
                        break;
                    }
                }

                if (symbol < 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <param name="Blocks">The tables of each block of a minimum coded unit.</param>
    private sealed record ScanPlan((ushort[] Dc, ushort[] Ac)[] Blocks, long Units);

    /// <param name="padding">Takes the stretches that lie between the last code and a restart marker.</param>
    private ref struct CodedBits(ReadOnlySpan<byte> data, int start, List<Range> padding)
    {
        private readonly ReadOnlySpan<byte> data = data;
        private ulong window;
        private int available;
        private int at = start;

        /// <summary>Passes one code and the value after it. Gives the code's symbol, or -1 if it is invalid or incomplete.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Take(ushort[] table)
        {
            while (available <= 56 && at < data.Length && (data[at] != 0xFF || (at + 1 < data.Length && data[at + 1] == 0)))
            {
                window |= (ulong)data[at] << (56 - available);
                available += 8;
                at += data[at] == 0xFF ? 2 : 1;
            }

            int entry = table[window >> 48], length = (entry >> 8) + (entry & 15);
            window <<= length;
            available -= length;
            return entry == 0 || available < 0 ? -1 : entry & 0xFF;
        }

        /// <summary>Passes the expected restart marker. Whole bytes left before it must be padding, or the codes were out of step.</summary>
        public bool Restart(int number)
        {
            int end = at;
            for (int unused = available / 8; unused > 0; unused--)
            {
                end -= data[end - 2] == 0xFF && data[end - 1] == 0 ? 2 : 1;
            }

            int marker = end + data[end..].IndexOfAnyExcept((byte)0, (byte)0xFF);
            if (marker <= end || data[marker - 1] != 0xFF || data[marker] != JpegMarker.FirstRestart + number)
            {
                return false;
            }

            padding.Add(end..(marker - 1));
            (window, available, at) = (0, 0, marker + 1);
            return true;
        }
    }
}
