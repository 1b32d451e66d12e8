using System.Globalization;
using Evenlight.Rendering;

namespace Evenlight.Benchmarks;

/// <summary><c>soak [FAULTS [SEED]]</c>: fleets of three jobs under random faults, until so many have struck. Each must end with the bytes of a plain run.</summary>
internal static class SoakBenchmark
{
    private const int Frames = 200, FaultsPerJob = 30;

    public static async Task<int> RunAsync(string[] args)
    {
        int Argument(int index, int usual) => index < args.Length ? int.Parse(args[index], CultureInfo.InvariantCulture) : usual;
        (int wanted, var random) = (Argument(0, 300), new Random(Argument(1, 1)));
        using var folder = new TempFolder();
        RenderedArchive.Write(folder["archive"], new() { Frames = Frames, Scene = new() { Width = 320, Height = 240 } });
        using (var plain = new NodeProcess("run", folder["archive"], "--out", folder["plain"]))
        {
            await plain.FinishAsync();
        }

        List<string> expected = new OutputFiles(folder["plain"]).Hashes();
        List<KeyValuePair<string, int>> faults = [];
        (int jobs, int differing) = (0, 0);
        while (faults.Sum(kind => kind.Value) < wanted)
        {
            string output = folder[$"out-{++jobs}"];
            using var soak = new Soak(folder["archive"], folder, random);
            await soak.RunAsync(output, FaultsPerJob);
            faults.AddRange(soak.Faults);
            string[] odd = [.. Soak.Cameras.Select(camera => new OutputFiles(Path.Combine(output, camera)).Hashes()).SelectMany(found => found.Except(expected).Concat(expected.Except(found)))];
            differing += odd.Length > 0 ? 1 : 0;
            Console.WriteLine($"Fleet {jobs}: {soak.Faults.Values.Sum()} faults, {(odd.Length == 0 ? "the same bytes" : $"differs in {odd[0]}")}");
        }

        Console.WriteLine(string.Join(", ", faults.GroupBy(kind => kind.Key, kind => kind.Value).Select(kind => $"{kind.Key} {kind.Sum()}")));
        Console.WriteLine($"{faults.Sum(kind => kind.Value)} faults in {jobs} fleets, of which {differing} differ from a plain run.");
        return differing == 0 ? 0 : 1;
    }
}
