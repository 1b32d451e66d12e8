using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Benchmarks;

/// <summary>
/// <c>quality FOLDER... [-- FLAGS]</c>: runs the job on each folder of frames, and measures what it took out and what it harmed, in the
/// view with the most frames. It needs no truth. Cars are counted where PKLot's label files lie beside the frames.
/// </summary>
internal static class QualityBenchmark
{
    /// <summary>Frames are compared at this width or their own, and at most so many of them, at even steps.</summary>
    private const int Width = 640, MostFrames = 60;

    public static async Task<int> RunAsync(string[] args)
    {
        string[] archives = [.. args.TakeWhile(word => word != "--")], flags = [.. args.Skip(archives.Length + 1)];
        if (archives.Length == 0)
        {
            await Console.Error.WriteLineAsync("Usage: quality FOLDER... [-- FLAGS OF RUN]");
            return 2;
        }

        Console.WriteLine("| Camera | Frames | Variation before | After | Frames with new edges | Cars harmed |\n|---|--:|--:|--:|--:|--:|");
        foreach (string archive in archives)
        {
            using var folder = new TempFolder();
            using (var job = new NodeProcess(["run", archive, "--out", folder.Root, "--products", "clean,registered", .. flags]))
            {
                await job.FinishAsync();
            }

            List<Dictionary<string, string>> rows = [.. new OutputFiles(folder.Root).Rows
                .Where(row => row["status"] == "ok").GroupBy(row => row["view"]).MaxBy(view => view.Count())!];
            int count = Math.Min(rows.Count, MostFrames);
            FramePair[] frames = [.. Enumerable.Range(0, count).Select(i => Load(archive, folder.Root, rows[i * rows.Count / count]))];
            bool[] cars = [.. frames.SelectMany(frame => frame.Cars.Select(frame.Harms))];
            (double before, double after) = FramePair.Variation(frames);
            Console.WriteLine(
                $"| {Path.GetFileName(Path.TrimEndingDirectorySeparator(archive))} | {rows.Count} | {before:F1} | {after:F1} | "
                + $"{frames.Count(frame => frame.HasNewEdges())} of {count} | {(cars.Length > 0 ? $"{cars.Count(harmed => harmed)} of {cars.Length}" : "")} |");
        }

        return 0;
    }

    private static FramePair Load(string archive, string results, Dictionary<string, string> row)
    {
        byte[] registered = File.ReadAllBytes(Path.Combine(results, row["registered"]));
        FrameHeader canvas = FrameCodec.Inspect(registered);
        double scale = Math.Min(1, (double)Width / canvas.Width);
        (int width, int height) = ((int)(scale * canvas.Width), (int)(scale * canvas.Height));
        LinearImage Small(byte[] file)
        {
            using Raster codes = Preview.Decode(file, width, height);
            return codes.ToLinear();
        }

        using var reader = new ArchiveReader(archive);
        FrameHeader source = FrameCodec.Inspect(reader.Read(row["source"]).Memory);
        Homography toSmall = Homography
            .FromRows([.. Enumerable.Range(0, 9).Select(i => double.Parse(row[$"h{1 + (i / 3)}{1 + (i % 3)}"], CultureInfo.InvariantCulture))])
            .Then(Homography.Scaling(scale, scale));
        var shown = new Plane(width, height);
        new Coverage(width, height, new(source.Width, source.Height, toSmall)).Draw(new(width, height, 1), shown);
        return new(
            Small(registered), Small(File.ReadAllBytes(Path.Combine(results, row["clean"]))), shown.Eroded(3),
            ParkedCars.Read(Path.ChangeExtension(Path.Combine(archive, row["source"]), "xml"), toSmall, width, height));
    }
}
