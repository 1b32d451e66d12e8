using System.Globalization;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Benchmarks;

/// <summary>
/// <c>rerun [FILES]</c>: a run with nothing to do on a million files, against <c>find</c> listing them with their sizes. Such a
/// run opens no picture, so empty files stand in for the frames, and for a clean frame and a mask of each.
/// </summary>
internal static class RerunBenchmark
{
    private const double MostTimesFind = 10;
    private const double MostMegabytes = 500;
    private const int Rounds = 3;

    internal static async Task<int> RunAsync(string[] args)
    {
        int files = args is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : 1_000_000;
        using var temp = new TempFolder();
        for (int i = 0; i < files; i++)
        {
            DateTime time = new DateTime(2015, 1, 1).AddMinutes(5.0 * i);
            Touch(temp[$"archive/{time:yyyy/MM/dd}/camera_{time:yyyyMMdd_HHmmss}.jpg"]);
        }

        Measured first = await Measured.RunJobAsync(temp["archive"], temp["out"], allowedExitCode: 1);
        Console.WriteLine($"First run, which skips all {files:N0} as empty: {first}");
        PlantResults(temp["out"]);
        Console.WriteLine($"Rerun that looks for every output: {await Measured.RunJobAsync(temp["archive"], temp["out"])}");

        List<Measured> finds = [], reruns = [];
        for (int round = 0; round < Rounds; round++)
        {
            finds.Add(await Measured.RunAsync("find", [temp["archive"], "-type", "f", "-printf", @"%p %s\n"]));
            reruns.Add(await Measured.RunJobAsync(temp["archive"], temp["out"]));
        }

        Measured find = finds.OrderBy(run => run.Seconds).ElementAt(Rounds / 2), rerun = reruns.OrderBy(run => run.Seconds).ElementAt(Rounds / 2);
        Console.WriteLine($"find: {find}");
        Console.WriteLine($"Rerun with nothing to do: {rerun}");
        Console.WriteLine($"{rerun.Seconds / find.Seconds:F1} times find (at most {MostTimesFind}, in {MostMegabytes} MB)");
        return rerun.Seconds <= MostTimesFind * find.Seconds && rerun.PeakMegabytes <= MostMegabytes ? 0 : 1;
    }

    /// <summary>Gives every frame a row as long as a finished one's, and the files that it names.</summary>
    private static void PlantResults(string output)
    {
        using var ledger = new Database(Path.Combine(output, LedgerSchema.FileName));
        ledger.Transact(() =>
        {
            foreach ((long id, ProductPaths paths) in ledger.List(
                "SELECT id, source, time FROM frames",
                row => row.Number() is var id ? (id, OutputNames.OfFrame(id, row.Text(), row.Time(), view: 1).Only(Products.Default)) : default))
            {
                ledger.Execute(
                    $"""
                    UPDATE frames SET status = 'ok', reason = NULL, detail = NULL, clean = $2, mask = $3, fingerprint = randomblob(16),
                        ({Row.PoseColumns}) = ($4, $4, $4, $4, $4, $4, $4, $4, 1),
                        (level_r, level_g, level_b, agreement, sharpness, noise) = ($4, $4, $4, $4, $4, $4),
                        (sun_r, sun_g, sun_b, shade_r, shade_g, shade_b, shadow_share) = ($4, $4, $4, $4, $4, $4, $4),
                        lights_key = random(), finish_key = random()
                    WHERE id = $1
                    """,
                    id, paths.Clean, paths.Mask, Math.PI);
                paths.All().ToList().ForEach(path => Touch(Path.Combine(output, path)));
            }
        });
    }

    private static void Touch(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, []);
    }
}
