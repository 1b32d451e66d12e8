using System.Buffers;
using System.Collections.Concurrent;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Imaging;
using Evenlight.Messages;
using MemoryPack;

namespace Evenlight.Worker;

/// <summary>The seed's files, from another process: fetched while earlier tasks compute, and handed back while this one does.</summary>
internal sealed class RemoteDepot(SeedClient seed, DiskCache cache, Mounts mounts)
{
    /// <summary>One task fetches ahead no more than this part of the cache, so that it does not push out what it or another needs.</summary>
    private const int PrefetchShares = 4;

    /// <summary>Tasks that need the same file at once take turns, so that it travels once.</summary>
    private readonly SemaphoreSlim[] turns = [.. Enumerable.Range(0, 256).Select(_ => new SemaphoreSlim(1))];

    /// <summary>The <see cref="OpenTicket"/> of a remote worker.</summary>
    public async Task<ITaskData> OpenAsync(Guid ticket, CancellationToken cancellation)
    {
        string route = mounts.HasArchive ? $"{DataRoutes.Work(ticket)}?{DataRoutes.WithSums}" : DataRoutes.Work(ticket);
        Briefing briefing = MemoryPackSerializer.Deserialize<Briefing>(await seed.GetAsync(route, cancellation))!;
        (SharedArchive? mount, SharedOutput? output) = mounts.Of(briefing.Job);
        var data = new TaskData(this, ticket, briefing, mount, output, cancellation);
        foreach (FileRef file in briefing.Work.Inputs())
        {
            await PrefetchAsync(data.Locate(file), cancellation);
        }

        long ahead = 0;
        foreach (FrameRef frame in briefing.Work.FramesRead().Where(frame => mount?.IsPromising != true || data.SumOf(frame) == 0))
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
        byte[]? mounted = file is { Input: not null, Output.Serves: true }
            ? file.Output.Read(file.Input, await seed.GetAsync(DataRoutes.SumOf(file.Route), cancellation))
            : null;
        byte[] bytes = mounted ?? await seed.GetAsync(file.Route, cancellation);
        cache.Add(file.Key, bytes);
        return bytes;
    }

    /// <summary>Blocks, which a compute thread may.</summary>
    private byte[] Read(Download file, CancellationToken cancellation) => cache.Read(file.Key) ?? FetchAsync(file, cancellation).GetAwaiter().GetResult();

    private FileBytes Borrow(Download file, CancellationToken cancellation) => cache.Borrow(file.Key) ?? new(Read(file, cancellation));

    /// <summary>Returns whether it was staged, and not uploaded.</summary>
    private async Task<bool> HandBackAsync(Guid ticket, SharedOutput? output, int index, byte[] bytes, CancellationToken cancellation)
    {
        if (output?.Serves == true && output.Stage(ticket, index, bytes))
        {
            return true;
        }

        await seed.PutAsync(DataRoutes.Output(ticket, index), bytes, cancellation);
        return false;
    }

    private async Task DeliverAsync(Guid ticket, SharedOutput? output, WorkResult result, (int Index, byte[] Bytes)[] staged, CancellationToken cancellation)
    {
        try
        {
            var delivery = new Delivery(result, [.. staged.Select(file => new StagedOutput(file.Index, file.Bytes.Length))]);
            await seed.PutAsync(DataRoutes.Result(ticket), MemoryPackSerializer.Serialize(delivery), cancellation);
        }
        catch (UnseenOutputsException) when (staged.Length > 0)
        {
            output!.GiveUp("the seed does not see them there");
            await Task.WhenAll(staged.Select(file => HandBackAsync(ticket, output, file.Index, file.Bytes, cancellation)));
            await DeliverAsync(ticket, output, result, [], cancellation);
        }
    }

    private sealed record Download(string Key, string Route, FileRef? Input = null, SharedOutput? Output = null);

    private sealed class TaskData(RemoteDepot depot, Guid ticket, Briefing briefing, SharedArchive? mount, SharedOutput? output, CancellationToken cancellation) : ITaskData
    {
        private readonly ConcurrentQueue<(int Index, byte[] Bytes, Task<bool> IsStaged)> outputs = [];

        public Work Work => briefing.Work;

        public JobTag Job => briefing.Job;

        public Download Locate(FrameRef frame) => new($"{Job.Number} {frame}", DataRoutes.Frame(ticket, TaskFiles.IndexOf(Work, frame)));

        public Download Locate(FileRef file) => new($"{Job.Number} {file}", DataRoutes.Input(ticket, TaskFiles.IndexOf(Work, file)), file, output);

        public UInt128 SumOf(FrameRef frame) => briefing.Sums[TaskFiles.IndexOf(Work, frame)];

        public IMemoryOwner<byte> Read(FrameRef frame) => mount?.Read(frame, SumOf(frame)) ?? depot.Borrow(Locate(frame), cancellation);

        public byte[] Read(FileRef file) => depot.Read(Locate(file), cancellation);

        public void Write(string path, ReadOnlySpan<byte> bytes)
        {
            (int index, byte[] copy) = (TaskFiles.IndexOfOutput(Work, path), bytes.ToArray());
            outputs.Enqueue((index, copy, Task.Run(() => depot.HandBackAsync(ticket, output, index, copy, cancellation), cancellation)));
        }

        public async Task DeliverAsync(WorkResult result)
        {
            bool[] staged = await Task.WhenAll(outputs.Select(file => file.IsStaged));
            await depot.DeliverAsync(ticket, output, result, [.. outputs.Where((_, i) => staged[i]).Select(file => (file.Index, file.Bytes))], cancellation);
        }
    }
}
