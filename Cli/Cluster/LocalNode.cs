using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Cli;

/// <summary>The seed and one worker in one process, with no socket open.</summary>
internal static class LocalNode
{
    public static Task<JobNode> StartAsync(JobFolders folders, ComputeLimits limits) =>
        Task.FromResult(new JobNode(folders, limits, TaskRunner.Run, Console.Error.WriteLine));
}
