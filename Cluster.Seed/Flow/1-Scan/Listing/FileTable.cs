using System.IO.Hashing;
using System.Runtime.InteropServices;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>What a file's time of change means.</summary>
internal enum FileClock : byte
{
    Exact,

    /// <summary>In UTC, as tar files and buckets have it.</summary>
    WholeSeconds,

    /// <summary>Whole seconds on some local clock.</summary>
    Zip,

    /// <summary>That of the video whose frame this is.</summary>
    Video,
}

/// <summary>What the scan knows of one file.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct FileRow
{
    public long Bytes;
    public long ModifiedTicks;
    public int Folder;
    public int NameStart;
    public ushort NameLength;
    public FileClock Clock;

    /// <summary>0 for no time.</summary>
    private long ticks;
    private short? offsetMinutes;

    public readonly DateTime? Time => ticks == 0 ? null : new DateTime(ticks);

    public readonly TimeSpan? Offset => offsetMinutes is { } minutes ? TimeSpan.FromMinutes(minutes) : null;

    /// <summary>Orders moments across a change of offset, and puts files without a time last.</summary>
    public readonly long SortKey => ticks == 0 ? long.MaxValue : ticks - ((offsetMinutes ?? 0) * TimeSpan.TicksPerMinute);

    public void SetTime(ClockReading? reading) => (ticks, offsetMinutes) = (reading?.Time.Ticks ?? 0, (short?)reading?.Offset?.TotalMinutes);
}

/// <summary>
/// The files of an archive, in 40 bytes each plus the name without its folder. Rows and names lie in pages, so that
/// a million files are a few hundred objects to the garbage collector, and growing copies nothing. For one thread at a time.
/// </summary>
internal sealed class FileTable
{
    private const int RowsPerPage = 1 << 12, LettersPerPage = 1 << 16;

    private readonly List<FileRow[]> rows = [];
    private readonly List<char[]> names = [];

    /// <summary>Each with a closing slash, but for the root, which is empty.</summary>
    private readonly List<string> folders = [];
    private int nameEnd;
    private char[] scratch = [];

    public int Count { get; private set; }

    public ref FileRow this[int file] => ref rows[file / RowsPerPage][file % RowsPerPage];

    public static long Hash(ReadOnlySpan<char> text) => (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text));

    public void Add(ReadOnlySpan<char> folder, ReadOnlySpan<char> name, long bytes, long modifiedTicks, FileClock clock = FileClock.Exact)
    {
        if (folders.Count == 0 || !folder.SequenceEqual(folders[^1]))
        {
            folders.Add(folder.ToString());
        }

        if (nameEnd + name.Length > names.Count * LettersPerPage)
        {
            nameEnd = names.Count * LettersPerPage;
            names.Add(new char[LettersPerPage]);
        }

        if (Count == rows.Count * RowsPerPage)
        {
            rows.Add(new FileRow[RowsPerPage]);
        }

        name.CopyTo(names[^1].AsSpan(nameEnd % LettersPerPage));
        this[Count++] = new()
        {
            Bytes = bytes,
            ModifiedTicks = modifiedTicks,
            Clock = clock,
            Folder = folders.Count - 1,
            NameStart = nameEnd,
            NameLength = (ushort)name.Length,
        };
        nameEnd += name.Length;
    }

    public string Folder(int file) => folders[this[file].Folder];

    public ReadOnlySpan<char> Name(int file)
    {
        ref FileRow row = ref this[file];
        return names[row.NameStart / LettersPerPage].AsSpan(row.NameStart % LettersPerPage, row.NameLength);
    }

    public string Source(int file) => string.Concat(Folder(file), Name(file));

    /// <summary>The file's source after <paramref name="prefix"/>, without an allocation. Valid until the next call.</summary>
    public ReadOnlySpan<char> BorrowSource(int file, string prefix = "")
    {
        string folder = Folder(file);
        ReadOnlySpan<char> name = Name(file);
        int length = prefix.Length + folder.Length + name.Length;
        if (scratch.Length < length)
        {
            scratch = new char[2 * length];
        }

        prefix.CopyTo(scratch);
        folder.CopyTo(scratch.AsSpan(prefix.Length));
        name.CopyTo(scratch.AsSpan(prefix.Length + folder.Length));
        return scratch.AsSpan(0, length);
    }

    public Member Member(int file) => new(Source(file), this[file].Bytes, this[file].ModifiedTicks);

    public ScannedFile Describe(int file)
    {
        ref FileRow row = ref this[file];
        return new(Source(file), row.Bytes, row.ModifiedTicks, row.Time, row.Offset);
    }

    /// <summary>At most <paramref name="size"/> files, chosen by their names alone: file systems list in orders of their own.</summary>
    public List<int> Sample(IReadOnlyList<int> all, int size)
    {
        var lowest = new PriorityQueue<int, long>();
        foreach (int file in all)
        {
            long hash = Hash(BorrowSource(file));
            if (lowest.Count < size)
            {
                lowest.Enqueue(file, hash);
            }
            else
            {
                lowest.EnqueueDequeue(file, hash);
            }
        }

        return [.. lowest.UnorderedItems.OrderBy(item => item.Priority).Select(item => item.Element)];
    }

    /// <summary>Sorts by time, and files of one time in natural order of folder and name.</summary>
    public void Sort(int[] files)
    {
        long[] keys = Array.ConvertAll(files, file => this[file].SortKey);
        Array.Sort(keys, files);
        for (int start = 0, end = 1; start < files.Length; start = end++)
        {
            while (end < files.Length && keys[end] == keys[start])
            {
                end++;
            }

            if (end - start > 1)
            {
                files.AsSpan(start..end).Sort(CompareSources);
            }
        }
    }

    private int CompareSources(int a, int b) =>
        this[a].Folder != this[b].Folder && NaturalOrder.Compare(Folder(a), Folder(b)) is not 0 and int byFolder
            ? byFolder
            : NaturalOrder.Compare(Name(a), Name(b));
}
