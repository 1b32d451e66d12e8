using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using static Evenlight.Job.Tests.TestPictures;

namespace Evenlight.Job.Tests;

public sealed class JpegDecoderTests
{
    /// <summary>Codes. libvips rounds within its transform, and a code of chroma is nearly two of blue.</summary>
    private const int Rounding = 4;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(1, 2)]
    [InlineData(2, 2)]
    public void Random_blocks_of_any_size_and_sampling_decode_as_in_libvips(int across, int down)
    {
        var random = new Random((10 * across) + down);
        for (int trial = 0; trial < 40; trial++)
        {
            AssertAsLibvips(RandomBlocks(random.Next(5, 150), random.Next(3, 70), across, down, random), shrink: 1);
        }
    }

    [Theory]
    [InlineData(".jpg[Q=100,subsample-mode=off]", 3)]
    [InlineData(".jpg[Q=99,subsample-mode=on,optimize-coding]", 3)]
    [InlineData(".jpg[Q=3]", 3)]
    [InlineData(".jpg[restart-interval=1]", 3)]
    [InlineData(".jpg[restart-interval=5,optimize-coding]", 1)]
    [InlineData(".jpg[profile=srgb]", 3)]
    public void Files_of_libvips_decode_as_in_libvips_at_every_reduction(string form, int channels) =>
        Assert.All([1, 2, 4, 8], shrink => AssertAsLibvips(Waves(203, 117, channels, noise: 45).Save(form), shrink));

    [Theory]
    [InlineData(2, 1)]
    [InlineData(1, 2)]
    public void Chroma_that_is_halved_one_way_keeps_its_place_when_reduced(int across, int down)
    {
        byte[] file = RandomBlocks(128, 96, across, down, new Random(5));
        Assert.All([2, 4, 8], shrink => Assert.InRange(MeanError(RasterScaling.Shrink(Decode(file, 1)!, shrink), Decode(file, shrink)!), 0, 0.7 * shrink));
    }

    [Fact]
    public void What_needs_more_than_it_knows_is_declined()
    {
        byte[] rgb = Waves().Save(".jpg[subsample-mode=off,keep=none]");
        rgb = [.. rgb[..2], 0xFF, JpegMarker.Adobe, 0, 14, .. "Adobe"u8, 0, 100, 0, 0, 0, 0, 0, .. rgb[2..]];
        Assert.All(
            [Waves().Save(".jpg[interlace]"), Waves().Save(".jpg[profile=p3]"), rgb, RandomBlocks(64, 64, 4, 1, new Random(1))],
            file => Assert.Null(Decode(file, 1)));
    }

    [Fact]
    public void Damaged_data_is_taken_only_if_all_its_blocks_are_there()
    {
        byte[][] seeds = [Waves(noise: 45).Save(".jpg[Q=95,keep=none]"), Waves(noise: 45).Save(".jpg[keep=none,restart-interval=2]")];
        (int taken, int declined) = (0, 0);
        for (int trial = 0; trial < 600 * JpegRepairTests.FuzzFactor; trial++)
        {
            (byte[] seed, var random) = (seeds[trial % 2], new Random(trial));
            var header = JpegHeader.Read(seed);
            int at = random.Next(header.DataStart, seed.Length - 8);
            byte[] file = [.. seed[..at], .. random.GetItems<byte>([0, 0x55, 0xFE, 0xFF, 0xD1], random.Next(4)), .. seed[(at + random.Next(4))..]];
            using Raster? raster = Decode(file, 1 << (trial / 2 % 4));
            Assert.True(raster is null || JpegScanCheck.IfWhole(JpegRepair.Rebuild(file), header) is not null, $"Trial {trial}");
            (taken, declined) = raster is null ? (taken, declined + 1) : (taken + 1, declined);
        }

        Assert.True(taken > 50 && declined > 50, $"{taken} taken, {declined} declined");
    }

    private static Raster? Decode(byte[] file, int shrink) => JpegDecoder.Decode(file, JpegHeader.Read(file), shrink);

    private static void AssertAsLibvips(byte[] file, int shrink)
    {
        using Raster? ours = Decode(file, shrink);
        Assert.NotNull(ours);
        byte[] theirs = NetVips.Image.JpegloadBuffer(file, shrink).Colourspace(NetVips.Enums.Interpretation.Srgb).WriteToMemory<byte>();
        Assert.Equal(theirs.Length, ours.Pixels.Length);
        int[] errors = [.. theirs.Select((code, i) => ours.Data[i] - code)];
        Assert.InRange(errors.Max(Math.Abs), 0, Rounding);
        Assert.InRange(errors.Average(), -0.25, 0.25);
    }

    /// <summary>A file whose blocks have a few coefficients anywhere, so that long runs and long codes occur.</summary>
    private static unsafe byte[] RandomBlocks(int width, int height, int across, int down, Random random)
    {
        using var file = new PooledBytes(1024);
        file.Write([0xFF, JpegMarker.Start]);
        JpegSegments.Write(file, JpegMarker.QuantisationTables, [0, .. Enumerable.Range(0, 64).Select(k => (byte)(2 + (k % 3)))]);
        JpegSegments.Write(file, JpegMarker.Baseline, [8, 0, (byte)height, 0, (byte)width, 3, 1, (byte)((16 * across) + down), 0, 2, 0x11, 0, 3, 0x11, 0]);
        JpegSegments.Write(file, JpegMarker.HuffmanTables, JpegTables.Huffman);
        JpegSegments.Write(file, JpegMarker.Scan, [3, 1, 0x00, 2, 0x11, 3, 0x11, 0, 63, 0]);
        int units = JpegBand.Parts(width, 8 * across) * JpegBand.Parts(height, 8 * down), luma = across * down;
        using var coder = new JpegBlockCoder(file, units * (luma + 2));
        short* block = stackalloc short[64];
        for (int n = 0; n < units * (luma + 2); n++)
        {
            int component = Math.Max((n % (luma + 2)) - luma + 1, 0);
            new Span<short>(block, 64).Clear();
            block[0] = (short)(random.Next(-250, 250) / (component == 0 ? 1 : 5));
            for (int left = random.Next(6); left > 0; left--)
            {
                block[random.Next(1, 64)] = (short)(random.Next(-30, 30) / (component == 0 ? 1 : 5));
            }

            coder.Write(block, component);
        }

        coder.EndRow(isLast: true);
        file.Write([0xFF, JpegMarker.End]);
        return file.ToArray();
    }
}
