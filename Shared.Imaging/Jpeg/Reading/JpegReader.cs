using NetVips;

namespace Evenlight.Imaging;

/// <summary>
/// Decodes a JPEG strictly, since a lenient decoder fills damage with grey and says nothing. Strictness also rejects
/// the harmless quirks of many cameras, so a file that fails is repaired, examined, and tried once more.
/// </summary>
internal static class JpegReader
{
    public static T Read<T>(ReadOnlySpan<byte> file, int shrink, Func<StoredImage, T> read)
    {
        var header = JpegHeader.Read(file);
        shrink = header.PossibleShrink(shrink);
        bool hasEnd = file[header.DataStart..].LastIndexOf([(byte)0xFF, JpegMarker.End]) >= 0;
        if (hasEnd && TryRead(file, header, shrink, strict: true, read, out T result))
        {
            return result;
        }

        byte[] repaired = JpegRepair.Rebuild(file);

        // Where the codes cannot be followed here, the decoder has to stay strict.
        bool canFollow = header.Process is JpegMarker.Baseline or JpegMarker.Extended;
        byte[]? whole = canFollow ? JpegScanCheck.IfWhole(repaired, header)
            : hasEnd || (header.Process == JpegMarker.Progressive && HasFinalScans(repaired, header)) ? repaired
            : null;
        if (whole is not null && TryRead(whole, header, shrink, strict: !canFollow, read, out result))
        {
            return result;
        }

        throw hasEnd
            ? new UnreadableImageException(Unreadable.Corrupt, "the JPEG data is damaged, or part of it is missing")
            : new UnreadableImageException(Unreadable.Truncated, "the JPEG data is cut short");
    }

    private static bool TryRead<T>(ReadOnlySpan<byte> file, JpegHeader header, int shrink, bool strict, Func<StoredImage, T> read, out T result)
    {
        int warnings = Vips.Warnings;
        try
        {
            Image image = Vips.Load(ImageFormat.Jpeg, file, strict ? Enums.FailOn.Warning : Enums.FailOn.Error, shrink);
            using var stored = new StoredImage(image, header.Orientation) { Shrink = shrink };
            ImageLimits.CheckPixels((long)stored.Width * shrink, (long)stored.Height * shrink);
            result = read(stored);
        }
        catch (Exception failure) when (failure is VipsException or InvalidDataException)
        {
            result = default!;
            return false;
        }

        // libvips looks for the decoder's warnings before each strip, so those of the last are only logged, as it closes the file.
        if (strict && Vips.Warnings != warnings)
        {
            (result as IDisposable)?.Dispose();
            return false;
        }

        return true;
    }

    /// <summary>Whether a progressive file sends the last bit of every coefficient. Cut between two scans, it is valid but blurred.</summary>
    private static bool HasFinalScans(ReadOnlySpan<byte> file, JpegHeader header)
    {
        int finished = 0;
        for (var segments = new JpegSegments(file); segments.MoveNext();)
        {
            if (segments.Marker == JpegMarker.Scan && segments.Body is [byte components, .., byte first, byte last, byte bits] && (bits & 15) == 0)
            {
                finished += components * (last - first + 1);
            }
        }

        return finished >= 64 * header.Components;
    }
}
