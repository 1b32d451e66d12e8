using System.Diagnostics;
using System.IO.Enumeration;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Jobs;

/// <summary>
/// Notices that a camera's archive has changed, with no job open and for little work. Often it glances at the times of the folders, which
/// show files that come or go. Less often it lists every file, which also shows those that grow or are written over.
/// </summary>
/// <param name="fleetFolder">Is not looked into, should it lie within the archive.</param>
/// <param name="cameras">How many share the time that is spent on this.</param>
internal sealed class ArchiveWatch(CameraPlan camera, string fleetFolder, Func<int> cameras)
{
    /// <summary>All cameras together spend on each kind of look a two-hundredth of the time, as far as the limits allow.</summary>
    private const int RestPerWork = 200;

    /// <summary>In seconds. A new frame is to be done within a minute, and stores charge for each listing.</summary>
    private static readonly (double Least, double Most) Glances = (5, 25), Listings = (30, 3600), BucketListings = (20, 600);

    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0 };

    private readonly string[] places = [camera.Archive, .. camera.OtherInputs];
    private List<(string Path, DateTime Modified)> folders = [];
    private (long Digest, long NextListing) known;
    private TimeSpan rest;

    /// <summary>Takes the present state for the known one, and says whether it differs from the last.</summary>
    public bool List(CancellationToken cancellation)
    {
        (long start, long before) = (Stopwatch.GetTimestamp(), known.Digest);
        folders = [];
        long digest = places.Aggregate(0L, (sum, place) => sum + DigestOf(place, cancellation));
        TimeSpan wait = places.Any(BucketAddress.Is) ? Rest(start, BucketListings, perWork: 10) : Rest(start, Listings, RestPerWork * cameras());
        (known, rest) = ((digest, Environment.TickCount64 + (long)wait.TotalMilliseconds), TimeSpan.FromSeconds(Glances.Least));
        return digest != before;
    }

    /// <summary>Returns at a change, or when the time is up.</summary>
    public async Task WaitAsync(TimeSpan? longest, CancellationToken cancellation)
    {
        for (var waited = Stopwatch.StartNew(); !(waited.Elapsed >= longest);)
        {
            // All cameras wake at the same moments, since waking costs more than a glance.
            long beat = (long)(1000 * Glances.Least);
            await Task.Delay(rest - TimeSpan.FromMilliseconds((Environment.TickCount64 + (long)rest.TotalMilliseconds) % beat), cancellation);
            long start = Stopwatch.GetTimestamp();
            bool isStirred = folders.Exists(folder => Directory.GetLastWriteTimeUtc(folder.Path) != folder.Modified);
            rest = Rest(start, Glances, RestPerWork * cameras());
            if ((isStirred || Environment.TickCount64 >= known.NextListing) && await Blocking.RunAsync(() => List(cancellation)))
            {
                return;
            }
        }
    }

    private static TimeSpan Rest(long start, (double Least, double Most) limits, int perWork) =>
        TimeSpan.FromSeconds(Math.Clamp(perWork * Stopwatch.GetElapsedTime(start).TotalSeconds, limits.Least, limits.Most));

    private static long Hash(ReadOnlySpan<char> name, long bytes, long modified) => (FileTable.Hash(name) | 1) * ((31 * bytes) + modified + 1);

    /// <summary>Zero for what cannot be read. The run that follows says why.</summary>
    private long DigestOf(string place, CancellationToken cancellation)
    {
        try
        {
            if (BucketAddress.Parse(place) is { } address)
            {
                using var bucket = new Bucket(address, Catalogue.None);
                return bucket.List(cancellation).Aggregate(0L, (sum, file) => sum + Hash(file.Name, file.Bytes, file.ModifiedTicks));
            }

            folders.Add((place, Directory.GetLastWriteTimeUtc(place)));
            return Directory.Exists(place) ? Walk(RealPath.Of(place), [RealPath.Of(fleetFolder)], cancellation)
                : ArchiveReader.Followed(new(place)) is { Exists: true } file ? Hash(place, file.Length, file.LastWriteTimeUtc.Ticks)
                : 0;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InputException)
        {
            return 0;
        }
    }

    private long Walk(string folder, HashSet<string> visited, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        List<string> inner = [];
        long Visit(ref FileSystemEntry entry)
        {
            if (entry.IsDirectory && !Litter.Is(entry.FileName))
            {
                inner.Add(entry.Attributes.HasFlag(FileAttributes.ReparsePoint) ? RealPath.Of(entry.ToFullPath()) : entry.ToFullPath());
            }

            return entry.IsDirectory || Litter.Is(entry.FileName) ? 0 : Hash(entry.FileName, entry.Length, entry.LastWriteTimeUtc.UtcTicks);
        }

        long sum = (FileTable.Hash(folder) | 1) * new FileSystemEnumerable<long>(folder, Visit, Everything).Aggregate(0L, (all, each) => all + each);
        foreach (string path in inner.Where(path => !RealPath.IsWithin(folder, path) && visited.Add(path)))
        {
            folders.Add((path, Directory.GetLastWriteTimeUtc(path)));
            sum += Walk(path, visited, cancellation);
        }

        return sum;
    }
}
