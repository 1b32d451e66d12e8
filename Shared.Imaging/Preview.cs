using Evenlight.Algorithms;

namespace Evenlight.Imaging;

/// <summary>Reduced pictures of any frame, in a form that every browser shows.</summary>
internal static class Preview
{
    /// <summary>No artefacts to be seen on a screen, at half the size of the products' quality.</summary>
    private const int Quality = 85;

    /// <summary>An upright JPEG that is never larger than the frame.</summary>
    /// <exception cref="UnreadableImageException">The frame cannot be decoded.</exception>
    public static byte[] Jpeg(ReadOnlyMemory<byte> file, int longestSide)
    {
        FrameHeader header = FrameCodec.Inspect(file);
        double scale = Math.Min(1, (double)longestSide / Math.Max(header.Width, header.Height));
        using Raster raster = Decode(
            file, Math.Max(1, (int)Math.Round(scale * header.Width)), Math.Max(1, (int)Math.Round(scale * header.Height)));
        return FrameCodec.EncodeJpeg(raster, Quality);
    }

    /// <summary>The frame at exactly the given size, decoded no larger than that needs.</summary>
    public static Raster Decode(ReadOnlyMemory<byte> file, int width, int height)
    {
        FrameHeader header = FrameCodec.Inspect(file);
        Raster decoded = FrameCodec.Decode(
            file, Math.Min(FrameCodec.ShrinkFor(header.Width, width), FrameCodec.ShrinkFor(header.Height, height)));
        if (decoded.Width == width && decoded.Height == height)
        {
            return decoded;
        }

        using (decoded)
        {
            return RasterScaling.Resize(decoded, width, height);
        }
    }
}
