using System.Buffers.Binary;
using System.Collections.Frozen;

namespace Evenlight.Imaging;

internal enum ImageFormat
{
    Jpeg,
    Png,
    Tiff,
    WebP,
    Gif,
    Pnm,
}

/// <summary>Tells formats by content, since cameras often get the extension wrong.</summary>
internal static class ImageFormats
{
    /// <summary>How much of a file's start decides its format.</summary>
    public const int SignatureBytes = 32;

    /// <summary>Formats that cannot be decoded are here too, so that their files are reported and not passed over.</summary>
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Extensions = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        ".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".webp", ".gif", ".pnm", ".ppm", ".pgm", ".pbm",
        ".bmp", ".heic", ".heif", ".avif", ".jxl", ".jp2").GetAlternateLookup<ReadOnlySpan<char>>();

    public static ReadOnlySpan<byte> PngSignature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    public static bool IsImageName(ReadOnlySpan<char> name) => name.LastIndexOf('.') is >= 0 and int dot && Extensions.Contains(name[dot..]);

    public static ImageFormat? Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xD8, 0xFF, ..] => ImageFormat.Jpeg,
        [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..] => ImageFormat.Tiff,
        [(byte)'P', >= (byte)'1' and <= (byte)'6', 9 or 10 or 13 or 32, 9 or 10 or 13 or 32 or (byte)'#' or (>= 48 and <= 57), ..] =>
            ImageFormat.Pnm,
        _ when start.StartsWith(PngSignature) => ImageFormat.Png,
        _ when start.StartsWith("GIF87a"u8) || start.StartsWith("GIF89a"u8) => ImageFormat.Gif,
        _ when start.StartsWith("RIFF"u8) && Has(start, 8, "WEBP"u8) => ImageFormat.WebP,
        _ => null,
    };

    /// <summary>The format of a file, or an exception that says what the file is instead.</summary>
    public static ImageFormat Require(ReadOnlySpan<byte> file) => Detect(file) ?? throw Refusal(file);

    /// <summary>Why a decoder has failed on a file that is not a JPEG.</summary>
    public static UnreadableImageException Damage(ImageFormat format, ReadOnlySpan<byte> file, Exception cause)
    {
        bool endsEarly = format switch
        {
            ImageFormat.Png => file.LastIndexOf("IEND"u8) < 0,
            ImageFormat.WebP => BinaryPrimitives.ReadUInt32LittleEndian(file[4..]) + 8L > file.Length,
            ImageFormat.Gif => !file.EndsWith("\0;"u8),
            _ => Exif.PointsPastEnd(file),
        };
        string name = format == ImageFormat.WebP ? "WebP" : format.ToString().ToUpperInvariant();
        return endsEarly
            ? new(Unreadable.Truncated, $"the {name} data is cut short", cause)
            : new(Unreadable.Corrupt, $"the {name} data is damaged, or in a variant that cannot be decoded", cause);
    }

    private static UnreadableImageException Refusal(ReadOnlySpan<byte> file)
    {
        if (!file.ContainsAnyExcept((byte)0))
        {
            return new(Unreadable.Empty, file.IsEmpty ? "the file is empty" : "the file holds nothing but zeros");
        }

        if (file is [0xFF] or [0xFF, 0xD8] || PngSignature.StartsWith(file))
        {
            return new(Unreadable.Truncated, "the file ends within its first bytes");
        }

        if (ForeignFormat(file) is { } name)
        {
            return new(Unreadable.Unsupported, $"{name} is not supported; convert it to JPEG, PNG, TIFF or WebP");
        }

        bool isMarkup = file.TrimStart(" \t\r\n\uFEFF"u8).StartsWith("<"u8);
        return new(Unreadable.NotAnImage, isMarkup ? "the file is a web page or other markup, not an image" : "the file is not an image");
    }

    private static string? ForeignFormat(ReadOnlySpan<byte> file) => file switch
    {
        [(byte)'B', (byte)'M', _, _, _, _, 0, 0, 0, 0, ..] => "BMP",
        [0xFF, 0x0A, ..] => "JPEG XL",
        _ when Has(file, 4, "JXL "u8) => "JPEG XL",
        _ when Has(file, 4, "jP  "u8) => "JPEG 2000",
        _ when Has(file, 4, "ftypavi"u8) => "AVIF",
        _ when Has(file, 4, "ftyphei"u8) || Has(file, 4, "ftypmif1"u8) => "HEIF",
        _ => null,
    };

    private static bool Has(ReadOnlySpan<byte> file, int at, ReadOnlySpan<byte> mark) => file.Length > at && file[at..].StartsWith(mark);
}
