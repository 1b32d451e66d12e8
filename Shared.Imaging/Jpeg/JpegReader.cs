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

        // The decoder drops the remainder at the stored right and bottom, which turning would bring to the upright left or top.
        bool dividesEvenly = header.Width % shrink == 0 && header.Height % shrink == 0;
        if (!(dividesEvenly || ExifOrientation.IsUpright(header.Orientation)) || Math.Min(header.Width, header.Height) < shrink)
        {
            shrink = 1;
        }

        bool hasEnd = file[header.DataStart..].LastIndexOf([(byte)0xFF, JpegMarker.End]) >= 0;
        if (hasEnd && TryRead(file, header, shrink, Enums.FailOn.Warning, read, out T result))
        {
            return result;
        }

        byte[] repaired = JpegRepair.Rebuild(file);
        bool isSequential = header.Process != JpegMarker.Progressive;
        if ((!isSequential || JpegScanCheck.IsWhole(repaired, header))
            && TryRead(repaired, header, shrink, isSequential ? Enums.FailOn.Error : Enums.FailOn.Warning, read, out result))
        {
            return result;
        }

        throw hasEnd
            ? new UnreadableImageException(Unreadable.Corrupt, "the JPEG data is damaged, or part of it is missing")
            : new UnreadableImageException(Unreadable.Truncated, "the JPEG data is cut short");
    }

    private static bool TryRead<T>(ReadOnlySpan<byte> file, JpegHeader header, int shrink, Enums.FailOn failOn, Func<StoredImage, T> read, out T result)
    {
        try
        {
            using var stored = new StoredImage(Vips.Load(ImageFormat.Jpeg, file, failOn, shrink), header.Orientation) { Shrink = shrink };
            ImageLimits.CheckPixels((long)stored.Width * shrink, (long)stored.Height * shrink);
            result = read(stored);
            return true;
        }
        catch (Exception failure) when (failure is VipsException or InvalidDataException)
        {
            result = default!;
            return false;
        }
    }
}
