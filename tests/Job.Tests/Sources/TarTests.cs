using System.Formats.Tar;
using System.IO.Compression;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public sealed class TarTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("a.tar")]
    [InlineData("a.TGZ")]
    public void Only_ordinary_files_within_it_are_members_and_nothing_reaches_the_disk(string name)
    {
        Write(name, Entry("./day/1.jpg", 1), Entry("../out.jpg", 2), Entry("/day/1.jpg", 3), new PaxTarEntry(TarEntryType.SymbolicLink, "link.jpg") { LinkName = "day/1.jpg" },
            new PaxTarEntry(TarEntryType.CharacterDevice, "device.jpg"), Entry($"{new string('é', 120)}.jpg", 4));
        ScannedArchive scanned = ArchiveScanner.Scan(folder.Root, new(), default);
        using var reader = new ArchiveReader(folder.Root);

        Assert.Equal([1, 3, 4], scanned.Select(file => (int)reader.Read(file.Source).Memory.Span[0]).Order());
        Assert.Equal([$"{name} has entries whose names lead outside it; they are left out (1).", $"{name} has links or devices; they are left out (2)."], scanned.Warnings);
        Assert.Equal([folder[name]], Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData("a.tar")]
    [InlineData("a.tar.gz")]
    public void One_that_is_cut_short_gives_what_it_has_and_the_rest_is_unknown(string name)
    {
        Write(name, [.. Enumerable.Range(1, 4).Select(i => Entry($"{i}.jpg", i))]);
        File.WriteAllBytes(folder[name], File.ReadAllBytes(folder[name])[..(int)(0.6 * new FileInfo(folder[name]).Length)]);
        ScannedArchive scanned = ArchiveScanner.Scan(folder.Root, new(), default);

        Assert.Equal([$"{name}/1.jpg", $"{name}/2.jpg"], scanned.Select(file => file.Source));
        Assert.Contains("cut short", Assert.Single(scanned.Warnings));
        Assert.Equal([name], scanned.Unreadable);
    }

    [Fact]
    public void A_member_past_the_limit_is_refused_by_its_header()
    {
        using (var zeros = new FileStream(folder["zeros"], FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose))
        {
            zeros.SetLength(Pack.MostMemberBytes + 1);
            Write("a.tgz", new PaxTarEntry(TarEntryType.RegularFile, "huge.jpg") { DataStream = zeros }, Entry("next.jpg", 7));
        }

        using var reader = new ArchiveReader(folder["a.tgz"]);
        Assert.Equal(Unreadable.TooLarge, Assert.Throws<UnreadableImageException>(() => reader.Read("huge.jpg")).Reason);
        Assert.Equal(7, reader.Read("next.jpg").Memory.Span[0]);
    }

    [Fact]
    public void A_sweep_goes_through_its_pack_once_for_a_reader_that_comes_back_to_earlier_members()
    {
        int passes = 0;
        using var sweep = new Sweep(new("a", folder["a"], 1, default), _ =>
        {
            passes++;
            return Enumerable.Range(0, 20).Select(i => new Passing(i, $"{i}", () => [(byte)i]));
        });

        Assert.All([3, 1, 12, 0, 19, 7], position => Assert.Equal(position, sweep.Read($"{position}", position, last: 19, _ => true)[0]));
        Assert.Equal(1, passes);
    }

    public void Dispose() => folder.Dispose();

    private static PaxTarEntry Entry(string name, int mark)
    {
        byte[] bytes = new byte[100_000];
        new Random(mark).NextBytes(bytes);
        bytes[0] = (byte)mark;
        return new(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(bytes) };
    }

    private void Write(string name, params TarEntry[] entries)
    {
        using var tar = new TarWriter(name.EndsWith(".tar", StringComparison.Ordinal) ? File.Create(folder[name]) : new GZipStream(File.Create(folder[name]), CompressionLevel.Fastest));
        Array.ForEach(entries, tar.WriteEntry);
    }
}
