using System.Globalization;
using System.Text.RegularExpressions;
using Evenlight.Algorithms.Judging;

namespace Evenlight.Imaging;

/// <summary>When and where a file says that its picture was taken.</summary>
/// <param name="Time">On the camera's clock.</param>
/// <param name="Offset">That clock's offset from UTC, if it is given.</param>
internal readonly partial record struct Capture(DateTime? Time, TimeSpan? Offset, Place? Place = null)
{
    /// <summary>A JPEG's EXIF usually comes first, and its times before its thumbnail. Otherwise it follows a colour profile or a preview.</summary>
    private const int UsualBytes = 16 << 10, LongHeaderBytes = 1 << 20;

    /// <summary>With no more of the place than may be stored.</summary>
    public Capture Coarse => this with { Place = Place?.Coarse };

    /// <summary>From EXIF, else from XMP, else the time of the last change, which is all that some cameras write.</summary>
    /// <param name="readStart">Gives at most so many of the file's first bytes.</param>
    public static Capture Read(Func<int, byte[]> readStart)
    {
        byte[] bytes = readStart(UsualBytes);
        Capture capture = In(bytes);
        if (capture.Time is null && bytes.Length == UsualBytes && ImageFormats.Detect(bytes) is { } format && !HoldsAllMetadata(bytes, format))
        {
            capture = In(bytes = readStart(format == ImageFormat.Jpeg ? LongHeaderBytes : int.MaxValue));
        }

        return capture.Time is null ? capture with { Time = Exif.Of(bytes).Modified() } : capture;
    }

    private static Capture In(ReadOnlySpan<byte> file)
    {
        Capture exif = Exif.Of(file).Capture();
        return exif.Time is null && InXmp(file) is { Time: not null } xmp ? xmp with { Place = exif.Place } : exif;
    }

    private static bool HoldsAllMetadata(ReadOnlySpan<byte> start, ImageFormat format)
    {
        var segments = new JpegSegments(start);
        while (format == ImageFormat.Jpeg && segments.MoveNext())
        {
            if (segments.Marker == JpegMarker.Scan)
            {
                return true;
            }
        }

        return format is ImageFormat.Gif or ImageFormat.Pnm;
    }

    private static Capture InXmp(ReadOnlySpan<byte> file)
    {
        Match? found = XmpTime().Matches(XmpPacket.In(file)).OrderBy(match => match.Groups["created"].Success).FirstOrDefault();
        return found is not null && DateTimeOffset.TryParse(found.Groups["time"].Value, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment)
            ? new(moment.DateTime, found.Groups["zone"].Success ? moment.Offset : null)
            : default;
    }

    [GeneratedRegex(
        """:(DateTimeOriginal|(?<created>DateCreated|CreateDate))(=["']|>)(?<time>[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:.]{5,16}(?<zone>Z|[-+][0-9]{2}:[0-9]{2})?)""",
        RegexOptions.ExplicitCapture)]
    private static partial Regex XmpTime();
}
