using System.Diagnostics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Benchmarks;

/// <summary>Times a screened solve on one thread, at widths that are smooth, awkward and prime.</summary>
internal static class PoissonBenchmark
{
    private const int Repeats = 8;

    public static Task<int> RunAsync(string[] args)
    {
        var random = new Random(1);
        foreach ((int width, int height) in new[] { (1280, 720), (1920, 1080), (2048, 1536), (1913, 1080) })
        {
            Plane noise = Plane.From(width, height, (_, _) => random.NextSingle()), solution = new(width, height);
            double fastest = Enumerable.Range(0, Repeats).Min(_ =>
            {
                var clock = Stopwatch.StartNew();
                Poisson.SolveScreened(noise, noise, noise, 0.01f, solution, Cores.One);
                return clock.Elapsed.TotalMilliseconds;
            });
            Console.WriteLine($"{width}×{height}: {fastest:F1} ms");
        }

        return Task.FromResult(0);
    }
}
