namespace Evenlight.Imaging;

/// <summary>What is refused before memory is taken for it.</summary>
internal static class ImageLimits
{
    /// <summary>Beyond any webcam, and 1.2 GB as three planes of floats.</summary>
    public const long MostPixels = 100_000_000;

    /// <summary>Holds the largest picture as uncompressed 16-bit RGBA.</summary>
    public const long MostFileBytes = 1L << 30;

    public static void CheckPixels(long width, long height)
    {
        if (width * height > MostPixels)
        {
            throw new UnreadableImageException(
                Unreadable.TooLarge, $"the header claims {width} x {height} pixels, and the limit is {MostPixels / 1_000_000} megapixels");
        }
    }

    public static void CheckBytes(long bytes, long most = MostFileBytes)
    {
        if (bytes > most)
        {
            throw new UnreadableImageException(Unreadable.TooLarge, $"the file has {bytes >> 20} MiB, and the limit is {most >> 20} MiB");
        }
    }
}
