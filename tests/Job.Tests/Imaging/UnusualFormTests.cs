using System.Buffers.Binary;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using static Evenlight.Job.Tests.TestPictures;

namespace Evenlight.Job.Tests;

/// <summary>Ordinary pictures in files that could pass for nights or for damage.</summary>
public class UnusualFormTests
{
    [Theory]
    [InlineData(8, ".png")]
    [InlineData(10, ".tif")]
    [InlineData(12, ".png")]
    [InlineData(14, ".tif")]
    [InlineData(16, ".png")]
    public void Few_bits_in_a_16_bit_file_fill_the_range(int bits, string form)
    {
        using Raster picture = Waves();
        ushort[] samples = [.. picture.Pixels.ToArray().Select(value => (ushort)(value << (bits - 8)))];

        using Raster decoded = FrameCodec.Decode(Vips.FromSamples<ushort>(samples, picture.Width, picture.Height, 3).WriteToBuffer($"{form}[keep=none]"));

        Assert.InRange(MeanError(picture, decoded), 0, 1);
    }

    [Fact]
    public void A_picture_that_is_truly_dark_stays_so()
    {
        ushort[] scaledUp = [.. Enumerable.Range(0, 300).Select(i => (ushort)(257 * (i % 12)))], declared = [.. Enumerable.Range(0, 300).Select(i => (ushort)(9 * i))];
        using PooledBytes reflectance = FrameCodec.EncodePng16(declared, 10, 10);

        Assert.All([Vips.FromSamples<ushort>(scaledUp, 10, 10, 3).WriteToBuffer(".tif"), reflectance.ToArray()], file => Assert.InRange(FrameCodec.Decode(file).Pixels.ToArray().Max(), 10, 11));
    }

    [Theory]
    [InlineData(".jpg[keep=none]", 2)]
    [InlineData(".jpg[keep=none,interlace]", 2)]
    [InlineData(".jpg[keep=none,interlace]", 200)]
    public void An_adobe_marker_that_does_not_fit_the_picture_is_passed_over(string form, byte transform)
    {
        byte[] plain = Waves().Save(form);
        int afterJfif = plain[3] == JpegMarker.Jfif ? 4 + BinaryPrimitives.ReadUInt16BigEndian(plain.AsSpan(4)) : 2;

        using Raster decoded = FrameCodec.Decode((byte[])[0xFF, 0xD8, 0xFF, JpegMarker.Adobe, 0, 14, .. "Adobe"u8, 0, 100, 0, 0, 0, 0, transform, .. plain[afterJfif..]]);

        Assert.Equal(0, MeanError(FrameCodec.Decode(plain), decoded));
    }

    [Fact]
    public void A_profile_with_a_table_for_one_intent_only_is_no_damage()
    {
        static byte[] Number(int value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
        static byte[] Words(IEnumerable<double> values) => [.. values.SelectMany(value => Number((int)value)[2..])];

        double[][] primaries = [[.6097, .2053, .1492], [.3111, .6257, .0632], [.0195, .0609, .7446]];
        byte[] table =
        [
            .. "mft2\0\0\0\0"u8, 3, 3, 2, 0, .. Enumerable.Range(0, 9).SelectMany(i => Number(i % 4 == 0 ? 1 << 16 : 0)), 1, 0, 0, 2,
            .. Words(Enumerable.Range(0, 3 * 256).Select(i => 65535.0 * Srgb.Decode(i % 256 / 255f))),
            .. Words(Enumerable.Range(0, 8).SelectMany(corner => primaries.Select(row => 32768 * ((row[0] * (corner >> 2)) + (row[1] * ((corner >> 1) & 1)) + (row[2] * (corner & 1)))))),
            .. Words([0, 65535, 0, 65535, 0, 65535]),
        ];
        byte[] profile =
        [
            .. Number(144 + table.Length), 0, 0, 0, 0, 2, 0x10, 0, 0, .. "scnrRGB XYZ "u8, .. new byte[12], .. "acsp"u8, .. new byte[28],
            .. Number(63190), .. Number(65536), .. Number(54061), .. new byte[48], .. Number(1), .. "A2B0"u8, .. Number(144), .. Number(table.Length), .. table,
        ];
        byte[] plain = Waves().Save(".jpg[keep=none,interlace]");

        using Raster decoded = FrameCodec.Decode((byte[])[0xFF, 0xD8, 0xFF, JpegMarker.Profile, .. Number(16 + profile.Length)[2..], .. "ICC_PROFILE\0"u8, 1, 1, .. profile, .. plain[2..]]);

        Assert.InRange(MeanError(FrameCodec.Decode(plain), decoded), 1, 20);
    }
}
