using System.Buffers.Binary;
using System.IO.Hashing;

namespace Evenlight.Imaging;

/// <summary>What a JPEG file says before its first scan.</summary>
/// <param name="Width">As stored, before <paramref name="Orientation"/> is applied.</param>
/// <param name="Process">The frame's marker, which names the coding process.</param>
/// <param name="Encoder">A hash of the quantisation tables and the sampling factors.</param>
/// <param name="DataStart">Where the first scan's coded data begins.</param>
internal readonly record struct JpegHeader(int Width, int Height, int Components, byte Process, int Orientation, long Encoder, int DataStart)
{
    public static ReadOnlySpan<byte> ExifMark => "Exif\0\0"u8;

    /// <summary>Reads the header, and refuses what no decoder here should be given.</summary>
    public static JpegHeader Read(ReadOnlySpan<byte> file)
    {
        var segments = new JpegSegments(file);
        ReadOnlySpan<byte> frame = [];
        (byte process, long encoder) = (0, 0);
        while (segments.MoveNext())
        {
            if (segments.Marker == JpegMarker.QuantisationTables)
            {
                encoder = (long)XxHash3.HashToUInt64(segments.Body, encoder);
            }
            else if (JpegMarker.IsFrame(segments.Marker) && process == 0)
            {
                process = segments.Marker;
                frame = segments.Body;
            }
            else if (segments.Marker == JpegMarker.Scan)
            {
                CheckFrame(process, frame);
                (int width, int height) = SizeOf(frame);
                encoder = (long)XxHash3.HashToUInt64(frame[5..], encoder);
                return new(width, height, frame[5], process, Exif.Of(file).Orientation, encoder, segments.Position);
            }
        }

        throw segments.Marker == JpegMarker.End
            ? new UnreadableImageException(Unreadable.Corrupt, "the JPEG file holds no picture")
            : new UnreadableImageException(Unreadable.Truncated, "the JPEG file ends within its header");
    }

    /// <summary>The EXIF segment, or as much of it as the given start of a file holds.</summary>
    public static ReadOnlySpan<byte> FindExif(ReadOnlySpan<byte> file)
    {
        var segments = new JpegSegments(file);
        while (segments.MoveNext() && segments.Marker != JpegMarker.Scan)
        {
            if (segments.Marker == JpegMarker.Exif && segments.Body.StartsWith(ExifMark))
            {
                return segments.Body;
            }
        }

        return segments.Marker == JpegMarker.Exif && file[segments.Position..] is [_, _, _, _, .. var cut] && cut.StartsWith(ExifMark) ? cut : [];
    }

    /// <summary>
    /// The reduction if a decoder can make it, or else 1. It drops the remainder at the stored right and bottom, which turning
    /// would bring to the upright left or top.
    /// </summary>
    public int PossibleShrink(int shrink) =>
        Math.Min(Width, Height) >= shrink && (ExifOrientation.IsUpright(Orientation) || (Width % shrink == 0 && Height % shrink == 0)) ? shrink : 1;

    private static (int Width, int Height) SizeOf(ReadOnlySpan<byte> frame) =>
        (BinaryPrimitives.ReadUInt16BigEndian(frame[3..]), BinaryPrimitives.ReadUInt16BigEndian(frame[1..]));

    private static void CheckFrame(byte process, ReadOnlySpan<byte> frame)
    {
        if (frame.Length < 6 || frame[5] is 0 or > 4 || frame.Length != 6 + (3 * frame[5]) || SizeOf(frame) is (0, _) or (_, 0))
        {
            throw new UnreadableImageException(Unreadable.Corrupt, "the JPEG header is damaged");
        }

        (int width, int height) = SizeOf(frame);
        ImageLimits.CheckPixels(width, height);
        string? rarity = process switch
        {
            > JpegMarker.Progressive and not (JpegMarker.Arithmetic or JpegMarker.ProgressiveArithmetic) => "lossless or hierarchical",
            _ => frame[0] == 8 ? null : $"{frame[0]}-bit",
        };
        if (rarity is not null)
        {
            throw new UnreadableImageException(Unreadable.Unsupported, $"{rarity} JPEG is not supported");
        }
    }
}
