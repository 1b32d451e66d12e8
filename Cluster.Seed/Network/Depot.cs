using System.Collections.Concurrent;
using System.IO.Hashing;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>One job's files as workers get at them: only with the ticket of a task that is out.</summary>
/// <param name="endJob">Called when the output folder cannot be written, or a source has failed.</param>
internal sealed class Depot(JobTag job, string output, Archives archives, Action<Exception> endJob) : IDisposable
{
    /// <summary>Checksums of each kind that are remembered. A frame is asked for by each of its stages, and a file by each worker.</summary>
    private const int MostRemembered = 4096;

    private readonly ConcurrentDictionary<FrameRef, UInt128> frameSums = [];
    private readonly ConcurrentDictionary<FileRef, byte[]> sums = [];

    public OutputStore Output { get; } = new(output, job.Number);

    public JobTag Job => job;

    public FileBytes Read(FrameRef frame)
    {
        try
        {
            return archives[frame].Read(frame.Source, frame.Version);
        }
        catch (SourceException outage)
        {
            endJob(outage);
            throw;
        }
    }

    public byte[] Read(FileRef file) => Reading(file, Output.Read);

    public byte[] SumOf(FileRef file) => Remembered(sums, file, _ => Reading(file, Output.Checksum));

    /// <summary>Zero for a frame that no mount is to serve: a filtered twin, one that is read in order, or one that cannot be read.</summary>
    public UInt128 SumOf(FrameRef frame) => frame.Filtered || (archives.Main as ArchiveReader)?.IsInOrder(frame.Source) == true ? 0 : Remembered(frameSums, frame, Hash);

    public StagedFile Stage(string path, ReadOnlySpan<byte> bytes)
    {
        try
        {
            return Output.Stage(path, bytes);
        }
        catch (IOException failure)
        {
            endJob(failure);
            throw;
        }
    }

    public void Dispose() => Output.RemoveTemporaries();

    private static TSum Remembered<TKey, TSum>(ConcurrentDictionary<TKey, TSum> known, TKey key, Func<TKey, TSum> find)
        where TKey : notnull
    {
        if (known.TryGetValue(key, out TSum? sum))
        {
            return sum;
        }

        if (known.Count > MostRemembered)
        {
            known.Clear();
        }

        return known[key] = find(key);
    }

    private UInt128 Hash(FrameRef frame)
    {
        try
        {
            using FileBytes file = Read(frame);
            return XxHash128.HashToUInt128(file.Memory.Span);
        }
        catch (InputException)
        {
            return 0;
        }
    }

    private static byte[] Reading(FileRef file, Func<string, byte[]> read)
    {
        try
        {
            return read(file.Path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {file.Path}: {failure.Message}", failure);
        }
    }
}
