namespace Evenlight.Imaging;

/// <summary>Rewrites a JPEG file without the quirks that a strict decoder rejects. The coded picture is not changed.</summary>
internal static class JpegRepair
{
    /// <summary>Coded data may truly end in zero bytes, but no block ends in more than these.</summary>
    private const int MostTrailingZeros = 4;

    /// <summary>
    /// Drops stray bytes, padding and metadata that decoding does not need; puts the fixed fields of a sequential
    /// scan right, which some cameras leave at zero; and adds the end marker.
    /// </summary>
    public static byte[] Rebuild(ReadOnlySpan<byte> file)
    {
        using var output = new PooledBytes(file.Length + 2);
        output.Write([0xFF, JpegMarker.Start]);
        (bool isSequential, bool isJfif, int components) = (false, false, JpegHeader.Read(file).Components);
        for (var segments = new JpegSegments(file); segments.MoveNext();)
        {
            byte marker = segments.Marker;
            ReadOnlySpan<byte> body = segments.Body;
            isSequential |= marker is JpegMarker.Baseline or JpegMarker.Extended;
            isJfif |= marker == JpegMarker.Jfif && body.StartsWith("JFIF"u8);
            if (marker == JpegMarker.Scan)
            {
                JpegSegments.Write(output, marker, isSequential && body.Length > 3 ? [.. body[..^3], 0, 63, 0] : body);
                output.Write(CodedData(file, segments.Position));
            }
            else if (marker < JpegMarker.Jfif || marker == JpegMarker.Profile || (marker == JpegMarker.Adobe && IsHeeded(JpegMarker.AdobeTransform(body), components, isJfif)))
            {
                JpegSegments.Write(output, marker, body);
            }
        }

        output.Write([0xFF, JpegMarker.End]);
        return output.ToArray();
    }

    /// <summary>A scan's coded data. A file that was allocated first and then not filled ends in zeros, which would decode as a pattern.</summary>
    public static ReadOnlySpan<byte> CodedData(ReadOnlySpan<byte> file, int start)
    {
        ReadOnlySpan<byte> data = new JpegSegments(file[start..]).TakeCodedData();
        return start + data.Length < file.Length ? data : data[..Math.Min(data.LastIndexOfAnyExcept((byte)0) + 1 + MostTrailingZeros, data.Length)];
    }

    /// <summary>Decoders let JFIF overrule Adobe's marker, and complain of a transform that does not fit the number of components.</summary>
    private static bool IsHeeded(int transform, int components, bool isJfif) => (transform, components) is (0 or 2, 4) || ((transform, components) is (0 or 1, 3) && !isJfif);
}
