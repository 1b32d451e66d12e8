using System.Diagnostics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Evenlight.Cli.Tests;

public sealed class TimelapseCommandTests(TimelapseCommandTests.FinishedJob job) : IClassFixture<TimelapseCommandTests.FinishedJob>, IDisposable
{
    private const int Width = 161, Height = 121, Frames = 12;

    /// <summary>In grey levels: above what a palette or H.264 loses, and below the difference between any two frames.</summary>
    private const double Tolerance = 4.5;

    private readonly TempFolder films = new();

    [Fact]
    public async Task A_gif_shows_every_clean_frame_in_order_at_the_rate_asked_for()
    {
        using Image<Rgb24> film = await GifAsync("--fps", "3");
        Assert.Equal((Width, Height, Frames), (film.Width, film.Height, film.Frames.Count));
        Assert.Equal(400, Enumerable.Range(0, Frames).Sum(i => film.Frames[i].Metadata.GetGifMetadata().FrameDelay));
        Expect.All(job.Clean.Index(), clean => Assert.InRange(Difference(clean.Item, (x, y) => film.Frames[clean.Index][x, y]), 0, Tolerance));
    }

    [Fact]
    public async Task Daily_and_side_by_side_show_each_days_nearest_frame_beside_its_original()
    {
        using Image<Rgb24> film = await GifAsync("--daily", "13:20", "--side-by-side");
        Assert.Equal((2 * Width, 3), (film.Width, film.Frames.Count));
        for (int day = 0; day < 3; day++)
        {
            ImageFrame<Rgb24> frame = film.Frames[day];
            Assert.InRange(Difference(job.Originals[(4 * day) + 2], (x, y) => frame[x, y]), 0, Tolerance);
            Assert.InRange(Difference(job.Clean[(4 * day) + 2], (x, y) => frame[Width + x, y]), 0, Tolerance);
        }
    }

    [Fact]
    public async Task A_blended_frame_is_the_mean_light_of_its_neighbours()
    {
        using Image<Rgb24> film = await GifAsync("--blend", "3", "--product", "clean");
        Raster[] three = [.. job.Clean[4..7].Select(path => FrameCodec.Decode(File.ReadAllBytes(path)))];
        using var mean = new Raster(Width, Height);
        for (int i = 0; i < mean.Pixels.Length; i++)
        {
            mean.Pixels[i] = (byte)MathF.Round(255 * Srgb.Encode(three.Average(picture => Srgb.Decode(picture.Data[i] / 255f))));
        }

        File.WriteAllBytes(films["mean.png"], FrameCodec.EncodePng(mean));
        Assert.Equal(Frames, film.Frames.Count);
        double blended = Difference(films["mean.png"], (x, y) => film.Frames[5][x, y]);
        Assert.InRange(blended, 0, Math.Min(Tolerance, Difference(job.Clean[5], (x, y) => film.Frames[5][x, y])));
    }

    [Theory]
    [InlineData("0.5", 5)]
    [InlineData("3", 30)]
    public async Task A_duration_sets_the_length_and_keeps_both_ends(string seconds, int frames)
    {
        using Image<Rgb24> film = await GifAsync("--duration", seconds);
        Assert.Equal(frames, film.Frames.Count);
        Assert.InRange(Difference(job.Clean[0], (x, y) => film.Frames[0][x, y]), 0, Tolerance);
        Assert.InRange(Difference(job.Clean[^1], (x, y) => film.Frames[frames - 1][x, y]), 0, Tolerance);
    }

    [Fact]
    public async Task A_crop_shows_its_box_of_the_frames_that_the_globs_leave_with_their_dates()
    {
        using Image<Rgb24> film = await GifAsync("--crop", "20,10,120,100", "--exclude", "*09-10*", "--stamp");
        using var clean = Image.Load<Rgb24>(job.Clean[4]);
        double Apart(int top, int rows) =>
            Enumerable.Range(0, 120 * rows).Average(i => Math.Abs(film[i % 120, top + (i / 120)].G - clean[20 + (i % 120), 10 + top + (i / 120)].G));

        Assert.Equal((120, 100, 8), (film.Width, film.Height, film.Frames.Count));
        Assert.InRange(Apart(0, 60), 0, Tolerance);
        Assert.InRange(Apart(80, 10), 5 * Tolerance, 255);
    }

