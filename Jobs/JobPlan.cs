using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Jobs;

/// <summary>A job with every choice checked.</summary>
/// <param name="Out">As the user gave it.</param>
/// <param name="Announce">Takes a sentence for the user.</param>
internal sealed record JobPlan(JobSettings Settings, string Out, ComputeLimits Limits, Action<string> Announce)
{
    /// <summary>Starts a node that workers can join, once the output folder is locked. Without it no socket is opened.</summary>
    public Func<JobFolders, Task<JobNode>>? OpenNode { get; init; }
}

/// <summary>A job that holds its folder and is ready to run.</summary>
internal sealed record RunningJob(string Folder, IJobControl Control, IWorkerControl Workers, Func<Task<JobSummary>> RunAsync);
