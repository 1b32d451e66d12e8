using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Imaging;

/// <summary>Reads and writes single pictures. Every fault of a file is an <see cref="InputException"/> that names it.</summary>
/// <remarks>
/// The first use sets libvips up for the whole process: one thread, no cache, no printed warnings, and only the loaders named below.
/// </remarks>
public static class ImageFile
{
    /// <summary>
    /// Reads a JPEG, PNG, TIFF, WebP, GIF or PNM file of at most 100 megapixels, whatever its name. The picture is turned
    /// upright, an embedded colour profile is applied, and alpha is dropped.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="linear">Whether the samples are in proportion to light, not sRGB. Floating-point samples always are.</param>
    public static Picture Read(string path, bool linear = false) => Open(Bytes(path), path, stored =>
    {
        stored.ToGreyOrRgb(useProfile: !linear);
        Plane[] planes = Planes(stored, linear ? value => value : Srgb.Decode);
        bool isGrey = planes.Length == 1;
        return new Picture(LinearImage.From(c => isGrey && c > 0 ? planes[0].Clone() : planes[c]), stored.IsDeep ? 16 : 8, isGrey);
    });

    /// <summary>Reads a mask, from 0 for black or transparent to 1 for white. A colour counts as its largest channel.</summary>
    public static Plane ReadMask(string path) => ReadMask(Bytes(path), path);

    /// <summary>Writes a picture, clipped to the range from 0 to 1. The file appears whole or not at all.</summary>
    /// <param name="path">Its extension chooses the format: png, jpg, tif, webp or ppm.</param>
    /// <param name="image">The picture.</param>
    /// <param name="bitDepth">8 or 16. JPEG and WebP always have 8.</param>
    /// <param name="linear">Whether to store the values as they are, without the sRGB curve.</param>
    public static void Write(string path, LinearImage image, int bitDepth = 8, bool linear = false)
    {
        ArgumentNullException.ThrowIfNull(image);
        if (bitDepth is not (8 or 16))
        {
            throw new ArgumentOutOfRangeException(nameof(bitDepth), bitDepth, "The depth must be 8 or 16.");
        }

        Write(path, [image.Red, image.Green, image.Blue], bitDepth, linear ? Clip : Srgb.Encode);
    }

    /// <summary>Writes values from 0 to 1 as 8-bit grey, with no curve.</summary>
    public static void WriteMask(string path, Plane mask)
    {
        ArgumentNullException.ThrowIfNull(mask);
        Write(path, [mask], bitDepth: 8, Clip);
    }

    /// <summary>The format that a name asks for. Call it before long work, to refuse a wrong name early.</summary>
    internal static ImageFormat FormatToWrite(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".PNG" => ImageFormat.Png,
        ".JPG" or ".JPEG" => ImageFormat.Jpeg,
        ".TIF" or ".TIFF" => ImageFormat.Tiff,
        ".WEBP" => ImageFormat.WebP,
        ".PPM" or ".PGM" or ".PNM" => ImageFormat.Pnm,
        _ => throw new InputException($"Cannot write {path}: the name must end in .png, .jpg, .tif, .webp or .ppm."),
    };

    internal static Plane ReadMask(byte[] file, string name) => Open(file, name, stored =>
    {
        stored.ToGreyOrRgb(useProfile: false, weighByAlpha: true);
        Plane[] planes = Planes(stored, value => value);
        (Plane red, Plane green, Plane blue) = (planes[0], planes[planes.Length / 2], planes[^1]);
        return Plane.From(red.Width, red.Height, (x, y) => Math.Min(1, Math.Max(red[x, y], Math.Max(green[x, y], blue[x, y]))));
    });

    private static byte[] Bytes(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return WholeFile.ReadInput(path);
    }

    private static float Clip(float value) => value > 0 ? Math.Min(value, 1) : 0;

