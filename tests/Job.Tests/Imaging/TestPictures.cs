using System.Text;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Job.Tests;

/// <summary>Pictures with known content, and files of them as other programs write them.</summary>
internal static class TestPictures
{
    /// <summary>Smooth, and different under every turn and mirror.</summary>
    public static Raster Waves(int width = 96, int height = 64, int channels = 3, int noise = 0)
    {
        var random = new Random(1);
        var raster = new Raster(width, height, channels);
        for (int i = 0; i < raster.Pixels.Length; i++)
        {
            (int x, int y, int c) = (i / channels % width, i / channels / width, i % channels);
            raster.Pixels[i] = (byte)(120 + (50 * Math.Sin((x / 17.0) + c)) + (40 * Math.Cos((y / 13.0) + (2 * c))) + random.Next(noise));
        }

        return raster;
    }

    public static NetVips.Image ToVips(this Raster raster) => Vips.FromSamples<byte>(raster.Pixels, raster.Width, raster.Height, raster.Channels);

    /// <param name="form">An extension with libvips' options, such as <c>.jpg[interlace]</c>.</param>
    public static byte[] Save(this Raster raster, string form) => raster.ToVips().WriteToBuffer(form);

    public static double MeanError(Raster a, Raster b)
    {
        Assert.Equal((a.Width, a.Height, a.Channels), (b.Width, b.Height, b.Channels));
        return Enumerable.Range(0, a.Pixels.Length).Average(i => Math.Abs(a.Data[i] - b.Data[i]));
    }

    /// <summary>The JPEG with a big-endian EXIF segment that holds an orientation, a time and an offset.</summary>
    public static byte[] WithExif(byte[] jpeg, int orientation = 1, string time = "0000:00:00 00:00:00", string offset = "   :  ")
    {
        static byte[] Entry(int tag, byte type, byte count, int value) =>
            [(byte)(tag >> 8), (byte)tag, 0, type, 0, 0, 0, count, 0, (byte)(value >> 16), 0, (byte)value];
        byte[] tiff =
        [
            .. "MM\0*\0\0\0\b"u8,
            0, 2, .. Entry(0x0112, 3, 1, orientation << 16), .. Entry(0x8769, 4, 1, 38), 0, 0, 0, 0,
            0, 2, .. Entry(0x9003, 2, 20, 68), .. Entry(0x9011, 2, 7, 88), 0, 0, 0, 0,
            .. Encoding.ASCII.GetBytes($"{time}\0{offset}\0"),
        ];
        return [0xFF, 0xD8, 0xFF, 0xE1, 0, (byte)(tiff.Length + 8), .. "Exif\0\0"u8, .. tiff, .. jpeg[2..]];
    }

    public static string ReasonFor(byte[] file) => Assert.Throws<UnreadableImageException>(() => FrameCodec.Decode(file)).Reason;
}
