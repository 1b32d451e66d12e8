using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Cli.Tests;

public sealed class VideoTests : IDisposable
{
    private const int Width = 96, Height = 64, Frames = 12;

    private readonly TempFolder stills = new(), folder = new();

    public VideoTests()
    {
        for (int frame = 0; frame < Frames; frame++)
        {
            using var picture = new Raster(Width, Height);
            for (int i = 0; i < picture.Pixels.Length; i++)
            {
                picture.Data[i] = i / 3 % Width < Width / 3 ? (byte)16 : ColourOf(frame)[i % 3];
            }

            File.WriteAllBytes(stills[$"{frame:D2}.png"], FrameCodec.EncodePng(picture));
        }
    }

    [SkippableTheory]
    [InlineData("limited.mp4", "-vf scale=out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p -colorspace bt709 -crf 5")]
    [InlineData("full.mov", "-pix_fmt yuvj420p -crf 5")]
    [InlineData("variable rate.mkv", "-vf setpts=N*N*7+N -vsync passthrough -c:v ffv1")]
    [InlineData("it's %d:a.AVI", "-c:v mjpeg -q:v 2")]
    [InlineData("loop.gif", "-filter_complex split[a][b];[a]palettegen[p];[b][p]paletteuse")]
    public async Task Every_stored_frame_is_read_once_in_its_own_colours_in_any_order(string name, string flags)
    {
        await MakeAsync(name, flags);
        ScannedArchive scanned = ArchiveScanner.Scan(folder.Root, new(), default);
        using var reader = new ArchiveReader(folder.Root);

        Assert.Equal(Enumerable.Range(0, Frames).Select(i => $"{name}#{i:D6}"), scanned.Select(file => file.Source));
        Assert.DoesNotContain(scanned.Warnings, warning => warning.Contains("cut short", StringComparison.Ordinal));
        Assert.All(Enumerable.Range(0, Frames).Select(i => 5 * i % Frames), frame =>
        {
            using Raster picture = FrameCodec.Decode(reader.Read(scanned[frame].Source).Memory);
            Assert.All([0, 1, 2], c => Assert.Equal(ColourOf(frame)[c], picture.Row(Height / 2)[(3 * 70) + c], tolerance: 2.5));
        });
    }

    [SkippableFact]
    public async Task A_video_that_is_marked_as_turned_is_read_upright()
    {
        // The matrix of a track's header, set to a quarter turn clockwise.
        byte[] file = await File.ReadAllBytesAsync(await MakeAsync("turned.mp4", "-pix_fmt yuv420p"));
        Convert.FromHexString("000000000001000000000000FFFF000000000000").CopyTo(file.AsSpan(file.AsSpan().IndexOf("tkhd"u8) + 44));
        await File.WriteAllBytesAsync(folder["turned.mp4"], file);
        using var reader = new ArchiveReader(folder["turned.mp4"]);
        using Raster picture = FrameCodec.Decode(reader.Read("turned.mp4#000000").Memory);

        Assert.Equal((Height, Width), (picture.Width, picture.Height));
        Assert.True(picture.Row(10)[90] < 30 && picture.Row(Width - 10)[90] > 150);
    }

