using System.Buffers;
using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>The context of one attempt. Every loop step, read and write is a point at which a recalled task stops.</summary>
/// <param name="mostThreads">That may share one of its loops.</param>
internal sealed class TaskContext(
    ITaskData data, ComputeThreads threads, ValueCache cache, long memoryBudget, int mostThreads, string scratchRoot, CancellationToken cancellation)
    : Cores, ITaskContext, IDisposable
{
    private readonly Lazy<string> scratch = new(() => Directory.CreateDirectory(Path.Combine(scratchRoot, Path.GetRandomFileName())).FullName);

    public Cores Cores => this;

    public long MemoryBudget => memoryBudget;

    public string ScratchFolder => scratch.Value;

    public CancellationToken Cancellation => cancellation;

    private ITaskData Data
    {
        get
        {
            cancellation.ThrowIfCancellationRequested();
            return data;
        }
    }

    public override void For(int count, Action<int> body) => threads.For(count, mostThreads, step =>
    {
        cancellation.ThrowIfCancellationRequested();
        body(step);
    });

    public ReadOnlyMemory<byte> Read(FrameRef frame) => Data.Read(frame).Memory;

    public T Read<T>(FrameRef frame, Func<ReadOnlyMemory<byte>, T> use)
    {
        using IMemoryOwner<byte> file = Data.Read(frame);
        return use(file.Memory);
    }

    public ReadOnlyMemory<byte> Read(FileRef file) => Data.Read(file);

    public void Write(string path, ReadOnlySpan<byte> bytes) => Data.Write(path, bytes);

    public T Cached<T>(string key, Func<T> make, Func<T, long> bytesOf)
        where T : class => cache.Get(ValueCache.KeyOf(data.Job.Number, key), make, bytesOf);

    public T? Uncache<T>(string key)
        where T : class => (T?)cache.Take(ValueCache.KeyOf(data.Job.Number, key));

    public void Dispose()
    {
        if (scratch.IsValueCreated && Directory.Exists(scratch.Value))
        {
            Directory.Delete(scratch.Value, recursive: true);
        }
    }
}
