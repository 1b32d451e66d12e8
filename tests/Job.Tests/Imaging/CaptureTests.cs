using System.IO.Compression;
using Evenlight.Imaging;
using static Evenlight.Job.Tests.TestPictures;

namespace Evenlight.Job.Tests;

public sealed class CaptureTests
{
    private static readonly byte[] Bare = Waves().Save(".jpg[keep=none]");
    private static readonly Capture Noon = new(new DateTime(2021, 3, 14, 12, 0, 7, 250), TimeSpan.FromHours(-3.5));
    private static readonly ProductTags Tags = new(Noon.Time, Noon.Offset);

    [Fact]
    public void Products_carry_their_time_and_declare_srgb_as_another_reader_sees_it()
    {
        byte[] jpeg = FrameCodec.EncodeJpeg(Waves(), tags: Tags), png = FrameCodec.EncodePng(Waves(), Tags);

        Assert.All([jpeg, png], file =>
        {
            using var image = NetVips.Image.NewFromBuffer(file);
            Assert.StartsWith("2021:03:14 12:00:07", (string)image.Get("exif-ifd2-DateTimeOriginal"));
            Assert.StartsWith("1 ", (string)image.Get("exif-ifd2-ColorSpace"));
            Assert.Equal(Noon, Read(file));
        });
        Assert.True(png.AsSpan().IndexOf("sRGB"u8) > 0);
    }

    [Fact]
    public void Exif_is_found_behind_a_long_segment()
    {
        byte[] file = [0xFF, 0xD8, 0xFF, 0xE5, 0xF0, 2, .. new byte[0xF000], .. FrameCodec.EncodeJpeg(Waves(), tags: Tags)[2..]];

        Assert.Equal(Noon, Read(file));
    }

    [Fact]
    public void A_tiffs_capture_time_beats_its_time_of_editing_wherever_it_lies()
    {
        byte[] file = new byte[40_000];
        Folder(8, (0x0132, 2, 20, 100), (0x8769, 4, 1, 39_000)).CopyTo(file, 0);
        "2024:01:15 20:00:00"u8.CopyTo(file.AsSpan(100));
        Folder(0, (0x9003, 2, 20, 39_100))[8..].CopyTo(file, 39_000);
        "2021:03:14 12:00:07"u8.CopyTo(file.AsSpan(39_100));

        Assert.Equal(new DateTime(2021, 3, 14, 12, 0, 7), Read(file).Time);
    }

    [Theory]
    [InlineData("\u0001\u00F1", 0x16, new byte[] { 7, 0, 5, 0, 13, 0, 3, 0, 14, 0, 0xE5, 7 })]
    [InlineData("RECONYXUF", 0x3B, new byte[] { 7, 5, 13, 14, 3, 0xE5, 7 })]
    [InlineData("RECONYXH2", 0x3E, new byte[] { 7, 0, 5, 0, 13, 0, 14, 0, 3, 0, 0xE5, 7 })]
    public void A_trail_cameras_time_is_found_in_its_maker_note(string mark, int place, byte[] fields)
    {
        byte[] file = new byte[400];
        Folder(8, (0x8769, 4, 1, 100)).CopyTo(file, 0);
        Folder(0, (0x927C, 7, 150, 200))[8..].CopyTo(file, 100);
        System.Text.Encoding.Latin1.GetBytes(mark).CopyTo(file, 200);
        Assert.Null(Read(file).Time);

        fields.CopyTo(file, 200 + place);
        Assert.Equal(new DateTime(2021, 3, 14, 13, 5, 7), Read(file).Time);
    }

    [Fact]
    public void The_place_is_read_with_its_side_of_the_globe()
    {
        byte[] file = new byte[400];
        Folder(8, (0x8825, 4, 1, 100)).CopyTo(file, 0);
        Folder(0, (1, 2, 2, 'S'), (2, 5, 3, 200), (3, 2, 2, 'W'), (4, 5, 3, 224))[8..].CopyTo(file, 100);
        ((int[])[33, 1, 30, 1, 0, 0, 70, 1, 4500, 100, 0, 1]).SelectMany(BitConverter.GetBytes).ToArray().CopyTo(file, 200);

        Assert.Equal(new(-33.5, -70.75), Read(file).Place);
    }

    [Fact]
    public void Xmp_stands_in_for_exif()
    {
        ReadOnlySpan<byte> packet = """<rdf:RDF><rdf:Description xmp:CreateDate="2024-01-01T01:00" exif:DateTimeOriginal="2021-03-14T12:00:07.25-03:30"/>"""u8;

        Assert.Equal(Noon, Read([0xFF, 0xD8, 0xFF, 0xE1, 0, (byte)(packet.Length + 2), .. packet, .. Bare[2..]]));
    }

    [Fact]
    public void A_read_error_within_a_zip_file_is_no_damage()
    {
        var disk = new FailingDisk();
        using (var writer = new ZipArchive(disk, ZipArchiveMode.Create, leaveOpen: true))
        using (Stream entry = writer.CreateEntry("a.jpg").Open())
        {
            entry.Write(Bare);
        }

        using var zip = new ZipFolder("a.zip", () => disk);
        disk.Fails = true;
        Assert.Equal(Unreadable.Missing, Assert.Throws<UnreadableImageException>(() => zip.Read("a.jpg")).Reason);
        disk.Fails = false;
        Assert.Equal(Bare, zip.Read("a.jpg"));
    }

    private static Capture Read(byte[] file) => Capture.Read(most => file[..Math.Min(most, file.Length)]);

    /// <summary>A little-endian TIFF header, and a folder after it.</summary>
    private static byte[] Folder(int first, params (int Tag, int Type, int Count, int Value)[] entries) =>
    [
        .. "II*\0"u8, .. BitConverter.GetBytes(first), (byte)entries.Length, 0,
        .. entries.SelectMany(entry => (int[])[entry.Tag + (entry.Type << 16), entry.Count, entry.Value]).SelectMany(BitConverter.GetBytes),
    ];

    private sealed class FailingDisk : MemoryStream
    {
        public bool Fails { get; set; }

        public override int Read(byte[] buffer, int offset, int count) => Fails ? throw new IOException("Input/output error") : base.Read(buffer, offset, count);
    }
}
