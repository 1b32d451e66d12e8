using System.IO.Compression;
using System.IO.Hashing;

namespace Evenlight.Imaging;

/// <summary>A ZIP file read in place as a folder. Nothing is ever extracted to disk. Not for two threads at once.</summary>
internal sealed class ZipFolder : IDisposable
{
    /// <summary>A frame a minute for four months; the directory of that many takes about 100 MB.</summary>
    public const int MostEntries = 200_000;

    /// <summary>Bounds what a small crafted entry can make a worker hold.</summary>
    public const long MostEntryBytes = 256L << 20;

    private readonly ZipArchive zip;
    private readonly Dictionary<string, ZipArchiveEntry> entries = new(StringComparer.Ordinal);

    /// <exception cref="UnreadableImageException">The file cannot be read, is damaged, or has too many entries.</exception>
    public ZipFolder(string path)
        : this(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete))
    {
    }

    /// <inheritdoc cref="ZipFolder(string)"/>
    public ZipFolder(string path, Func<Stream> open)
    {
        Stream? file = null;
        try
        {
            file = open();
            if (ClaimedEntries(file) > MostEntries)
            {
                throw new UnreadableImageException(Unreadable.TooLarge, $"the ZIP file has more than {MostEntries} entries");
            }

            zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: false, new ZipNameEncoding());
            foreach (ZipArchiveEntry entry in zip.Entries)
            {
                Add(entry);
            }

            file = null;
        }
        catch (InvalidDataException failure) when (failure.InnerException is null or not IOException or EndOfStreamException)
        {
            throw new UnreadableImageException(Unreadable.Corrupt, "the ZIP file is damaged or incomplete", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new UnreadableImageException(Unreadable.Missing, WholeFile.Cause(failure.GetBaseException(), path), failure);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>The files, by paths with <c>/</c> that stay within the ZIP file.</summary>
    public IReadOnlyDictionary<string, ZipArchiveEntry> Entries => entries;

    /// <summary>How many entries were left out because their names lead outside.</summary>
    public int Escaping { get; private set; }

    public static bool IsZipName(ReadOnlySpan<char> name) => name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>The bytes of an entry, or only its first <paramref name="most"/>.</summary>
    public byte[] Read(string name, int most = int.MaxValue)
    {
        if (!entries.TryGetValue(name, out ZipArchiveEntry? entry))
        {
            throw new UnreadableImageException(Unreadable.Missing, "the ZIP file has no such entry");
        }

        if (entry.IsEncrypted)
        {
            throw new UnreadableImageException(Unreadable.Unsupported, "the ZIP entry is encrypted");
        }

        long length = Math.Clamp(entry.Length, 0, most);
        ImageLimits.CheckBytes(most == int.MaxValue ? entry.Length : length, MostEntryBytes);
        try
        {
            using Stream stream = entry.Open();
            byte[] bytes = WholeFile.Read(stream, length);
            return length < entry.Length || Crc32.HashToUInt32(bytes) == entry.Crc32 ? bytes : throw new InvalidDataException();
        }
        catch (Exception failure) when (failure is UnauthorizedAccessException or (IOException and not EndOfStreamException))
        {
            // The disk or the network has failed, which says nothing about the entry.
            throw new UnreadableImageException(Unreadable.Missing, $"the ZIP file could not be read ({failure.Message.TrimEnd('.')})", failure);
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            throw new UnreadableImageException(Unreadable.Corrupt, "the ZIP entry is damaged, or packed by a method other than Deflate", failure);
        }
    }

    public void Dispose() => zip.Dispose();

    /// <summary>The count in the ZIP64 end record, or 0 without one: a plain end record cannot claim more than 65,535.</summary>
    private static ulong ClaimedEntries(Stream file)
    {
        const int LongestTail = ushort.MaxValue + 128, CountAt = 32;
        file.Position = Math.Max(0, file.Length - LongestTail);
        ReadOnlySpan<byte> tail = WholeFile.Read(file, file.Length - file.Position);
        int record = tail.LastIndexOf("PK\u0006\u0006"u8);
        return record >= 0 && record + CountAt + 8 <= tail.Length && tail[record..].IndexOf("PK\u0006\u0007"u8) > 0
            ? System.Buffers.Binary.BinaryPrimitives.ReadUInt64LittleEndian(tail[(record + CountAt)..])
            : 0;
    }

    private void Add(ZipArchiveEntry entry)
    {
        // Some Windows tools write backslashes, and tar-like ones begin with "./" or "/".
        string[] parts = [.. entry.FullName.Split('/', '\\').Where(part => part is not ("" or "."))];
        if (parts.Length == 0 || entry.FullName[^1] is '/' or '\\')
        {
            return;
        }

        if (parts.Contains("..") || entry.FullName.Contains('\0'))
        {
            Escaping++;
            return;
        }

        // A ZIP file may hold one name twice, as when a clock is put back; neither frame is to be lost.
        string name = string.Join('/', parts), extension = Path.GetExtension(name);
        if (!entries.TryAdd(name, entry))
        {
            entries.TryAdd($"{name[..^extension.Length]}~{entries.Count}{extension}", entry);
        }
    }
}