    [SkippableTheory]
    [InlineData("2024-05-01_063000.mp4", "", "--video-interval 5m", "2024-05-01T06:30:00", "2024-05-01T07:25:00", "")]
    [InlineData("2024-05-01.mp4", "", "--video-interval 1h --video-start 6:00 --video-step 5", "2024-05-01T06:00:00", "2024-05-01T16:00:00", "")]
    [InlineData("2024-05-01.mp4", "", "--video-interval 1h", "2024-05-01T00:00:00", "2024-05-01T11:00:00", "only its day")]
    [InlineData("2024-05-01_063000.mp4", "", "", "2024-05-01T06:30:00", "2024-05-01T06:30:00", "playing time")]
    [InlineData("a.mp4", "-metadata creation_time=2023-03-04T05:06:07Z", "--video-interval real-time", "2023-03-04T05:06:07+00:00", "2023-03-04T05:06:07.44+00:00", "")]
    [InlineData("a.mp4", "-metadata creation_time=2023-03-04T05:06:07Z", "", "", "", "playing time")]
    [InlineData("a.mkv", "-metadata creation_time=1970-01-01T00:10:00Z", "--video-interval 5m", "", "", "--video-start")]
    [InlineData("1970-01-01_000210.mp4", "", "--video-interval 5m", "", "", "--video-start")]
    public async Task Times_come_from_the_flags_the_name_or_the_container_and_are_never_guessed(string name, string making, string flags, string first, string last, string warning)
    {
        ToolResult result = await Tool.RunAsync(["scan", await MakeAsync(name, making), "--csv", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        string[] times = [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(row => row.Split(',')[1])];

        Assert.Equal((first, last), (times[1], times[^1]));
        Assert.Equal(warning != "", result.Errors.Contains("Warning", StringComparison.Ordinal));
        Assert.Contains(warning, result.Errors);
    }

    [SkippableFact]
    public async Task Daily_videos_and_stills_are_put_in_one_order()
    {
        await MakeAsync("rec_20240503_0800.mp4", "");
        await MakeAsync("rec_20240501_0800.mp4", "");
        File.Copy(stills["00.png"], folder["2024-05-02 12.00.00.png"]);
        ScannedArchive scanned = ArchiveScanner.Scan(folder.Root, new() { Videos = new(Interval: TimeSpan.FromHours(1), Step: 6), Exclude = ["*#000006"] }, default);

        Assert.Equal(["rec_20240501_0800.mp4#000000", "2024-05-02 12.00.00.png", "rec_20240503_0800.mp4#000000"], scanned.Select(file => file.Source));
    }

    [SkippableTheory]
    [InlineData("a.mp4", "-movflags +faststart -c:v mjpeg")]
    [InlineData("a.mkv", "-c:v mjpeg")]
    [InlineData("a.avi", "-c:v mjpeg")]
    public async Task A_video_that_is_cut_short_gives_the_frames_that_it_has_and_a_warning(string name, string flags)
    {
        string path = await MakeAsync(name, $"{flags} -vf noise=alls=30:allf=t -q:v 2");
        await File.WriteAllBytesAsync(path, (await File.ReadAllBytesAsync(path))[..(int)(0.7 * new FileInfo(path).Length)]);
        ScannedArchive scanned = ArchiveScanner.Scan(path, new(), default);
        using var reader = new ArchiveReader(path);

        Assert.InRange(scanned.Count, 5, 9);
        Assert.Contains(scanned.Warnings, warning => warning.StartsWith($"{name} is cut short", StringComparison.Ordinal));
        Assert.Equal(Width, FrameCodec.Inspect(reader.Read(scanned[^1].Source).Memory).Width);
    }

    [SkippableFact]
    public async Task A_playlist_under_a_videos_name_is_not_followed()
    {
        await MakeAsync("other.mp4", "");
        await File.WriteAllTextAsync(folder["list.avi"], "ffconcat version 1.0\nfile other.mp4\n");
        Assert.Contains("finds no frame", (await Tool.RunAsync("scan", folder["list.avi"])).Errors);
    }

    [Fact]
    public async Task Without_ffmpeg_the_error_says_what_to_install()
    {
        await File.WriteAllTextAsync(folder["a.mp4"], "data");
        using var tool = new Tool(["run", folder["a.mp4"], "--out", folder["out"]], new Dictionary<string, string> { ["PATH"] = folder.Root });
        Assert.Matches("a.mp4: a video needs ffmpeg.*install", (await tool.WaitAsync()).Errors);
    }

    public void Dispose()
    {
        stills.Dispose();
        folder.Dispose();
    }

    private static byte[] ColourOf(int frame) => [(byte)(220 - (15 * frame)), (byte)(40 + (16 * frame)), 60];

    private async Task<string> MakeAsync(string name, string flags)
    {
        await Videos.MakeAsync(["-i", stills["%02d.png"], .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), $"file:{folder[name]}"]);
        return folder[name];
    }
}