    [Fact]
    public async Task A_shape_is_cut_from_the_turned_picture_and_the_last_frame_of_the_chosen_days_is_held()
    {
        using Image<Rgb24> film = await GifAsync("--rotate", "90", "--flip", "--crop", "1:1", "--weekdays", "wed", "--hold", "0.3");
        using var clean = Image.Load<Rgb24>(job.Clean[7]);

        Assert.Equal((Height, Height, 4 + 3), (film.Width, film.Height, film.Frames.Count));
        Assert.All([3, 6], frame => Assert.InRange(
            Enumerable.Range(0, Height * Height).Average(i => Math.Abs(film.Frames[frame][i % Height, i / Height].G - clean[20 + (i / Height), i % Height].G)), 0, Tolerance));
    }

    [Fact]
    public async Task A_title_and_a_transparent_logo_take_their_corners_and_nothing_else()
    {
        using var logo = Image.LoadPixelData<Rgba32>([.. Enumerable.Range(0, 24 * 24).Select(i => new Rgba32(255, 0, 255, i < 24 * 12 ? (byte)0 : (byte)255))], 24, 24);
        await logo.SaveAsPngAsync(films["it's: a [logo].png"]);
        using Image<Rgb24> film = await GifAsync("--title", "<b>%{n}':&", "--logo", films["it's: a [logo].png"]);
        using var clean = Image.Load<Rgb24>(job.Clean[0]);
        double Apart(Rectangle box) => Enumerable.Range(0, box.Width * box.Height)
            .Select(i => (X: box.X + (i % box.Width), Y: box.Y + (i / box.Width))).Average(at => Math.Abs(film[at.X, at.Y].G - clean[at.X, at.Y].G));

        Assert.InRange(Apart(new(6, 6, 40, 10)), 5 * Tolerance, 255);
        Assert.InRange(Apart(new(0, 40, Width, 63)), 0, Tolerance);
        Assert.True(film[145, 112] is { R: > 240, G: < 15, B: > 240 }, $"{film[145, 112]}");
    }

    [SkippableFact]
    public async Task A_higher_crf_makes_a_smaller_file()
    {
        RequiredProgram.Find("ffmpeg");
        await Tool.SucceedAsync("timelapse", job.Results, "--out", films["fine.mp4"], "--crf", "10");
        await Tool.SucceedAsync("timelapse", job.Results, "--out", films["coarse.mp4"], "--crf", "40");
        Assert.InRange(new FileInfo(films["coarse.mp4"]).Length, 1, new FileInfo(films["fine.mp4"]).Length / 3);
    }

    [Fact]
    public async Task Each_reflectance_image_is_shown_once_within_the_box()
    {
        using Image<Rgb24> film = await GifAsync("--product", "reflectance", "--size", "500x60");
        int images = Directory.GetFiles(Path.Combine(job.Results, "reflectance"), "*.png", SearchOption.AllDirectories).Length;
        Assert.Equal((80, 60, images), (film.Width, film.Height, film.Frames.Count));
    }

    [Fact]
    public async Task A_frame_that_cannot_be_read_is_left_out_and_named()
    {
        Directory.CreateDirectory(films["moved"]);
        Array.ForEach(job.Originals[1..], path => File.Copy(path, films["moved/" + Path.GetFileName(path)]));
        ToolResult result = await Tool.RunAsync(
            "timelapse", job.Results, "--out", films["a.gif"], "--side-by-side", "--archive", films["moved"], "--to", "2024-09-10");
        Assert.Contains(": 3 frames", result.Output);
        Assert.Contains(Path.GetFileName(job.Originals[0]), result.Errors);
    }

    [SkippableFact]
    public async Task An_mp4_of_odd_size_and_odd_name_keeps_its_frames_and_colours()
    {
        string ffmpeg = RequiredProgram.Find("ffmpeg"), path = films["-y $(x); %d.mp4"];
        await Tool.SucceedAsync("timelapse", job.Results, "--out", path);
        string[] arguments =
        [
            "-v", "error", "-i", path, "-sws_flags", "accurate_rnd+full_chroma_int", "-f", "rawvideo", "-pix_fmt", "rgb24", films["raw"],
        ];
        using (var decoder = Process.Start(ffmpeg, arguments))
        {
            await decoder.WaitForExitAsync();
        }

        using var strip = Image.LoadPixelData<Rgb24>(File.ReadAllBytes(films["raw"]), Width - 1, Frames * (Height - 1));
        Assert.Equal(3L * strip.Width * strip.Height, new FileInfo(films["raw"]).Length);
        Expect.All(job.Clean.Index(), clean =>
            Assert.InRange(Difference(clean.Item, (x, y) => strip[x, (clean.Index * (Height - 1)) + y]), 0, Tolerance));
    }

