using System.Collections.Concurrent;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>A worker's mounts, as each job finds them. For any number of threads.</summary>
/// <param name="output">For a fleet, the folder that holds those of its cameras.</param>
internal sealed class Mounts(string? archive, string? output, Action<string> warn) : IDisposable
{
    private readonly ConcurrentDictionary<string, SharedArchive> archives = [];
    private readonly ConcurrentDictionary<string, bool> warnings = [];

    /// <summary>By camera: that of its latest run.</summary>
    private readonly Dictionary<string, (Guid Run, SharedArchive? Archive, SharedOutput? Output)> jobs = [];

    public bool HasArchive => archive is not null;

    public (SharedArchive? Archive, SharedOutput? Output) Of(JobTag job)
    {
        lock (jobs)
        {
            if (!jobs.TryGetValue(job.Camera ?? "", out var known) || known.Run != job.Id)
            {
                jobs[job.Camera ?? ""] = known = (
                    job.Id,
                    archive is null ? null : archives.GetOrAdd(SharedArchive.RootOf(archive, job), root => new(root, warn)),
                    output is null ? null : new(Path.Join(output, Path.GetFileName(job.Camera)), job.Id, WarnOnce));
            }

            return (known.Archive, known.Output);
        }
    }

    public void Dispose() => archives.Values.ToList().ForEach(mount => mount.Dispose());

    private void WarnOnce(string sentence)
    {
        if (warnings.TryAdd(sentence, true))
        {
            warn(sentence);
        }
    }
}
