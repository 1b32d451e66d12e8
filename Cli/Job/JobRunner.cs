using System.Diagnostics;
using Evenlight.Jobs;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>Runs a job in this process, showing its progress and then its summary.</summary>
internal static class JobRunner
{
    /// <param name="openNode">See <see cref="JobPlan.OpenNode"/>.</param>
    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsync(JobRequest request, Func<JobFolders, Task<JobNode>>? openNode, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        JobSettings settings = request.Settings;
        async Task<JobSummary> Follow(RunningJob job)
        {
            await using Dashboard dashboard = await Dashboard.StartAsync(job.Folder, settings.Archive, request.Dashboard, job.Control, job.Workers);
            using ProgressDisplay? display = request.Dashboard.JsonLog ? null : new ProgressDisplay(job.Control, job.Workers);
            return await job.RunAsync();
        }

        JobSummary summary;
        try
        {
            // The progress display replaces standard error for a while, so it is looked up for each sentence.
            var plan = new JobPlan(settings, request.Out, request.Limits, sentence => Console.Error.WriteLine(Terminal.Printable(sentence))) { OpenNode = openNode };
            summary = await ArchiveJob.RunAsync(plan, Follow, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Console.Error.WriteLine("evenlight: Interrupted; the same command will go on from here.");
            return ExitCode.Interrupted;
        }

        Console.Out.Write(SummaryText.Of(summary, settings.Products, request.Out, Stopwatch.GetElapsedTime(start)));
        if (summary.Failure(settings) is string failure)
        {
            Console.Error.WriteLine($"evenlight: {Terminal.Printable(failure)}");
        }

        return summary.Succeeded ? ExitCode.Done : ExitCode.Failed;
    }
}
