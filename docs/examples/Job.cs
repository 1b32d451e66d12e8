// Usage: Job ARCHIVE OUT. Runs the main job, for an hour at most.
using Evenlight.Jobs;

using var stop = new CancellationTokenSource(TimeSpan.FromHours(1));
var progress = new Progress<JobState>(state => Console.WriteLine($"{state.Fraction:P0} done"));
JobState end = await ArchiveJob.RunAsync(args[0], args[1], new JobOptions { Threads = 2 }, progress, stop.Token);
Console.WriteLine($"{end.Ok} frames are clean, {end.Skipped} were skipped and {end.Failed} failed.");
