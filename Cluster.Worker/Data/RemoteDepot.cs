using System.Collections.Concurrent;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Messages;
using MemoryPack;

namespace Evenlight.Worker;

/// <summary>The seed's files, from another process: fetched while earlier tasks compute, and handed back while this one does.</summary>
internal sealed class RemoteDepot(SeedClient seed, DiskCache cache, SharedArchive? mount, SharedOutput? output)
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

        if (mount is not null && work.FramesRead().FirstOrDefault(frame => mount.MayServe(frame) && frame.Bytes > 0) is { } first && !mount.Serves(first))
        {
            await ProveMountAsync(first, data.Locate(first), cancellation);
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

    private async Task ProveMountAsync(FrameRef frame, Download file, CancellationToken cancellation)
    {
        try
        {
            mount!.Check(frame, await seed.GetAsync(DataRoutes.SumOf(file.Route), cancellation));
        }
        catch (InputException)
        {
            // The seed cannot read this frame; the next task brings another.
        }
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
        byte[]? mounted = file.Input is not null && output?.Serves == true
            ? output.Read(file.Input, await seed.GetAsync(DataRoutes.SumOf(file.Route), cancellation))
            : null;
        byte[] bytes = mounted ?? await seed.GetAsync(file.Route, cancellation);
        cache.Add(file.Key, bytes);
        return bytes;
    }

    /// <summary>Blocks, which a compute thread may.</summary>
    private byte[] Read(Download file, CancellationToken cancellation) =>
        cache.Read(file.Key) ?? (file.Frame is null ? null : mount?.Read(file.Frame)) ?? FetchAsync(file, cancellation).GetAwaiter().GetResult();

    private ArraySegment<byte>? Borrow(string key, FrameRef frame) => cache.Borrow(key) ?? mount?.Borrow(frame);

    /// <summary>Returns whether it was staged, and not uploaded.</summary>
    private async Task<bool> HandBackAsync(Guid ticket, int index, byte[] bytes, CancellationToken cancellation)
    {
        if (output?.Serves == true && output.Stage(ticket, index, bytes))
        {
            return true;
        }

        await seed.PutAsync(DataRoutes.Output(ticket, index), bytes, cancellation);
        return false;
    }

    private async Task DeliverAsync(Guid ticket, WorkResult result, (int Index, byte[] Bytes)[] staged, CancellationToken cancellation)
    {
        try
        {
            var delivery = new Delivery(result, [.. staged.Select(file => new StagedOutput(file.Index, file.Bytes.Length))]);
            await seed.PutAsync(DataRoutes.Result(ticket), MemoryPackSerializer.Serialize(delivery), cancellation);
        }
        catch (UnseenOutputsException) when (staged.Length > 0)
        {
            output!.GiveUp("the seed does not see them there");
            await Task.WhenAll(staged.Select(file => HandBackAsync(ticket, file.Index, file.Bytes, cancellation)));
            await DeliverAsync(ticket, result, [], cancellation);
        }
    }

    private sealed record Download(string Key, string Route, FrameRef? Frame = null, FileRef? Input = null);

    private sealed class TaskData(RemoteDepot depot, Guid ticket, Work work, CancellationToken cancellation) : ITaskData
    {
        private readonly ConcurrentQueue<(int Index, byte[] Bytes, Task<bool> IsStaged)> outputs = [];

        public Work Work => work;

        public Download Locate(FrameRef frame) => new(frame.ToString(), DataRoutes.Frame(ticket, TaskFiles.IndexOf(work, frame)), frame);

        public Download Locate(FileRef file) => new(file.ToString(), DataRoutes.Input(ticket, TaskFiles.IndexOf(work, file)), Input: file);

        public byte[] Read(FrameRef frame) => depot.Read(Locate(frame), cancellation);

        public ArraySegment<byte>? Borrow(FrameRef frame) => depot.Borrow(Locate(frame).Key, frame);

        public byte[] Read(FileRef file) => depot.Read(Locate(file), cancellation);

        public void Write(string path, ReadOnlySpan<byte> bytes)
        {
            (int index, byte[] copy) = (TaskFiles.IndexOfOutput(work, path), bytes.ToArray());
            outputs.Enqueue((index, copy, Task.Run(() => depot.HandBackAsync(ticket, index, copy, cancellation), cancellation)));
        }

        public async Task DeliverAsync(WorkResult result)
        {
            bool[] staged = await Task.WhenAll(outputs.Select(file => file.IsStaged));
            await depot.DeliverAsync(ticket, result, [.. outputs.Where((_, i) => staged[i]).Select(file => (file.Index, file.Bytes))], cancellation);
        }
    }
}
