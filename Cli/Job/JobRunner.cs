using System.Diagnostics;
using Evenlight.Algorithms;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Cli;

/// <summary>Runs a job in this process, showing its progress and then its summary.</summary>
internal static class JobRunner
{
    /// <param name="startNode">Called once the output folder is locked.</param>
    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsync(
        JobRequest request, Func<JobFolders, ComputeLimits, Task<JobNode>> startNode, CancellationToken cancellation)
    {
        using OutputFolder folder = OutputFolder.Claim(request.Out, new[] { request.Settings.Archive, request.Settings.Filtered }.OfType<string>());
        try
        {
            return await RunInAsync(folder, request, startNode, cancellation);
        }
        catch (InputException)
        {
            folder.Abandon();
            throw;
        }
    }

    private static async Task<int> RunInAsync(
        OutputFolder folder, JobRequest request, Func<JobFolders, ComputeLimits, Task<JobNode>> startNode, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        JobSettings settings = request.Settings;
        await using JobNode node = await startNode(new JobFolders(folder.Root, settings.Archive, settings.Filtered), request.Limits);
        if (!folder.Has(FramesCsv.FileName))
        {
            // There will be work, so the actors may as well start while the archive is scanned.
            node.Wake();
        }

        using var job = new JobFlow(folder, settings, sentence => Console.Error.WriteLine(sentence));
        await using Dashboard dashboard = await Dashboard.StartAsync(folder.Root, settings.Archive, request.Dashboard, job, node.Workers);
        using var bulletin = new StatusBulletin(folder.Root, job, node.Workers);

        JobSummary summary;
        try
        {
            using ProgressDisplay? display = request.Dashboard.JsonLog ? null : new ProgressDisplay(job, node.Workers);
            summary = await job.RunAsync(node.Pool, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Console.Error.WriteLine("evenlight: Interrupted; the same command will go on from here.");
            return ExitCode.Interrupted;
        }

        Console.Out.Write(SummaryText.Of(summary, settings.Products, request.Out, Stopwatch.GetElapsedTime(start)));
        if (SummaryText.Failure(summary, settings) is string failure)
        {
            Console.Error.WriteLine($"evenlight: {failure}");
        }

        return summary.Succeeded ? ExitCode.Done : ExitCode.Failed;
    }
}
