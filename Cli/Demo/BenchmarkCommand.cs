using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Cli;

internal static class BenchmarkCommand
{
    private const int UsualFrames = 96, UsualWidth = 1920;

    public static Command Create()
    {
        Option<int?> frames = WholeNumber.Option("--frames", $"How many frames to render; {UsualFrames} by default.", least: 8, most: 100_000);
        Option<int?> width = WholeNumber.Option(
            "--width", $"Their width in pixels; {UsualWidth} by default. The height is 9/16 of it.", least: 256, most: 8192);
        Option<int?> threads = WholeNumber.Option(
            "--threads", "How many threads compute; one for each processor by default.", least: 1, most: 1024);
        var json = new Option<bool>("--json") { Description = "Print the figures as JSON." };
        var command = new ExampleCommand(
            "benchmark",
            "Time the default job on rendered frames, against merely decoding and encoding them.",
            "evenlight benchmark --frames 240 --width 1920")
        {
            frames, width, threads, json,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            Figures figures = await MeasureAsync(
                parsed.GetValue(frames) ?? UsualFrames, parsed.GetValue(width) ?? UsualWidth,
                    parsed.GetValue(threads) ?? Environment.ProcessorCount, cancellation);
            Console.WriteLine(parsed.GetValue(json) ? figures.ToJson() : figures.ToText());
        });
        return command;
    }

    private static async Task<Figures> MeasureAsync(int frames, int width, int threads, CancellationToken cancellation)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("evenlight-benchmark-");
        try
        {
            string archive = Path.Combine(folder.FullName, "archive"), results = Path.Combine(folder.FullName, "results");
            var scene = new SceneOptions { Width = width, Height = width * 9 / 16, Sky = true, Span = 1.02 };
            Console.Error.WriteLine($"Rendering {frames} frames of {scene.Width}x{scene.Height}, which is not timed");

            // Few frames are taken further apart, so that their shadows still move enough for a reflectance.
            var interval = TimeSpan.FromMinutes(frames < 48 ? 60 : 20);
            RenderedArchive.Write(archive, new() { Scene = scene, Frames = frames, Interval = interval }, Cores.All, cancellation);

            Console.Error.WriteLine("Timing the codec floor and the job");
            TimeSpan floor = CodecFloor(Directory.GetFiles(archive), threads, cancellation);
            (TimeSpan job, long peakBytes) = await TimedRun.RunAsync(["run", archive, "--out", results, "--threads", $"{threads}"], cancellation);
            int kept = CleanFrames.BySource(results).Count;
            return new(frames, kept, scene.Width, scene.Height, threads, job.TotalSeconds, floor.TotalSeconds, peakBytes >> 20);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>
    /// What any tool must do: read, decode and encode each frame. It is the best of three rounds, since the first also pays for
    /// fresh memory and for compiling, which can double it.
    /// </summary>
    private static TimeSpan CodecFloor(string[] files, int threads, CancellationToken cancellation) => Enumerable.Range(0, 3).Min(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        Parallel.ForEach(files, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, file =>
        {
            using Raster raster = FrameCodec.Decode(File.ReadAllBytes(file));
            FrameCodec.EncodeJpeg(raster);
        });
        return Stopwatch.GetElapsedTime(start);
    });

    private sealed record Figures(
        int Frames, int Kept, int Width, int Height, int Threads, double JobSeconds, double FloorSeconds, long PeakMegabytes)
    {
        public string ToText() =>
            $"""
            {Frames} frames of {Width}x{Height}, {Kept} kept; threads: {Threads}
            Job          {JobSeconds,7:F2} s {Frames / JobSeconds,7:F1} frames/s, start-up included
            Codec floor  {FloorSeconds,7:F2} s {Frames / FloorSeconds,7:F1} frames/s
            Job / floor  {JobSeconds / FloorSeconds,7:F2}
            Peak memory  {PeakMegabytes,7} MB
            """;

        public string ToJson() => new JsonObject
        {
            ["frames"] = Frames,
            ["kept"] = Kept,
            ["width"] = Width,
            ["height"] = Height,
            ["threads"] = Threads,
            ["job_seconds"] = Math.Round(JobSeconds, 4),
            ["floor_seconds"] = Math.Round(FloorSeconds, 4),
            ["frames_per_second"] = Math.Round(Frames / JobSeconds, 2),
            ["job_over_floor"] = Math.Round(JobSeconds / FloorSeconds, 2),
            ["peak_memory_mb"] = PeakMegabytes,
        }.ToJsonString();
    }
}
