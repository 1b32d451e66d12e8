using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Benchmarks;

/// <summary>
/// <c>scale [SMALL LARGE]</c>: whole jobs on 20,000 and on 200,000 frames of 128 by 96 pixels. Ten times the frames
/// may take eleven times as long and one and a half times the memory.
/// </summary>
internal static class ScaleBenchmark
{
    private const double MostTimePerFrame = 1.1;
    private const double MostMemory = 1.5;

    /// <summary>From 07:30 to 17:00, every five minutes.</summary>
    private const int FramesPerDay = 115;

    /// <summary>Days that are rendered; the rest repeat them under fresh noise, which is far cheaper.</summary>
    private const int RenderedDays = 3;

    internal static async Task<int> RunAsync(string[] args)
    {
        int[] sizes = args.Length == 2 ? [.. args.Select(size => int.Parse(size, CultureInfo.InvariantCulture))] : [20_000, 200_000];
        List<Measured> runs = [];
        foreach (int frames in sizes)
        {
            using var temp = new TempFolder();
            WriteArchive(temp["archive"], frames);
            runs.Add(await Measured.RunJobAsync(temp["archive"], temp["out"]));
            int done = File.ReadLines(temp["out/frames.csv"]).Count(row => row.Contains(",ok,", StringComparison.Ordinal));
            Console.WriteLine($"{frames:N0} frames, {done:N0} of them ok: {runs[^1]}");
        }

        double time = runs[1].Seconds / runs[0].Seconds, memory = runs[1].PeakMegabytes / runs[0].PeakMegabytes;
        double mostTime = MostTimePerFrame * sizes[1] / sizes[0];
        Console.WriteLine($"{time:F2} times as long (at most {mostTime:F1}), {memory:F2} times the memory (at most {MostMemory})");
        return time <= mostTime && memory <= MostMemory ? 0 : 1;
    }

    internal static void WriteArchive(string folder, int frames)
    {
        var options = new ArchiveOptions
        {
            Scene = new() { Width = 128, Height = 96 },
            Frames = RenderedDays * FramesPerDay,
            Interval = TimeSpan.FromMinutes(5),
            Shake = 0.5f,
        };
        var scene = new Scene(options.Scene);
        Shot[] shots = [.. options.Shots()];
        LinearImage[] pictures = [.. shots.Select(shot => scene.Render(shot).Image)];
        Parallel.For(0, frames, index =>
        {
            DateTime time = shots[index % shots.Length].Time.AddDays(index / shots.Length * RenderedDays);
            using var raster = Raster.From(pictures[index % shots.Length]);
            var random = new Random(index);
            foreach (ref byte code in raster.Pixels)
            {
                code = (byte)Math.Clamp(code + random.Next(-3, 4), 0, 255);
            }

            string day = Directory.CreateDirectory(Path.Combine(folder, $"{time:yyyy-MM-dd}")).FullName;
            File.WriteAllBytes(Path.Combine(day, $"{time:HH-mm-ss}.jpg"), FrameCodec.EncodeJpeg(raster));
        });
    }
}
