using System.Buffers.Binary;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>
/// Follows the Huffman codes of a sequential JPEG (ITU-T T.81, annex F.2) without computing any pixel, to learn what
/// a decoder's warnings do not tell: whether every block is there.
/// </summary>
internal static class JpegScanCheck
{
    /// <summary>The file without the padding before its restart markers, or null unless each component has all its blocks in valid codes.</summary>
    public static byte[]? IfWhole(ReadOnlySpan<byte> file, JpegHeader header)
    {
        List<Range> padding = [];
        HuffmanLookup?[] tables = HuffmanLookup.Implied;
        ReadOnlySpan<byte> components = [];
        int restartInterval = 0, scanned = 0;
        for (var segments = new JpegSegments(file); scanned < header.Components && segments.MoveNext();)
        {
            ReadOnlySpan<byte> body = segments.Body;
            if (segments.Marker == JpegMarker.HuffmanTables)
            {
                tables = HuffmanLookup.With(tables, body);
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
                if (Plan(header, components, body, tables) is not { } plan || !Follow(file[..end], start, plan, restartInterval, padding))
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

    private static ScanPlan? Plan(JpegHeader header, ReadOnlySpan<byte> components, ReadOnlySpan<byte> scan, HuffmanLookup?[] tables)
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
        List<(HuffmanLookup Dc, HuffmanLookup Ac)> blocks = [];
        for (int at = 1; at < 2 * scan[0]; at += 2)
        {
            if (!sampling.TryGetValue(scan[at], out (int Across, int Down) factors) || factors is (0, _) or (_, 0)
                || tables[(scan[at + 1] >> 4) & 3] is not { } dc || tables[HuffmanLookup.FirstAc + (scan[at + 1] & 3)] is not { } ac)
            {
                return null;
            }

            blocks.AddRange(Enumerable.Repeat((dc, ac), interleaved ? factors.Across * factors.Down : 1));
            (width, height) = interleaved ? (width, height) : (width * factors.Across, height * factors.Down);
        }

        static long Units(long pixels, int factor) => (pixels + (8 * factor) - 1) / (8 * factor);
        return new([.. blocks], Units(width, mostAcross) * Units(height, mostDown));
    }

    /// <param name="file">Up to the end of the scan's coded data, which begins at <paramref name="at"/>.</param>
    /// <param name="padding">Takes the stretches that lie between the last code and a restart marker.</param>
    private static bool Follow(ReadOnlySpan<byte> file, int at, ScanPlan plan, int restartInterval, List<Range> padding)
    {
        using var workspace = new Workspace();
        byte[] codes = workspace.Array<byte>(file.Length - at + CodedIntervals.LargestOverrun);
        for (long interval = 0, left = plan.Units; ; interval++)
        {
            long units = restartInterval > 0 ? Math.Min(restartInterval, left) : left;
            ReadOnlySpan<byte> data = file[at..];
            if (BytesUsed(codes, CodedIntervals.Unstuff(ref data, codes), plan, units) is not { } used)
            {
                return false;
            }

            if ((left -= units) == 0)
            {
                return true;
            }

            // Whole bytes left before the restart marker must be padding, or the codes were out of step.
            int end = at + used + codes.AsSpan(0, used).Count((byte)0xFF), marker = end + file[end..].IndexOfAnyExcept((byte)0, (byte)0xFF);
            if (marker <= end || file[marker - 1] != 0xFF || file[marker] != JpegMarker.FirstRestart + (interval % 8))
            {
                return false;
            }

            padding.Add(end..(marker - 1));
            at = marker + 1;
        }
    }

    /// <summary>Null unless so many units lie within the first <paramref name="length"/> bytes.</summary>
    private static unsafe int? BytesUsed(byte[] codes, int length, ScanPlan plan, long units)
    {
        fixed (byte* start = codes)
        {
            var reader = new JpegBlockReader(start);
            reader.MoveTo(0);
            for (long unit = 0; unit < units; unit++)
            {
                foreach ((HuffmanLookup dc, HuffmanLookup ac) in plan.Blocks)
                {
                    if (!reader.Skip(dc, ac) || reader.Used > length)
                    {
                        return null;
                    }
                }
            }

            return reader.Used;
        }
    }

    /// <param name="Blocks">The tables of each block of a minimum coded unit.</param>
    private sealed record ScanPlan((HuffmanLookup Dc, HuffmanLookup Ac)[] Blocks, long Units);
}