    private static T Open<T>(byte[] file, string path, Func<StoredImage, T> read)
    {
        try
        {
            return StoredImage.Read(file, 1, read);
        }
        catch (UnreadableImageException fault)
        {
            throw new InputException($"Cannot read {path}: {fault.Message}.", fault);
        }
    }

    private static Plane[] Planes(StoredImage stored, Func<float, float> decode)
    {
        if (stored.IsFloat)
        {
            return Planes<float>(stored, value => float.IsFinite(value) ? Math.Max(value, 0) : 0);
        }

        int white = stored.IsDeep ? ushort.MaxValue : byte.MaxValue;
        float[] table = [.. Enumerable.Range(0, white + 1).Select(code => decode((float)code / white))];
        return stored.IsDeep ? Planes<ushort>(stored, code => table[code]) : Planes<byte>(stored, code => table[code]);
    }

    private static Plane[] Planes<T>(StoredImage stored, Func<T, float> valueOf)
        where T : unmanaged
    {
        (int width, int height, int channels) = (stored.Width, stored.Height, stored.Channels);
        T[] samples = GC.AllocateUninitializedArray<T>(width * height * channels);
        stored.CopyTo<T>(samples);
        return [.. Enumerable.Range(0, channels)
            .Select(c => Plane.From(width, height, (x, y) => valueOf(samples[(((y * width) + x) * channels) + c])))];
    }

    private static void Write(string path, Plane[] planes, int bitDepth, Func<float, float> encode)
    {
        ArgumentNullException.ThrowIfNull(path);
        ImageFormat format = FormatToWrite(path);
        int longestSide = format switch { ImageFormat.Jpeg => 65500, ImageFormat.WebP => 16383, _ => int.MaxValue };
        if (Math.Max(planes[0].Width, planes[0].Height) > longestSide)
        {
            throw new InputException($"Cannot write {path}: that format holds at most {longestSide} pixels a side.");
        }

        byte[] file = bitDepth == 16 && format is not (ImageFormat.Jpeg or ImageFormat.WebP)
            ? Encode<ushort>(format, planes, encode)
            : Encode<byte>(format, planes, encode);
        WholeFile.Write(path, temporary => File.WriteAllBytes(temporary, file));
    }

    private static byte[] Encode<T>(ImageFormat format, Plane[] planes, Func<float, float> encode)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        (int width, int height, int channels, int bitDepth) = (planes[0].Width, planes[0].Height, planes.Length, 8 * T.Zero.GetByteCount());
        float white = float.CreateChecked(T.MaxValue);
        var samples = new T[width * height * channels];
        for (int c = 0; c < channels; c++)
        {
            for (int i = 0; i < width * height; i++)
            {
                samples[(i * channels) + c] = T.CreateTruncating((white * encode(planes[c].Data[i])) + 0.5f);
            }
        }

        Span<byte> bytes = MemoryMarshal.AsBytes(samples.AsSpan());
        if (format == ImageFormat.Png)
        {
            return PngWriter.Encode(bytes, width, height, channels, bitDepth);
        }

        if (format == ImageFormat.Pnm)
        {
            if (samples is ushort[] words)
            {
                BinaryPrimitives.ReverseEndianness(words, words);
            }

            return Pnm.Encode(bytes, width, height, channels, bitDepth);
        }

        using NetVips.Image image = Vips.FromSamples<T>(samples, width, height, channels);
        const NetVips.Enums.ForeignKeep NoMetadata = NetVips.Enums.ForeignKeep.None;
        return format switch
        {
            ImageFormat.Jpeg => image.JpegsaveBuffer(FrameCodec.DefaultQuality, optimizeCoding: true, keep: NoMetadata),
            ImageFormat.WebP => image.WebpsaveBuffer(lossless: true, keep: NoMetadata),
            _ => image.TiffsaveBuffer(NetVips.Enums.ForeignTiffCompression.Deflate, keep: NoMetadata),
        };
    }
}
