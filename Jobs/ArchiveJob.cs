using System.Collections.Concurrent;
using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Seed;
using Evenlight.Viewing;
using Evenlight.Worker;

namespace Evenlight.Jobs;

/// <summary>The main job: it aligns an archive's frames, evens their light and removes their shadows.</summary>
public static class ArchiveJob
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// Brings an output folder up to date with an archive, in this process, as <c>evenlight run</c> does. A call that was cancelled, or
    /// whose process died, is resumed by the next. A frame that fails is counted, and throws nothing.
    /// </summary>
    /// <param name="archive">A folder, a video, a ZIP or tar file, or <c>s3://BUCKET/PREFIX</c>. It is only read.</param>
    /// <param name="output">A new or empty folder, or that of an earlier run.</param>
    /// <param name="options">The defaults, if absent.</param>
    /// <param name="progress">Told four times a second, and at the end.</param>
    /// <param name="cancellation">Stops the job, and keeps what is done.</param>
    /// <returns>The state at the end.</returns>
    /// <exception cref="InputException">The archive, the folder or an option cannot be used. The message is meant for the user.</exception>
    /// <exception cref="IOException">The job could not go on, as with a full disk.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static Task<JobState> RunAsync(
        string archive, string output, JobOptions? options = null, IProgress<JobState>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(archive);
        ArgumentException.ThrowIfNullOrWhiteSpace(output);
        options ??= new();
        return Task.Run(
            async () =>
            {
                // The files must be the same bytes whatever the host's language. The threads that are started from here inherit this.
                CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
                var messages = new ConcurrentQueue<string>();
                JobState? last = null;
                async Task<JobSummary> Follow(RunningJob job)
                {
                    JobState Report()
                    {
                        var state = new JobState(job.Control.Progress(), [.. messages]);
                        progress?.Report(state);
                        return state;
                    }

                    Task<JobSummary> running = job.RunAsync();
                    try
                    {
                        while (await Task.WhenAny(running, Task.Delay(ProgressInterval, CancellationToken.None)) != running)
                        {
                            Report();
                        }
                    }
                    finally
                    {
                        // Even if the caller's handler throws, the folder must stay locked until the job has ended.
                        await running;
                    }

                    last = Report();
                    return await running;
                }

                await RunAsync(new(options.ToSettings(archive), output, options.ToLimits(), messages.Enqueue), Follow, cancellation);
                return last!;
            },
            cancellation);
    }

    /// <summary>The same with every setting, as the commands use it.</summary>
    /// <param name="follow">Runs the job, with whatever watches it meanwhile.</param>
    internal static async Task<JobSummary> RunAsync(JobPlan plan, Func<RunningJob, Task<JobSummary>> follow, CancellationToken cancellation)
    {
        JobSettings settings = plan.Settings;
        using OutputFolder folder = OutputFolder.Claim(plan.Out, new[] { settings.Archive, settings.Filtered }.OfType<string>().Where(archive => !BucketAddress.Is(archive)));
        try
        {
            var folders = new JobFolders(folder.Root, settings.Archive, settings.Filtered);
            await using JobNode node = plan.OpenNode is { } open ? await open(folders) : new(folders, plan.Limits, TaskRunner.Run, plan.Announce);
            if (!folder.Has(FramesCsv.FileName))
            {
                // There will be work, so the actors may as well start while the archive is scanned.
                _ = node.Actors;
            }

            using var flow = new JobFlow(folder, settings, plan.Announce, Report.Write);
            using var bulletin = new StatusBulletin(folder.Root, flow, node.Workers);
            return await follow(new(folder.Root, flow, node.Workers, () => flow.RunAsync(node.Pool, cancellation)));
        }
        catch (Exception failure) when (failure is InputException or SourceException)
        {
            folder.Abandon();
            throw;
        }
    }
}
