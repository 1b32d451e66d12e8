using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Evenlight.Benchmarks;

/// <summary>Runs <see cref="Kernels"/> under BenchmarkDotNet, which takes the arguments, such as <c>--filter *Warp*</c>.</summary>
internal static class KernelsBenchmark
{
    public static Task<int> RunAsync(string[] args)
    {
        IConfig config = DefaultConfig.Instance.AddJob(
            BenchmarkDotNet.Jobs.JobExtensions.WithToolchain(BenchmarkDotNet.Jobs.Job.ShortRun, InProcessEmitToolchain.Instance));
        return Task.FromResult(BenchmarkRunner.Run<Kernels>(config, args).HasCriticalValidationErrors ? 1 : 0);
    }
}
