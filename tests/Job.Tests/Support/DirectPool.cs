using System.Collections.Concurrent;
using Evenlight.Algorithms;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Job.Tests;

/// <summary>Runs each task at once on the calling thread, with frames and outputs in memory.</summary>
internal sealed class DirectPool(Func<FrameRef, ReadOnlyMemory<byte>> readFrame) : ITaskPool, ITaskContext
{
    private readonly ConcurrentDictionary<string, object> cache = [];

    /// <summary>The output folder, by path.</summary>
    public ConcurrentDictionary<string, byte[]> Files { get; } = [];

    public int Slots => 1;

    public Cores Cores { get; init; } = Cores.One;

    public long MemoryBudget => 256 << 20;

    public string ScratchFolder => Path.GetTempPath();

    public CancellationToken Cancellation => CancellationToken.None;

    public Task<TaskOutcome> RunAsync(Work work, CancellationToken cancellation) => Task.FromResult(Run(work));

    public ReadOnlyMemory<byte> Read(FrameRef frame) => readFrame(frame);

    public ReadOnlyMemory<byte> Read(FileRef file) => Files[file.Path];

    public void Write(string path, ReadOnlySpan<byte> bytes) => Files[path] = bytes.ToArray();

    public T Cached<T>(string key, Func<T> make, Func<T, long> bytesOf)
        where T : class => (T)cache.GetOrAdd(key, _ => make());

    public void ForgetCache() => cache.Clear();

    /// <summary>Narrows a task that cannot read a frame, as the scheduler does. Any other exception fails the test.</summary>
    private TaskOutcome Run(Work work)
    {
        try
        {
            return new TaskOutcome([TaskRunner.Run(work, this)], [], null);
        }
        catch (IOException failure) when (work.PerFrame().Length > 1)
        {
            TaskOutcome[] parts = [.. work.PerFrame().Select(Run)];
            return new TaskOutcome([.. parts.SelectMany(part => part.Results)], [.. parts.SelectMany(part => part.Failures)], failure.Message);
        }
        catch (IOException failure)
        {
            return new TaskOutcome([], [.. work.Subjects().Select(frame => new FrameFailure(frame.Id, failure.Message))], failure.Message);
        }
    }
}
