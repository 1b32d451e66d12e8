using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using static Evenlight.Job.Tests.TestPictures;

namespace Evenlight.Job.Tests;

public sealed class JpegRepairTests
{
    private static readonly byte[] Plain = Waves(noise: 30).Save(".jpg[keep=none]");
    private static readonly byte[] Restarted = Waves(noise: 30).Save(".jpg[keep=none,restart-interval=3]");
    private static readonly byte[] Progressive = Waves(noise: 30).Save(".jpg[keep=none,interlace]");
    private static readonly byte[] Grey = Waves(101, 67, channels: 1, noise: 30).Save(".jpg[keep=none,optimize-coding]");

    /// <summary>The fuzz tests run this many times as long if EVENLIGHT_FUZZ says so.</summary>
    internal static int FuzzFactor => int.TryParse(Environment.GetEnvironmentVariable("EVENLIGHT_FUZZ"), out int factor) ? factor : 1;

    [Fact]
    public void Quirks_of_any_jpeg_change_no_pixel() => Assert.All([Plain, Restarted, Progressive, Grey], file =>
    {
        AssertSame(file, file[..^2]);
        AssertSame(file, file[..^1]);
        AssertSame(file, [.. file, .. new byte[3000]]);
        AssertSame(file, [.. file, .. "a maker's trailer"u8]);
        AssertSame(file, Insert(file, JpegMarker.Scan, [1, 2, 3]));
        AssertSame(file, Insert(file, JpegMarker.QuantisationTables, [0xFF, 0xE0, 0, 16, .. "JFIF\0"u8, 2, 1, 0, 0, 1, 0, 1, 0, 0]));
    });

    [Fact]
    public void Padding_in_place_of_the_end_marker_is_harmless() =>
        Assert.All([Plain, Restarted, Grey], file => AssertSame(file, [.. file[..^2], .. new byte[3000]]));

    [Fact]
    public void Implied_huffman_tables_are_supplied()
    {
        byte[] bare = [.. Plain[..At(Plain, JpegMarker.HuffmanTables)], .. Plain[At(Plain, JpegMarker.Scan)..]];
        AssertSame(Plain, bare);
        AssertSame(Plain, bare[..^2]);
    }

    [Fact]
    public void Zeros_in_the_fixed_fields_of_a_scan_are_harmless()
    {
        byte[] file = [.. Plain];
        file[JpegHeader.Read(file).DataStart - 2] = 0;
        AssertSame(Plain, file);
    }

    [Fact]
    public void Padding_before_a_restart_marker_is_harmless() =>
        AssertSame(Restarted, Insert(Restarted, JpegMarker.FirstRestart + 2, new byte[20]));

    [Theory]
    [InlineData(new byte[] { 0xFF, 0 })]
    [InlineData(new byte[] { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 })]
    [InlineData(new byte[] { 0, 0xFF, 0, 0xFF, 0xFF })]
    public void Padding_before_hundreds_of_restart_markers_is_harmless(byte[] padding)
    {
        byte[] file = Waves(320, 240, noise: 30).Save(".jpg[keep=none,restart-interval=1]");
        bool IsMarker(int at) => at > JpegHeader.Read(file).DataStart && file[at] == 0xFF && file[at + 1] is >= JpegMarker.FirstRestart and <= JpegMarker.LastRestart;

        AssertSame(file, [.. file.SelectMany((code, at) => IsMarker(at) ? [.. padding, code] : new[] { code })]);
    }

    [Fact]
    public void A_file_cut_anywhere_is_truncated() => Assert.All([Plain, Restarted, Progressive, Grey], file =>
    {
        for (int length = file.Length - 4; length > 0; length -= 53)
        {
            Assert.Equal(Unreadable.Truncated, ReasonFor(file[..length]));
        }
    });

    [Fact]
    public void A_progressive_file_cut_between_two_scans_is_truncated() =>
        Assert.Equal(Unreadable.Truncated, ReasonFor(Progressive[..Progressive.AsSpan().LastIndexOf([(byte)0xFF, JpegMarker.HuffmanTables])]));

