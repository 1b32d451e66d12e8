using System.Diagnostics;
using Evenlight.Rendering;

namespace Evenlight.Benchmarks;

/// <summary><c>fleet</c>: twenty cameras against twenty runs, a hundred cameras at work and at rest, and a new frame beside a backlog.</summary>
internal static class FleetBenchmark
{
    private const int Few = 20, Many = 100, BacklogFrames = 1500;

    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(60);

    internal static async Task<int> RunAsync(string[] args)
    {
        using var temp = new TempFolder();
        void Render(string name, int frames, int width, int seed) =>
            RenderedArchive.Write(temp[name], new() { Frames = frames, Scene = new() { Width = width, Height = width * 3 / 4, Seed = seed } }, Algorithms.Cores.All);
        string[] Fleet(string name, IEnumerable<string> archives)
        {
            File.WriteAllText(temp[$"{name}.toml"], $"out = 'out-{name}'\n{string.Concat(archives.Select(archive => $"cameras.{archive}.archive = '{archive}'\n"))}");
            return ["fleet", temp[$"{name}.toml"], "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0"];
        }

        string[] few = [.. Enumerable.Range(0, Few).Select(i => $"few{i}")], many = [.. Enumerable.Range(0, Many).Select(i => $"many{i}")];
        few.Index().ToList().ForEach(camera => Render(camera.Item, 24, 640, camera.Index));
        double inTurn = 0;
        foreach (string camera in few)
        {
            inTurn += (await Measured.RunJobAsync(temp[camera], temp[$"own/{camera}"])).Seconds;
        }

        Measured together = await Measured.RunAsync(BuiltTool.Executable, [.. Fleet("few", few), "--once"]);
        bool isSame = few.All(camera => new OutputFiles(temp[$"own/{camera}"]).Hashes().SequenceEqual(new OutputFiles(temp[$"out-few/{camera}"]).Hashes()));
        Console.WriteLine($"{Few} cameras: {together}; as {Few} runs in turn, {inTurn:F1} s; {(isSame ? "the same" : "OTHER")} bytes");

        many.Index().ToList().ForEach(camera => Render(camera.Item, 24, 320, camera.Index));
        using Process fleet = Process.Start(BuiltTool.Executable, Fleet("many", many));
        try
        {
            double all = await UntilAsync(() => many.All(camera => File.Exists(temp[$"out-many/{camera}/report.html"])));
            await Task.Delay(Rest / 3);
            TimeSpan before = fleet.TotalProcessorTime;
            await Task.Delay(Rest);
            fleet.Refresh();
            (double idle, double peak) = ((fleet.TotalProcessorTime - before) / Rest, fleet.PeakWorkingSet64 / 1e6);
            Console.WriteLine($"{Many} cameras: {all:F1} s, {peak:F0} MB at most; at rest {fleet.WorkingSet64 / 1e6:F0} MB and {idle:P2} of a core");

            LongArchive.Write(temp["backlog"], BacklogFrames, LongArchive.RenderDay(temp["day"], 1920, 1080));
            Fleet("many", [.. many, "backlog"]);
            await UntilAsync(() => Directory.Exists(temp["out-many/backlog/clean"]));
            Render("longer", 25, 320, 0);
            string added = Directory.GetFiles(temp["longer"]).Max()!;
            File.Copy(added, Path.Combine(temp[many[0]], Path.GetFileName(added)));
            double waited = await UntilAsync(() => new OutputFiles(temp[$"out-many/{many[0]}"]).Rows.Count == 25);
            bool isBusy = !File.Exists(temp["out-many/backlog/frames.csv"]);
            Console.WriteLine($"A new frame was done after {waited:F1} s, {(isBusy ? "beside" : "AFTER")} a backlog of {BacklogFrames} frames of 1080p");
            return isSame && together.Seconds <= inTurn && peak <= 600 && idle < 0.02 && waited < 60 && isBusy ? 0 : 1;
        }
        finally
        {
            fleet.Kill();
            await fleet.WaitForExitAsync();
        }
    }

    /// <summary>Gives the seconds that it took.</summary>
    private static async Task<double> UntilAsync(Func<bool> condition)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            await Task.Delay(clock.Elapsed < TimeSpan.FromMinutes(20) ? 250 : throw new TimeoutException("The fleet does not get on."));
        }

        return clock.Elapsed.TotalSeconds;
    }
}
