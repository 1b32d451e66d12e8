using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>
/// A looping GIF89a. Encoders can only animate frames that are all in memory, so each is encoded as a GIF of its own
/// and then spliced in with its own palette, which also lets the colours follow the seasons.
/// </summary>
internal sealed class GifWriter : IAnimationWriter
{
    /// <summary>Browsers slow down a frame of less than two hundredths of a second.</summary>
    public const double MostFramesPerSecond = 50;

    private const byte Extension = 0x21, HasPalette = 0x80, PaletteSizeBits = 0x07;
    private const int ScreenFlags = 10, HeaderBytes = 13, ImageFlags = 9;

    /// <summary>Enough to break up the bands of a sky, without grain that crawls from frame to frame.</summary>
    private const double DitherStrength = 0.7;

    /// <summary>From 1 to 10; more takes longer than it is worth for a frame that shows for a moment.</summary>
    private const int PaletteEffort = 4;

    private readonly FileStream file;
    private readonly double framesPerSecond;
    private long frames;

    public GifWriter(string path, int width, int height, double framesPerSecond)
    {
        this.framesPerSecond = framesPerSecond;
        file = File.Create(path);
        file.Write([.. "GIF89a"u8, (byte)width, (byte)(width >> 8), (byte)height, (byte)(height >> 8), 0x70, 0, 0]);
        file.Write([Extension, 0xFF, 11, .. "NETSCAPE2.0"u8, 3, 1, 0, 0, 0]);
    }

    public byte[] Prepare(Raster frame)
    {
        using NetVips.Image image = Vips.FromSamples<byte>(frame.Pixels, frame.Width, frame.Height, frame.Channels);
        return ImageBlock(image.GifsaveBuffer(DitherStrength, PaletteEffort));
    }

    public void Append(byte[] prepared)
    {
        // Delays are whole hundredths of a second; rounding the running total keeps the rate true.
        long delay = (long)Math.Round(100 * (frames + 1) / framesPerSecond) - (long)Math.Round(100 * frames / framesPerSecond);
        frames++;
        file.Write([Extension, 0xF9, 4, 0x04, (byte)delay, (byte)(delay >> 8), 0, 0]);
        file.Write(prepared);
    }

    public void Finish()
    {
        file.Write(";"u8);
        file.Flush();
    }

    public void Dispose() => file.Dispose();

    /// <summary>The one picture of a still GIF, with the file's palette made its own.</summary>
    private static byte[] ImageBlock(ReadOnlySpan<byte> still)
    {
        int sizeBits = still[ScreenFlags] & PaletteSizeBits;
        ReadOnlySpan<byte> palette = still.Slice(HeaderBytes, 3 << (sizeBits + 1)), rest = still[(HeaderBytes + palette.Length)..^1];
        while (rest[0] == Extension)
        {
            int end = 2;
            while (rest[end] > 0)
            {
                end += rest[end] + 1;
            }

            rest = rest[(end + 1)..];
        }

        return [.. rest[..ImageFlags], (byte)(HasPalette | sizeBits), .. palette, .. rest[(ImageFlags + 1)..]];
    }
}
