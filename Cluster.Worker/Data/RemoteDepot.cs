using System.Collections.Concurrent;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Messages;
using MemoryPack;

namespace Evenlight.Worker;

/// <summary>The seed's files, from another process: fetched while earlier tasks compute, and handed back while this one does.</summary>
internal sealed class RemoteDepot(SeedClient seed, DiskCache cache, SharedArchive? mount)
{
    /// <summary>One task fetches ahead no more than this part of the cache, so that it does not push out what it or another needs.</summary>
    private const int PrefetchShares = 4;

    /// <summary>Tasks that need the same file at once take turns, so that it travels once.</summary>
    private readonly SemaphoreSlim[] turns = [.. Enumerable.Range(0, 256).Select(_ => new SemaphoreSlim(1))];

    /// <summary>The <see cref="OpenTicket"/> of a remote worker.</summary>
    public async Task<ITaskData> OpenAsync(Guid ticket, CancellationToken cancellation)
    {
        Work work = MemoryPackSerializer.Deserialize<Work>(await seed.GetAsync(DataRoutes.Work(ticket), cancellation))!;
        var data = new TaskData(this, ticket, work, cancellation);
        foreach (FileRef file in work.Inputs())
        {
            await PrefetchAsync(data.Locate(file), cancellation);
        }

        long ahead = 0;
        foreach (FrameRef frame in work.FramesRead().Where(frame => mount?.Serves(frame) != true))
        {
            if ((ahead += frame.Bytes) <= cache.Capacity / PrefetchShares)
            {
                await PrefetchAsync(data.Locate(frame), cancellation);
            }
        }

        return data;
    }

    private async Task PrefetchAsync(Download file, CancellationToken cancellation)
    {
        SemaphoreSlim turn = turns[(uint)file.Key.GetHashCode() % turns.Length];
        await turn.WaitAsync(cancellation);
        try
        {
            if (!cache.Holds(file.Key))
            {
                await FetchAsync(file, cancellation);
            }
        }
        catch (InputException)
        {
            // The task meets this again when it reads the file, and knows best what to make of it.
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task<byte[]> FetchAsync(Download file, CancellationToken cancellation)
    {
        byte[] bytes = await seed.GetAsync(file.Route, cancellation);
        cache.Add(file.Key, bytes);
        if (file.Frame is not null)
        {
            mount?.Check(file.Frame, bytes);
        }

        return bytes;
    }

    /// <summary>Blocks, which a compute thread may.</summary>
    private byte[] Read(Download file, CancellationToken cancellation) =>
        cache.Read(file.Key) ?? (file.Frame is null ? null : mount?.Read(file.Frame)) ?? FetchAsync(file, cancellation).GetAwaiter().GetResult();

    private Task UploadAsync(string route, byte[] bytes, CancellationToken cancellation) =>
        Task.Run(() => seed.PutAsync(route, bytes, cancellation), cancellation);

    private sealed record Download(string Key, string Route, FrameRef? Frame);

    private sealed class TaskData(RemoteDepot depot, Guid ticket, Work work, CancellationToken cancellation) : ITaskData
    {
        private readonly ConcurrentQueue<Task> uploads = [];

        public Work Work => work;

        public Download Locate(FrameRef frame) => new(frame.ToString(), DataRoutes.Frame(ticket, TaskFiles.IndexOf(work, frame)), frame);

        public Download Locate(FileRef file) => new(file.ToString(), DataRoutes.Input(ticket, TaskFiles.IndexOf(work, file)), null);

        public byte[] Read(FrameRef frame) => depot.Read(Locate(frame), cancellation);

        public byte[] Read(FileRef file) => depot.Read(Locate(file), cancellation);

        public void Write(string path, ReadOnlySpan<byte> bytes) =>
            uploads.Enqueue(depot.UploadAsync(DataRoutes.Output(ticket, TaskFiles.IndexOfOutput(work, path)), bytes.ToArray(), cancellation));

        public async Task DeliverAsync(WorkResult result)
        {
            await Task.WhenAll(uploads);
            await depot.UploadAsync(DataRoutes.Result(ticket), MemoryPackSerializer.Serialize(result), cancellation);
        }
    }
}
