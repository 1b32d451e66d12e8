using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>What a file says of its picture before any pixel is decoded.</summary>
/// <param name="Width">Of the upright picture.</param>
/// <param name="Encoder">A hash of a JPEG's quantisation tables and sampling factors; 0 for other formats.</param>
internal readonly record struct FrameHeader(int Width, int Height, long Encoder, ImageFormat Format);

/// <summary>
/// Frames from bytes and back, on the calling thread. Whatever cannot be read throws <see cref="UnreadableImageException"/>.
/// </summary>
internal static class FrameCodec
{
    public const int DefaultQuality = 92;

    public static FrameHeader Inspect(ReadOnlyMemory<byte> file)
    {
        ImageFormat format = ImageFormats.Require(file.Span);
        if (format == ImageFormat.Jpeg)
        {
            var header = JpegHeader.Read(file.Span);
            (int width, int height) = ExifOrientation.UprightSize(header.Orientation, header.Width, header.Height);
            return new(width, height, header.Encoder, format);
        }

        return StoredImage.Read(file.Span, 1, stored => new FrameHeader(stored.Width, stored.Height, Encoder: 0, format));
    }

    /// <summary>The upright picture as 8-bit sRGB.</summary>
    /// <param name="shrink">
    /// 1, 2, 4 or 8. Each side is divided by it and rounded down, but not below 1; pixel i covers the pixels from
    /// i * shrink up to (i + 1) * shrink.
    /// </param>
    public static Raster Decode(ReadOnlyMemory<byte> file, int shrink = 1) =>
        (ImageFormats.Detect(file.Span) == ImageFormat.Jpeg ? DecodePlainJpeg(file.Span, Checked(shrink)) : null) ?? DecodeByLibvips(file.Span, shrink);

    /// <summary>The same without <see cref="JpegDecoder"/>, from whose pixels these may differ by a few codes.</summary>
    public static Raster DecodeByLibvips(ReadOnlySpan<byte> file, int shrink, int channels = 3)
    {
        // A file that declares its colours, as our reflectances do, means its levels too.
        bool isDeclared = PngWriter.DeclaresSrgb(file);
        return StoredImage.Read(file, Checked(shrink), stored =>
        {
            stored.ToGreyOrRgb();
            if (!isDeclared)
            {
                stored.FillRange();
            }

            stored.ToBytes(channels);
            return Shrunk(ToRaster(stored), shrink / stored.Shrink);
        });
    }

    /// <summary>Like <see cref="Decode"/>, with one channel: the mean of red, green and blue.</summary>
    public static Raster DecodeGrey(ReadOnlyMemory<byte> file, int shrink = 1) => DecodeByLibvips(file.Span, shrink, channels: 1);

    /// <summary>
    /// The largest reduction that <see cref="Decode"/> can make and still leave <paramref name="wanted"/> pixels.
    /// </summary>
    public static int ShrinkFor(int pixels, int wanted) => pixels >= 8 * wanted ? 8 : pixels >= 4 * wanted ? 4 : pixels >= 2 * wanted ? 2 : 1;

    /// <summary>Reads back what <see cref="EncodePng16"/> wrote.</summary>
    public static (ushort[] Rgb, int Width, int Height) DecodePng16(ReadOnlyMemory<byte> file) => StoredImage.Read(file.Span, 1, stored =>
    {
        if (stored is not { IsDeep: true, IsFloat: false, Channels: 3 })
        {
            throw new UnreadableImageException(Unreadable.Unsupported, "the file is not 16-bit RGB");
        }

        ushort[] rgb = GC.AllocateUninitializedArray<ushort>(stored.Width * stored.Height * 3);
        stored.CopyTo<ushort>(rgb);
        return (rgb, stored.Width, stored.Height);
    });

    public static byte[] EncodeJpeg(Raster raster, int quality = DefaultQuality, ProductTags tags = default)
    {
        using PooledBytes file = Jpeg(raster, quality, tags);
        return file.ToArray();
    }

    /// <summary>As <see cref="EncodePng"/> or <see cref="EncodeJpeg(Raster, int, ProductTags)"/>, without a copy for the collector.</summary>
    public static PooledBytes Encode(Raster raster, bool asPng, ProductTags tags) => asPng
        ? PngWriter.EncodePooled(raster.Pixels, raster.Width, raster.Height, raster.Channels, bitDepth: 8, isSrgb: raster.Channels == 3, tags)
        : Jpeg(raster, DefaultQuality, tags);

    /// <summary>A picture that need not be in memory whole.</summary>
    public static PooledBytes EncodeJpeg(IColourRows rows, ProductTags tags) => JpegWriter.Encode(rows, DefaultQuality, tags);

    /// <summary>A colour picture is declared to be sRGB; a grey one is a map.</summary>
    public static byte[] EncodePng(Raster raster, ProductTags tags = default)
    {
        using PooledBytes file = Encode(raster, asPng: true, tags);
        return file.ToArray();
    }

    /// <param name="rgb">Interleaved; it may be longer than the picture.</param>
    public static PooledBytes EncodePng16(ReadOnlySpan<ushort> rgb, int width, int height) =>
        PngWriter.EncodePooled(MemoryMarshal.AsBytes(rgb[..(3 * width * height)]), width, height, channels: 3, bitDepth: 16, isSrgb: true, default);

    private static PooledBytes Jpeg(Raster raster, int quality, ProductTags tags)
    {
        using var workspace = new Workspace();
        return JpegWriter.Encode(new RasterRows(raster, workspace), quality, tags);
    }

    private static int Checked(int shrink) => shrink is 1 or 2 or 4 or 8 ? shrink : throw new ArgumentOutOfRangeException(nameof(shrink));

    private static Raster? DecodePlainJpeg(ReadOnlySpan<byte> file, int shrink)
    {
        var header = JpegHeader.Read(file);
        Raster? stored = JpegDecoder.Decode(file, header, header.PossibleShrink(shrink));
        return stored is null ? null : Shrunk(Upright(stored, header.Orientation), shrink / header.PossibleShrink(shrink));
    }

    private static Raster Upright(Raster stored, int orientation)
    {
        if (ExifOrientation.IsUpright(orientation))
        {
            return stored;
        }

        using (stored)
        {
            (int width, int height) = ExifOrientation.UprightSize(orientation, stored.Width, stored.Height);
            var upright = new Raster(width, height, stored.Channels);
            ExifOrientation.Apply<byte>(orientation, stored.Pixels, upright.Pixels, stored.Width, stored.Height, stored.Channels);
            return upright;
        }
    }

    private static Raster Shrunk(Raster raster, int shrink)
    {
        if (shrink == 1)
        {
            return raster;
        }

        using (raster)
        {
            return RasterScaling.Shrink(raster, shrink);
        }
    }

    private static Raster ToRaster(StoredImage stored)
    {
        var raster = new Raster(stored.Width, stored.Height, stored.Channels);
        try
        {
            stored.CopyTo(raster.Pixels);
            return raster;
        }
        catch
        {
            raster.Dispose();
            throw;
        }
    }
}