    [Fact]
    public void A_file_whose_second_half_was_never_written_is_truncated() =>
        Assert.Equal(Unreadable.Truncated, ReasonFor([.. Plain[..(Plain.Length / 2)], .. new byte[Plain.Length]]));

    [Fact]
    public void Missing_data_before_the_end_marker_is_corruption_at_every_reduction() => Assert.All([Plain, Restarted, Progressive], file =>
    {
        foreach (int shrink in (int[])[1, 8])
        {
            foreach (int lost in (int[])[20, 90])
            {
                byte[] damaged = [.. file[..^lost], .. file[^2..]];
                Assert.Equal(Unreadable.Corrupt, Assert.Throws<UnreadableImageException>(() => FrameCodec.Decode(damaged, shrink)).Reason);
            }
        }
    });

    [Fact]
    public void A_lost_restart_interval_is_corruption() => Assert.Equal(
        Unreadable.Corrupt,
        ReasonFor([.. Restarted[..At(Restarted, JpegMarker.FirstRestart + 1)], .. Restarted[At(Restarted, JpegMarker.FirstRestart + 2)..]]));

    [Fact]
    public void Mutated_files_give_a_picture_of_the_promised_size_or_a_reason()
    {
        byte[][] seeds =
        [
            Plain, Restarted, Progressive, Grey, WithExif(Plain, 6, "2020:01:02 03:04:05", "+01:00"), Plain[..^2], Restarted[..^2],
            Waves(20, 12).Save(".png"), Waves(20, 12).Save(".tif"), Waves(20, 12).Save(".webp"), Waves(20, 12).Save(".gif"),
            "P2 2 2 9 1 2 3 4 "u8.ToArray(),
        ];
        (int decoded, int refused) = (0, 0);
        for (int trial = 0; trial < 1200 * FuzzFactor; trial++)
        {
            byte[] file = Mutate(seeds[trial % seeds.Length], new Random(trial));
            try
            {
                Capture.Read(most => file[..Math.Min(most, file.Length)]);
                FrameHeader header = FrameCodec.Inspect(file);
                if (header.Width * header.Height < 100_000)
                {
                    using Raster raster = FrameCodec.Decode(file, 1 << (trial % 5 % 4));
                    Assert.Equal(Math.Max(1, header.Width >> (trial % 5 % 4)), raster.Width);
                    decoded++;
                }
            }
            catch (UnreadableImageException)
            {
                refused++;
            }
            catch (Exception failure)
            {
                Assert.Fail($"Trial {trial}: {failure}");
            }
        }

        Assert.True(decoded > 100 && refused > 100, $"{decoded} decoded, {refused} refused");
    }

    private static byte[] Mutate(byte[] seed, Random random)
    {
        List<byte> file = [.. seed];
        for (int edits = random.Next(1, 5); edits > 0 && file.Count > 0; edits--)
        {
            // Half of the edits fall in the header, where the structure is.
            int at = random.Next(random.Next(2) == 0 ? Math.Min(file.Count, 650) : file.Count);
            int count = Math.Min(random.Next(1, 1 << random.Next(1, 12)), file.Count - at);
            (int removed, byte[] added) = random.Next(6) switch
            {
                0 => (count, []),
                1 => (0, [.. file.GetRange(at, count)]),
                2 => (0, [0xFF, (byte)random.Next(0xC0, 0x100)]),
                3 => (1, [(byte)(random.Next(2) * 255)]),
                _ => (1, (byte[])[(byte)random.Next(256)]),
            };
            file.RemoveRange(at, removed);
            file.InsertRange(at, added);
        }

        return [.. file];
    }

    private static int At(byte[] file, int marker) => file.AsSpan().IndexOf([(byte)0xFF, (byte)marker]);

    private static byte[] Insert(byte[] file, int beforeMarker, byte[] extra) =>
        [.. file[..At(file, beforeMarker)], .. extra, .. file[At(file, beforeMarker)..]];

    private static void AssertSame(byte[] original, byte[] quirky) =>
        Assert.Equal(0, MeanError(FrameCodec.Decode(original), FrameCodec.Decode(quirky)));
}
