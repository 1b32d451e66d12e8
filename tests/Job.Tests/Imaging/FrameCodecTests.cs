using System.IO.Compression;
using System.Text;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using static Evenlight.Job.Tests.TestPictures;

namespace Evenlight.Job.Tests;

public sealed class FrameCodecTests
{
    [Theory]
    [InlineData(".jpg[Q=95]", 1.5)]
    [InlineData(".jpg[Q=95,interlace]", 1.5)]
    [InlineData(".png[interlace]", 0)]
    [InlineData(".png[palette]", 8)]
    [InlineData(".tif[tile,tile-width=32,tile-height=32,compression=lzw]", 0)]
    [InlineData(".tif[bigtiff]", 0)]
    [InlineData(".webp[lossless]", 0)]
    [InlineData(".gif", 8)]
    public void Every_format_gives_its_picture_and_is_noticed_when_cut_short(string form, double tolerance)
    {
        byte[] file = Waves().Save(form);
        Assert.InRange(MeanError(Waves(), FrameCodec.Decode(file)), 0, tolerance);
        Assert.Equal(form.Contains("bigtiff") ? Unreadable.Corrupt : Unreadable.Truncated, ReasonFor(file[..(file.Length * 2 / 3)]));
    }

    [Fact]
    public void Alpha_is_dropped_and_sixteen_bits_are_rounded() =>
        Assert.Equal(0, MeanError(Waves(), FrameCodec.Decode(
            (Waves().ToVips().Bandjoin(100) * 257).Cast(NetVips.Enums.BandFormat.Ushort)
                .Copy(interpretation: NetVips.Enums.Interpretation.Rgb16).PngsaveBuffer(bitdepth: 16))));

    [Fact]
    public void A_tiff_with_grey_and_alpha_in_separate_planes_keeps_its_rows()
    {
        static byte[] Shorts(int tag, params byte[] values) =>
            [(byte)tag, (byte)(tag >> 8), 3, 0, (byte)values.Length, 0, 0, 0, values[0], 0, values[^1], 0];
        byte[] file =
        [
            .. "II*\0"u8, 16, 0, 0, 0, 10, 20, 30, 40, 255, 255, 255, 255, 10, 0,
            .. Shorts(256, 2), .. Shorts(257, 2), .. Shorts(258, 8, 8), .. Shorts(262, 1), .. Shorts(273, 8, 12), .. Shorts(277, 2),
            .. Shorts(278, 2),
            .. Shorts(279, 4, 4), .. Shorts(284, 2), .. Shorts(338, 2), 0, 0, 0, 0,
        ];
        Assert.Equal([10, 20, 30, 40], FrameCodec.DecodeGrey(file).Pixels.ToArray());
    }

    [Fact]
    public void Inks_without_a_profile_absorb_one_primary_each()
    {
        byte[] file = Waves().ToVips().Invert().Bandjoin(0).Copy(interpretation: NetVips.Enums.Interpretation.Cmyk).JpegsaveBuffer(98);
        Assert.InRange(MeanError(Waves(), FrameCodec.Decode(file)), 0, 1);
    }

    [Fact]
    public void An_embedded_profile_is_applied()
    {
        NetVips.Image wide = Waves().ToVips().IccTransform("p3", inputProfile: "srgb");
        Assert.InRange(MeanError(Waves(), FrameCodec.Decode(wide.PngsaveBuffer())), 0, 0.6);
        Assert.InRange(MeanError(Waves(), FrameCodec.Decode(wide.PngsaveBuffer(keep: NetVips.Enums.ForeignKeep.None))), 2, 20);
    }

    [Fact]
    public void A_profile_is_known_by_its_colours_and_not_by_its_name()
    {
        static byte[] ProfileOf(string space) => (byte[])Waves().ToVips().IccTransform(space, inputProfile: "srgb").Get("icc-profile-data");

        Assert.True(ColourProfile.IsSrgb(ProfileOf("srgb")));
        Assert.False(ColourProfile.IsSrgb([.. ProfileOf("p3"), .. "with sRGB transfer"u8]));
    }

    [Theory]
    [InlineData("P1\n# a comment\n2 1\n01", 255, 0)]
    [InlineData("P2 2 1 15 15 3", 255, 51)]
    [InlineData("P3 2 1 1000 1000 1000 1000 200 200 200", 255, 51)]
    [InlineData("P4 2 1\n@", 255, 0)]
    [InlineData("P5 2 1 255\n\n ", 10, 32)]
    public void Netpbm_files_are_read(string file, byte left, byte right) =>
        Assert.Equal([left, right], FrameCodec.DecodeGrey(Encoding.ASCII.GetBytes(file)).Pixels.ToArray());

    [Theory]
    [InlineData(96, 64, ".jpg[Q=97]")]
    [InlineData(101, 67, ".jpg[Q=97]")]
    [InlineData(96, 64, ".jpg[Q=97,interlace]")]
    [InlineData(101, 67, ".jpg[Q=97,interlace]")]
    public void Every_orientation_is_turned_as_libvips_turns_it_at_every_reduction(int width, int height, string form)
    {
        for (int orientation = 1; orientation <= 8; orientation++)
        {
            byte[] stored = Waves(width, height).Save(form), file = WithExif(stored, orientation);
            using Raster upright = FrameCodec.Decode(file);
            NetVips.Image tagged = FrameCodec.Decode(stored).ToVips().Mutate(image => image.Set(NetVips.GValue.GIntType, "orientation", orientation));
            Assert.Equal(tagged.Autorot().WriteToMemory<byte>(), upright.Pixels.ToArray());
            Assert.Equal((upright.Width, upright.Height), (FrameCodec.Inspect(file).Width, FrameCodec.Inspect(file).Height));
            Assert.All(
                [2, 4, 8], shrink => Assert.InRange(MeanError(RasterScaling.Shrink(upright, shrink), FrameCodec.Decode(file, shrink)), 0, 1));
        }
    }

