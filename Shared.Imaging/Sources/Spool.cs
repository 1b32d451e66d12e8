using System.IO.Hashing;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Evenlight.Imaging;

/// <summary>
/// The files that were last taken from slow sources. They lie in one temporary file, which is written round and round, so it never
/// outgrows its capacity. The file has no name, so nothing is left of it after a crash. For any number of threads.
/// </summary>
internal sealed class Spool(long wantedCapacity) : IDisposable
{
    public const long DefaultCapacity = 4L << 30;

    private readonly Lock gate = new();
    private readonly Dictionary<UInt128, (long Start, int Length)> places = [];
    private readonly Queue<UInt128> oldestFirst = [];
    private SafeFileHandle? file;
    private long capacity = wantedCapacity;

    /// <summary>Counts every byte that was ever written or passed over, so it only grows.</summary>
    private long end;

    /// <summary>The one that all jobs of a process share. It is replaced only before the first is started.</summary>
    public static Spool Shared { get; set; } = new(DefaultCapacity);

    /// <summary>In bytes. It is at most half of the free disk.</summary>
    public long Capacity
    {
        get
        {
            lock (gate)
            {
                file ??= Open();
                return capacity;
            }
        }
    }

    /// <summary>Whether anything has had to make room.</summary>
    public bool HasOverflowed => Volatile.Read(ref end) > capacity;

    public bool Has(string key)
    {
        lock (gate)
        {
            return places.ContainsKey(Hash(key));
        }
    }

    public byte[]? Find(string key)
    {
        (long Start, int Length) place;
        lock (gate)
        {
            if (!places.TryGetValue(Hash(key), out place))
            {
                return null;
            }
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>(place.Length);
        bool isWhole = RandomAccess.Read(file!, bytes, place.Start % capacity) == bytes.Length;
        lock (gate)
        {
            // It may have been written over meanwhile.
            return isWhole && end <= place.Start + capacity ? bytes : null;
        }
    }

    /// <exception cref="SourceException">The temporary folder cannot be written.</exception>
    public void Keep(string key, ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            UInt128 hash = Hash(key);
            if (bytes.Length > Capacity || places.ContainsKey(hash))
            {
                return;
            }

            long start = (end % capacity) + bytes.Length <= capacity ? end : end + capacity - (end % capacity);
            end = start + bytes.Length;
            while (oldestFirst.TryPeek(out UInt128 oldest) && places[oldest].Start + capacity < end)
            {
                places.Remove(oldestFirst.Dequeue());
            }

            try
            {
                RandomAccess.Write(file!, bytes, start % capacity);
            }
            catch (IOException failure)
            {
                throw Unwritable(failure);
            }

            places[hash] = (start, bytes.Length);
            oldestFirst.Enqueue(hash);
        }
    }

    public void Dispose() => file?.Dispose();

    private static UInt128 Hash(string key) => XxHash128.HashToUInt128(MemoryMarshal.AsBytes(key.AsSpan()));

    private static SourceException Unwritable(Exception failure) =>
        new($"Cannot keep frames in the temporary folder ({failure.Message.TrimEnd('.')}); name another with TMPDIR, or lower --spool.");

    private SafeFileHandle Open()
    {
        // Many systems keep /tmp in memory.
        string[] folders = OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("TMPDIR") is null ? ["/var/tmp", Path.GetTempPath()] : [Path.GetTempPath()];
        Exception? refusal = null;
        foreach (string folder in folders)
        {
            try
            {
                capacity = Math.Clamp(new DriveInfo(folder).AvailableFreeSpace / 2, 1, capacity);
                string path = Path.Join(folder, $"evenlight-{Guid.NewGuid():N}");
                SafeFileHandle opened = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
                File.Delete(path);
                return opened;
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
            {
                refusal = failure;
            }
        }

        throw Unwritable(refusal!);
    }
}
