namespace Evenlight.Benchmarks;

/// <summary><c>growth</c>: the time and memory of the default job with ten times the frames, four times the pixels, 24 megapixels, and many threads.</summary>
internal static class GrowthBenchmark
{
    internal static async Task<int> RunAsync(string[] args)
    {
        Console.WriteLine("| Frames | Size | Flags | Time | Frames a second | Peak memory |\n|--:|---|---|--:|--:|--:|");
        foreach ((int frames, int width, string flags) in new[]
        {
            (240, 1920, ""), (2400, 1920, ""), (240, 3840, ""), (40, 6528, ""), (240, 1920, "--threads 16 --memory 500M"),
        })
        {
            using var temp = new TempFolder();
            int height = width * 9 / 16;
            LongArchive.Write(temp["archive"], frames, LongArchive.RenderDay(temp["day"], width, height));
            Measured run = await Measured.RunAsync(
                BuiltTool.Executable, ["run", temp["archive"], "--out", temp["out"], .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. args]);
            int done = File.ReadLines(temp["out/frames.csv"]).Count(row => row.Contains(",ok,", StringComparison.Ordinal));
            Console.WriteLine($"| {done} | {width} × {height} | {flags} | {run.Seconds:F1} s | {done / run.Seconds:F1} | {run.PeakMebibytes:F0} MB |");
        }

        return 0;
    }
}