    [Fact]
    public void A_picture_smaller_than_the_reduction_keeps_one_pixel() =>
        Assert.Equal(3, FrameCodec.Decode(Waves(3, 2).Save(".jpg"), 8).Pixels.Length);

    [Theory]
    [InlineData("", Unreadable.Empty)]
    [InlineData("\0\0\0\0", Unreadable.Empty)]
    [InlineData("<html>503</html>", Unreadable.NotAnImage)]
    [InlineData("<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>", Unreadable.NotAnImage)]
    [InlineData("BM1234\0\0\0\0", Unreadable.Unsupported)]
    [InlineData("P6 2 2 255\nabc", Unreadable.Truncated)]
    [InlineData("P6 999999999 999999999 255\n", Unreadable.TooLarge)]
    public void What_is_no_picture_gets_its_reason(string file, string reason) => Assert.Equal(reason, ReasonFor(Encoding.ASCII.GetBytes(file)));

    [Fact]
    public void A_header_beyond_the_limit_is_refused_before_memory_is_taken()
    {
        byte[] jpeg = Waves().Save(".jpg[keep=none]"), png = FrameCodec.EncodePng(Waves());
        jpeg.AsSpan(jpeg.AsSpan().IndexOf([(byte)0xFF, JpegMarker.Baseline]) + 5, 4).Fill(0x80);
        png[18] = png[22] = 0x80;
        System.Buffers.Binary.BinaryPrimitives.WriteUInt32BigEndian(png.AsSpan(29), System.IO.Hashing.Crc32.HashToUInt32(png.AsSpan(12, 17)));

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.All([jpeg, png], file => Assert.Equal(Unreadable.TooLarge, ReasonFor(file)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
    }

    [Theory]
    [InlineData(1, 1, 92)]
    [InlineData(97, 67, 92)]
    [InlineData(96, 64, 100)]
    [InlineData(96, 64, 20)]
    public void The_jpeg_writer_is_as_faithful_and_as_small_as_libjpeg(int width, int height, int quality)
    {
        using Raster picture = Waves(width, height, noise: 40);
        byte[] ours = FrameCodec.EncodeJpeg(picture, quality), theirs = picture.Save($".jpg[Q={quality},subsample-mode=on,keep=none]");
        Assert.InRange(
            MeanError(picture, FrameCodec.Decode(ours)), 0, (1.02 * MeanError(picture, FrameCodec.Decode(theirs))) + (width == 1 ? 1 : 0));

        // libjpeg leaves blocks beyond the edge flat, which shows in a picture this small.
        Assert.InRange(ours.Length - JpegHeader.FindExif(ours).Length, 0, ((width % 16 == 0 ? 1.01 : 1.06) * theirs.Length) + 20);
    }

    [Fact]
    public void The_jpeg_writer_codes_the_harshest_grey_picture()
    {
        var random = new Random(2);
        using var picture = new Raster(200, 120, 1);
        for (int i = 0; i < picture.Pixels.Length; i++)
        {
            picture.Pixels[i] = (byte)(255 * (i < 9600 ? (i / 8) & 1 : random.Next(2)));
        }

        Assert.InRange(MeanError(picture, FrameCodec.DecodeGrey(FrameCodec.EncodeJpeg(picture, 100))), 0, 0.3);
    }

    [Fact]
    public void Any_mask_comes_back_exactly_and_passes_the_checksum()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 150; trial++)
        {
            using var mask = new Raster(random.Next(1, 700), random.Next(1, 30), 1);
            for (int at = 0, longest = 1 << random.Next(11); at < mask.Pixels.Length;)
            {
                int run = Math.Min(random.Next(longest) + 1, mask.Pixels.Length - at);
                mask.Pixels.Slice(at, run).Fill((byte)(random.Next(3) * random.Next(128)));
                at += run;
            }

            byte[] file = FrameCodec.EncodePng(mask);
            Assert.Equal(0, MeanError(mask, FrameCodec.DecodeGrey(file)));

            // libpng stops at the last row, so it is zlib that checks the stream's end.
            using var rows = new MemoryStream();
            new ZLibStream(new MemoryStream(file[41..^16]), CompressionMode.Decompress).CopyTo(rows);
            Assert.Equal((mask.Width + 1) * mask.Height, rows.Length);
        }
    }

    [Fact]
    public void Sixteen_bits_come_back_exactly_and_round_as_they_do_in_memory()
    {
        ushort[] rgb = [.. Enumerable.Range(0, 181 * 121 * 3).Select(code => (ushort)code)];
        new Random(4).Shuffle(rgb);
        using PooledBytes file = FrameCodec.EncodePng16(rgb, 181, 121);
        Assert.Equal(rgb, FrameCodec.DecodePng16(file.ToArray()).Rgb);
        Assert.Equal(CanvasFrame.From16Bit(rgb, 181, 121).ToRaster().Pixels, FrameCodec.Decode(file.ToArray()).Pixels);
    }

    [Theory]
    [InlineData(30, 20, 30)]
    [InlineData(500, 64, 96)]
    public void A_preview_is_upright_and_never_enlarged(int longestSide, int width, int height)
    {
        FrameHeader header = FrameCodec.Inspect(Preview.Jpeg(WithExif(Waves().Save(".jpg"), orientation: 6), longestSide));
        Assert.Equal((width, height), (header.Width, header.Height));
    }
}
