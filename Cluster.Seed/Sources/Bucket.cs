using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;
using Amazon.S3.Model;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>The objects under a prefix of an S3 bucket. Many are fetched at once, so that the way to the store costs little time.</summary>
internal sealed class Bucket(BucketAddress address, Catalogue catalogue) : ISource
{
    /// <summary>Enough to hide a tenth of a second for each, at over a hundred frames a second.</summary>
    private const int AtOnce = 16;

    /// <summary>Holds the metadata of nearly every file.</summary>
    private const int HeadBytes = 128 << 10;

    /// <summary>Captures that are fetched before the catalogue is written, so that an interrupted scan loses little.</summary>
    private const int CapturesPerSaving = 20_000;

    private readonly StoreClient store = new(address);
    private readonly SemaphoreSlim turns = new(AtOnce);
    private readonly ConcurrentDictionary<string, Lazy<Task>> fetching = [];
    private Dictionary<long, Capture>? captures;
    private volatile SourceException? outage;

    public string Location => $"{address}";

    /// <summary>A page at a time. The names are without the prefix.</summary>
    public IEnumerable<Member> List(CancellationToken cancellation)
    {
        var request = new ListObjectsV2Request { BucketName = address.Bucket, Prefix = address.Prefix };
        do
        {
            ListObjectsV2Response page = store.SendAsync((client, silence) => client.ListObjectsV2Async(request, silence.Token), cancellation).GetAwaiter().GetResult();
            foreach (S3Object each in (page.S3Objects ?? []).Where(each => !each.Key.EndsWith('/')))
            {
                yield return new(each.Key[address.Prefix.Length..], each.Size ?? 0, Member.Stamp(each.LastModified?.ToUniversalTime() ?? DateTime.UnixEpoch, Hash(each.ETag ?? "")));
            }

            request.ContinuationToken = page.IsTruncated == true
                ? page.NextContinuationToken ?? throw new SourceException($"Cannot read {address}: the store does not say where its listing goes on.")
                : null;
        }
        while (request.ContinuationToken is not null);
    }

    public FileBytes Read(string source, string? version = null) =>
        new((version is null ? null : Spool.Shared.Find(KeyOf(source, version))) ?? GetAsync(source, version, most: null, default).GetAwaiter().GetResult());

    public async Task FetchAsync(string source, string version, CancellationToken cancellation)
    {
        string key = KeyOf(source, version);
        try
        {
            await fetching.GetOrAdd(key, _ => new(() => Spool.Shared.Has(key) ? Task.CompletedTask : GetAsync(source, version, most: null, cancellation))).Value.ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is UnreadableImageException || (failure is OperationCanceledException && !cancellation.IsCancellationRequested))
        {
            // Whoever reads it is told, or fetches it after all if the task that asked first was withdrawn.
        }
        finally
        {
            fetching.TryRemove(key, out _);
        }
    }

    /// <summary>They are remembered, so that a later scan fetches only those of new or changed objects.</summary>
    public IEnumerable<Capture> Captures(IEnumerable<Member> files, CancellationToken cancellation)
    {
        static long IdOf(Member file) => (long)Hash($"{file}");

        Dictionary<long, Capture> known = captures ??= catalogue.Find<Dictionary<long, Capture>>(Location, version: "") ?? [];
        foreach (Member[] some in files.Where(file => !known.ContainsKey(IdOf(file))).Chunk(CapturesPerSaving))
        {
            var found = new Capture?[some.Length];
            var options = new ParallelOptions { MaxDegreeOfParallelism = AtOnce, TaskScheduler = TaskScheduler.Default, CancellationToken = cancellation };
            Parallel.ForAsync(0, some.Length, options, async (i, stop) => found[i] = await CaptureAsync(some[i], stop).ConfigureAwait(false)).GetAwaiter().GetResult();
            some.Zip(found).Where(each => each.Second is not null).ToList().ForEach(each => known[IdOf(each.First)] = each.Second!.Value);
            catalogue.Keep(Location, version: "", known);
        }

        return files.Select(file => known.GetValueOrDefault(IdOf(file)));
    }

    public void Dispose()
    {
    }

    private static ulong Hash(string text) => XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text));

    private string KeyOf(string source, string version) => $"{Location}\0{source}\0{version}";

    /// <summary>Null if the object cannot be read.</summary>
    private async Task<Capture?> CaptureAsync(Member file, CancellationToken cancellation)
    {
        try
        {
            // A small object is fetched whole, and is then at hand for the job.
            string version = Row.VersionOf(file.Bytes, file.ModifiedTicks);
            (byte[] start, bool wantsMore) = (await GetAsync(file.Name, version, file.Bytes <= 2 * HeadBytes ? null : HeadBytes, cancellation).ConfigureAwait(false), false);
            Capture Parse() => Capture.Read(most =>
            {
                wantsMore = most > start.Length && start.Length < file.Bytes;
                return start[..Math.Min(most, start.Length)];
            }).Coarse;

            if (Parse() is var capture && (capture.Time is not null || !wantsMore))
            {
                return capture;
            }

            start = await GetAsync(file.Name, version, most: null, cancellation).ConfigureAwait(false);
            return Parse();
        }
        catch (UnreadableImageException)
        {
            return null;
        }
    }

    /// <summary>A whole object with a version goes into the spool.</summary>
    private async Task<byte[]> GetAsync(string source, string? version, int? most, CancellationToken cancellation)
    {
        SourceException? earlier = outage;
        await turns.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            // Those that waited for their turn during an outage need not each find it out.
            if (outage is { } latest && latest != earlier)
            {
                throw latest;
            }

            byte[] bytes = await store.SendAsync(
                async (client, silence) =>
                {
                    var request = new GetObjectRequest { BucketName = address.Bucket, Key = address.Prefix + source, ByteRange = most is { } count ? new(0, count - 1) : null };
                    using GetObjectResponse response = await client.GetObjectAsync(request, silence.Token).ConfigureAwait(false);
                    return await BodyAsync(response, silence).ConfigureAwait(false);
                },
                cancellation).ConfigureAwait(false);
            if (version is not null && most is null)
            {
                Spool.Shared.Keep(KeyOf(source, version), bytes);
            }

            return bytes;
        }
        catch (SourceException failure)
        {
            outage = failure;
            throw;
        }
        finally
        {
            turns.Release();
        }
    }

    private static async Task<byte[]> BodyAsync(GetObjectResponse response, CancellationTokenSource silence)
    {
        ImageLimits.CheckBytes(response.ContentLength, Pack.MostMemberBytes);
        using var body = new MemoryStream((int)Math.Max(response.ContentLength, 0));
        byte[] piece = System.Buffers.ArrayPool<byte>.Shared.Rent(1 << 16);
        while (await response.ResponseStream.ReadAsync(piece, silence.Token).ConfigureAwait(false) is > 0 and int count)
        {
            ImageLimits.CheckBytes(body.Length + count, Pack.MostMemberBytes);
            body.Write(piece, 0, count);
            silence.CancelAfter(StoreClient.LongestSilence);
        }

        System.Buffers.ArrayPool<byte>.Shared.Return(piece);
        return body.Length < response.ContentLength ? throw new EndOfStreamException() : body.Length == body.Capacity ? body.GetBuffer() : body.ToArray();
    }
}
