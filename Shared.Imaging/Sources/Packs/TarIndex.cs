using System.Formats.Tar;
using System.IO.Compression;
using System.IO.Hashing;

namespace Evenlight.Imaging;

/// <param name="Position">Among all entries.</param>
/// <param name="Offset">Of its content, in a file that is not compressed.</param>
/// <param name="Capture">In a compressed file only, where it would be slow to find later. Null there for what is no image.</param>
internal sealed record TarMember(string Name, long Bytes, long ModifiedTicks, int Position, long Offset, Capture? Capture);

/// <summary>What one reading of a tar file found. Only ordinary files are members: links and devices are not.</summary>
internal sealed record TarIndex(bool IsCompressed, List<TarMember> Members, List<string> Warnings, bool IsWhole)
{
    /// <summary>A frame a minute for two years; the index of that many takes about 300 MB.</summary>
    private const int MostEntries = 1_000_000;

    /// <summary>In a compressed file, an entry is unpacked even to be passed over. This much takes a few seconds.</summary>
    private const long MostPassedBytes = 2L << 30;

    public static TarIndex Of(PackFile file, CancellationToken cancellation)
    {
        using Stream stream = Open(file);
        using var reader = new TarReader(stream);
        (var index, var names, int special) = (new TarIndex(!stream.CanSeek, [], [], IsWhole: true), new MemberNames(), 0);
        string? end = null;
        try
        {
            for (int position = 0; end is null && reader.GetNextEntry() is { } entry; position++)
            {
                cancellation.ThrowIfCancellationRequested();
                bool isFile = entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile;
                special += isFile || entry.EntryType is TarEntryType.Directory or TarEntryType.GlobalExtendedAttributes ? 0 : 1;
                end = position >= MostEntries ? $"has more than {MostEntries} entries"
                    : index.IsCompressed && entry.Length > MostPassedBytes ? $"has an entry that is too large to pass over (the limit is {MostPassedBytes >> 20} MiB)"
                    : !index.IsCompressed && entry.DataOffset + entry.Length > stream.Length ? throw new EndOfStreamException()
                    : null;
                if (end is null && isFile && names.Add(entry.Name) is { } name)
                {
                    index.Members.Add(Describe(entry, name, position, index.IsCompressed));
                }
            }

            // The checksum of a compressed file follows the padding at its end.
            _ = end is null && index.IsCompressed ? stream.ReadAtLeast(new byte[1 << 20], 1 << 20, throwOnEndOfStream: false) : 0;
        }
        catch (Exception failure) when (IsDamage(failure))
        {
            end = failure is NotSupportedException ? "has a kind of entry that is not read, such as a sparse file" : "is damaged or cut short";
        }

        if (end is not null && index.Members.Count == 0)
        {
            throw new UnreadableImageException(Unreadable.Corrupt, $"the tar file {end}");
        }

        index.Warnings.AddRange(names.Warnings);
        index.Warnings.AddRange(special > 0 ? [$"has links or devices; they are left out ({special})"] : []);
        index.Warnings.AddRange(end is null ? [] : [$"{end}; the first {index.Members.Count} of its files are read"]);
        return index with { IsWhole = end is null };
    }

    /// <summary>Unpacked if it begins as gzip does, whatever its name.</summary>
    public static Stream Open(PackFile file)
    {
        FileStream stream = file.Open();
        bool isCompressed = (stream.ReadByte(), stream.ReadByte()) is (0x1F, 0x8B);
        stream.Position = 0;
        return isCompressed ? new GZipStream(new BufferedStream(stream, 1 << 18), CompressionMode.Decompress) : stream;
    }

    public static byte[] ContentOf(TarEntry entry) => WholeFile.Read(entry.DataStream ?? Stream.Null, entry.Length) is var bytes && bytes.Length == entry.Length
        ? bytes
        : throw new EndOfStreamException();

    /// <summary>What the library throws for bytes that are no tar file.</summary>
    public static bool IsDamage(Exception failure) =>
        failure is InvalidDataException or EndOfStreamException or NotSupportedException or FormatException or OverflowException or ArgumentException or InvalidOperationException;

    private static TarMember Describe(TarEntry entry, string name, int position, bool isCompressed)
    {
        if (!isCompressed || entry.Length > Pack.MostMemberBytes)
        {
            return new(name, entry.Length, Member.Stamp(entry.ModificationTime.UtcDateTime, 0), position, entry.DataOffset, null);
        }

        byte[] bytes = ContentOf(entry);
        Capture? capture = ImageFormats.Detect(bytes) is null ? null : Capture.Read(most => bytes[..Math.Min(most, bytes.Length)]).Coarse;
        return new(name, entry.Length, Member.Stamp(entry.ModificationTime.UtcDateTime, XxHash3.HashToUInt64(bytes)), position, 0, capture);
    }
}
