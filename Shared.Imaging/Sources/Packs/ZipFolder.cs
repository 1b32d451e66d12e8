using System.IO.Compression;
using System.IO.Hashing;

namespace Evenlight.Imaging;

/// <summary>A ZIP file read in place as a folder.</summary>
internal sealed class ZipFolder : Pack
{
    /// <summary>A frame a minute for four months; the directory of that many takes about 100 MB.</summary>
    public const int MostEntries = 200_000;

    private readonly Lock gate = new();
    private readonly MemberNames names = new();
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
                if (names.Add(entry.FullName) is { } name)
                {
                    entries[name] = entry;
                }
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

    public override Contents List(CancellationToken cancellation) =>
        new(entries.Select(each => new Member(each.Key, each.Value.Length, Member.Stamp(each.Value.LastWriteTime.DateTime, each.Value.Crc32))), names.Warnings);

    public override byte[] Read(string name, int most = int.MaxValue)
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
        ImageLimits.CheckBytes(most == int.MaxValue ? entry.Length : length, MostMemberBytes);
        try
        {
            byte[] bytes;
            lock (gate)
            {
                using Stream stream = entry.Open();
                bytes = WholeFile.Read(stream, length);
            }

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

    public override void Dispose() => zip.Dispose();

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
}