    [Fact]
    public async Task Without_ffmpeg_the_hint_is_clear_and_nothing_is_left_behind()
    {
        using var tool = new Tool(["timelapse", job.Results, "--out", films["a.mp4"]], new Dictionary<string, string> { ["PATH"] = films.Root });
        ToolResult result = await tool.WaitAsync();
        Assert.Equal(2, result.ExitCode);
        Assert.Matches(@"needs ffmpeg.*\.gif", result.Errors);
        Assert.Empty(Directory.GetFiles(films.Root));
    }

    [Theory]
    [InlineData("--view", "7", "its views are 1")]
    [InlineData("--product", "registered", "--products")]
    [InlineData("--fps", "60", "at most 50")]
    [InlineData("--from", "2030", "No frame")]
    [InlineData("--crop", "100,0,100,50", "161 x 121")]
    [InlineData("--crop", "1,2,3", "left, top, width and height")]
    [InlineData("--crop", "16:0", "such as 16:9")]
    [InlineData("--weekdays", "sat,sun", "No frame")]
    [InlineData("--weekdays", "mon-", "mon-fri")]
    [InlineData("--rotate", "45", "90, 180 or 270")]
    [InlineData("--logo", "missing.png", "missing.png")]
    [InlineData("--light", "other.jpg", "such as 2024-09-10")]
    [InlineData("--crf", "20", "write an MP4")]
    [InlineData("--blend", "0", "from 1 to")]
    [InlineData("--duration", "NaN", "number of seconds")]
    public async Task What_cannot_be_shown_is_refused_with_the_way_out(string flag, string value, string hint)
    {
        ToolResult result = await Tool.RunAsync("timelapse", job.Results, "--out", films["a.gif"], flag, value);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(hint, result.Errors);
        Assert.Empty(Directory.GetFiles(films.Root));
    }

    public void Dispose() => films.Dispose();

    private static double Difference(string file, Func<int, int, Rgb24> shown)
    {
        using Raster wanted = FrameCodec.Decode(File.ReadAllBytes(file));
        double sum = 0;
        for (int y = 0; y < Height - 1; y++)
        {
            for (int x = 0; x < Width - 1; x++)
            {
                Span<byte> rgb = wanted.Row(y)[(3 * x)..];
                Rgb24 pixel = shown(x, y);
                sum += Math.Abs(pixel.R - rgb[0]) + Math.Abs(pixel.G - rgb[1]) + Math.Abs(pixel.B - rgb[2]);
            }
        }

        return sum / (3 * (Width - 1) * (Height - 1));
    }

    private async Task<Image<Rgb24>> GifAsync(params string[] flags)
    {
        await Tool.SucceedAsync(["timelapse", job.Results, "--out", films["a.gif"], .. flags]);
        return Image.Load<Rgb24>(films["a.gif"]);
    }

    /// <summary>Three days with frames at 9, 11, 13 and 15 o'clock.</summary>
    public sealed class FinishedJob : IAsyncLifetime, IDisposable
    {
        private readonly TempFolder folder = new();

        public string Results => folder["results"];

        public string[] Originals => Pictures("archive");

        public string[] Clean => Pictures("results/clean");

        public async Task InitializeAsync()
        {
            RenderedArchive.Write(folder["archive"], new ArchiveOptions
            {
                Scene = new() { Width = Width, Height = Height },
                Frames = Frames,
                Adjust = (i, shot) => shot with { Time = new DateTime(2024, 9, 10 + (i / 4), 9 + (2 * (i % 4)), 0, 0) },
            });
            await Tool.SucceedAsync("run", folder["archive"], "--out", Results);
            Assert.Equal(Frames, Clean.Length);
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => folder.Dispose();

        private string[] Pictures(string name) =>
            [.. Directory.GetFiles(folder[name], "*.jpg", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
    }
}
