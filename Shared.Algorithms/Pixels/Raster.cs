namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// A picture as codecs give and take it: 8-bit sRGB, with one channel (grey) or three (RGB, interleaved).
/// The buffer is pooled, so a new raster has arbitrary contents.
/// </summary>
internal sealed class Raster(int width, int height, int channels = 3) : IDisposable
{
    private static readonly float[] LinearOfCode = [.. Enumerable.Range(0, 256).Select(code => Srgb.Decode(code / 255f))];
    private byte[]? data = BufferPool.Rent<byte>(checked(width * height * channels));

    public int Width => width;

    public int Height => height;

    public int Channels => channels;

    /// <summary>The pixels, followed by at least <see cref="Plane.Slack"/> bytes of no meaning.</summary>
    public byte[] Data => data ?? throw new ObjectDisposedException(nameof(Raster));

    public Span<byte> Pixels => Data.AsSpan(0, width * height * channels);

    public static Raster From(LinearImage image)
    {
        var raster = new Raster(image.Width, image.Height);
        Span<byte> pixels = raster.Pixels;
        for (int c = 0; c < 3; c++)
        {
            Span<float> plane = image[c].Pixels;
            for (int i = 0; i < plane.Length; i++)
            {
                pixels[(3 * i) + c] = (byte)((255 * Srgb.Encode(plane[i])) + 0.5f);
            }
        }

        return raster;
    }

    public static Raster From(IColourRows rows)
    {
        var raster = new Raster(rows.Width, rows.Height);
        for (int y = 0; y < raster.Height; y++)
        {
            float[][] channels = rows.Row(y);
            Interleaving.Join(channels[0], channels[1], channels[2], raster.Row(y));
        }

        return raster;
    }

    public Span<byte> Row(int y) => Pixels.Slice(y * width * channels, width * channels);

    public LinearImage ToLinear() => LinearImage.From(c =>
    {
        var plane = new Plane(width, height);
        Span<byte> pixels = Pixels[Math.Min(c, channels - 1)..];
        for (int i = 0; i < plane.Area; i++)
        {
            plane.Data[i] = LinearOfCode[pixels[channels * i]];
        }

        return plane;
    });

    public void Dispose()
    {
        if (Interlocked.Exchange(ref data, null) is { } buffer)
        {
            BufferPool.Return(buffer);
        }
    }
}
