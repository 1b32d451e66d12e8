using System.Buffers.Binary;

namespace Evenlight.Imaging;

/// <summary>One channel of a <see cref="PlainJpeg"/>.</summary>
/// <param name="Across">Its blocks in a minimum coded unit.</param>
/// <param name="Steps">Of its quantisation, in zigzag order.</param>
internal sealed record JpegComponent(int Across, int Down, float[] Steps, HuffmanLookup Dc, HuffmanLookup Ac);

/// <summary>
/// The tables of a JPEG file of the kind that nearly all cameras write: one sequential scan with Huffman codes, in grey or in the
/// YCbCr of sRGB, with chroma of at least half the size.
/// </summary>
/// <param name="RestartInterval">In minimum coded units, or 0 for none.</param>
internal sealed record PlainJpeg(JpegComponent[] Components, int RestartInterval)
{
    private const int Tables = 4, AdobeRgb = 0;

    private static ReadOnlySpan<byte> ProfileMark => "ICC_PROFILE\0"u8;

    /// <summary>Null for a file of any other kind, or with tables that do not fit together.</summary>
    public static PlainJpeg? Read(ReadOnlySpan<byte> file, JpegHeader header)
    {
        (HuffmanLookup?[] codes, var steps, int restartInterval) = (HuffmanLookup.Implied, new float[]?[Tables], 0);
        ReadOnlySpan<byte> components = [];
        bool isPlain = header is { Process: JpegMarker.Baseline or JpegMarker.Extended, Components: 1 or 3 };
        for (var segments = new JpegSegments(file); isPlain && segments.MoveNext();)
        {
            ReadOnlySpan<byte> body = segments.Body;
            switch (segments.Marker)
            {
                case JpegMarker.HuffmanTables:
                    codes = HuffmanLookup.With(codes, body);
                    break;
                case JpegMarker.QuantisationTables:
                    isPlain = ReadSteps(body, steps);
                    break;
                case JpegMarker.RestartInterval when body.Length == 2:
                    restartInterval = BinaryPrimitives.ReadUInt16BigEndian(body);
                    break;
                case JpegMarker.Profile when header.Components > 1 && body.StartsWith(ProfileMark):
                    isPlain = body[ProfileMark.Length..] is [1, 1, .. var profile] && ColourProfile.IsSrgb(profile.ToArray());
                    break;
                case JpegMarker.Adobe when header.Components > 1:
                    isPlain = JpegMarker.AdobeTransform(body) != AdobeRgb;
                    break;
                case JpegMarker.Scan:
                    return Match(components, body, steps, codes) is { } matched ? new(matched, restartInterval) : null;
                case var marker when marker == header.Process && components.IsEmpty:
                    components = body[6..];
                    break;
                case < JpegMarker.Jfif:
                    return null;
            }
        }

        return null;
    }

    private static bool ReadSteps(ReadOnlySpan<byte> segment, float[]?[] steps)
    {
        while (!segment.IsEmpty)
        {
            (int bytes, int table) = ((segment[0] >> 4) + 1, segment[0] & 15);
            if (bytes > 2 || table >= Tables || segment.Length <= 64 * bytes)
            {
                return false;
            }

            float[] values = steps[table] = new float[64];
            for (int k = 0; k < values.Length; k++)
            {
                values[k] = bytes == 1 ? segment[1 + k] : BinaryPrimitives.ReadUInt16BigEndian(segment[(1 + (2 * k))..]);
            }

            segment = segment[(1 + (64 * bytes))..];
        }

        return true;
    }

    /// <param name="frame">For each component: its name, its sampling factors and its quantisation table.</param>
    /// <param name="scan">Their count; for each, its name and its Huffman tables; and three fixed fields, which some cameras get wrong.</param>
    private static JpegComponent[]? Match(ReadOnlySpan<byte> frame, ReadOnlySpan<byte> scan, float[]?[] steps, HuffmanLookup?[] codes)
    {
        var components = new JpegComponent[frame.Length / 3];
        if (scan.Length != 4 + (2 * components.Length) || scan[0] != components.Length || frame is [(byte)'R', _, _, (byte)'G', ..])
        {
            return null;
        }

        for (int c = 0; c < components.Length; c++)
        {
            // A scan of one component has one block to a unit, whatever its sampling factors.
            (int across, int down) = components.Length == 1 ? (1, 1) : (frame[(3 * c) + 1] >> 4, frame[(3 * c) + 1] & 15);
            (int most, int tables) = (c == 0 ? 2 : 1, scan[(2 * c) + 2]);
            if (scan[(2 * c) + 1] != frame[3 * c] || Math.Min(across, down) < 1 || Math.Max(across, down) > most || (tables & ~0x33) != 0
                || steps.ElementAtOrDefault(frame[(3 * c) + 2]) is not { } own || codes[tables >> 4] is not { } dc || codes[HuffmanLookup.FirstAc + (tables & 3)] is not { } ac)
            {
                return null;
            }

            components[c] = new(across, down, own, dc, ac);
        }

        return components;
    }
}
