using System.IO.Compression;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public sealed class ArchiveScannerTests : IDisposable
{
    private static readonly byte[] Frame = FrameCodec.EncodeJpeg(TestPictures.Waves());

    private readonly TempFolder folder = new();

    [Fact]
    public void Counters_are_in_natural_order_and_may_restart_in_each_folder()
    {
        string[] names = ["card2/img1.jpg", "card2/img1.png", "card2/IMG2.jpg", "card2/img10.jpg", "card10/img1.jpg", "card10/img007.jpg"];
        foreach ((int index, string name) in names.Index())
        {
            File.SetLastWriteTimeUtc(Put(name), new DateTime(2020, 1, 20 - index));
        }

        Assert.Equal(names, Sources());
        Assert.Equal(TimeRule.NaturalOrder, Scan().Rule);
        Assert.Throws<InputException>(() => Scan(new ScanOptions { Hours = DailyHours.Parse("9-15") }.WithoutTimeLimits()));
    }

    [Fact]
    public void Exif_comes_before_counters_and_before_names_that_give_only_the_day()
    {
        Put("2020-01-02/a1.jpg", TestPictures.WithExif(Frame, time: "2020:01:02 15:00:00", offset: "+01:00"));
        Put("2020-01-02/a2.jpg", TestPictures.WithExif(Frame, time: "2020:01:02 09:00:00"));
        Put("2020-01-02/a0.jpg", []);
        Assert.Equal(["2020-01-02T09:00:00", "2020-01-02T15:00:00+01:00", ""], Scan().Select(file => file.IsoTime));
        Assert.Contains("a0.jpg", Assert.Single(Scan().Warnings));
    }

    [Fact]
    public void File_times_are_the_last_resort()
    {
        string[] names = ["f3a.jpg", "09bc.jpg", "d1e7.jpg"];
        foreach ((int index, string name) in names.Index())
        {
            File.SetLastWriteTimeUtc(Put(name), new DateTime(2020, 1, 1 + index));
        }

        Assert.Equal(names, Sources());
        Assert.Equal("2020-01-01T00:00:00+00:00", Scan()[0].IsoTime);

        // Most of the files now have the time of a copy.
        Array.ForEach(["aa.jpg", "b.jpg", "cc.jpg", "d.jpg", "e.jpg"], name => File.SetLastWriteTimeUtc(Put(name), new DateTime(2020, 1, 3)));
        Assert.Equal(TimeRule.NaturalOrder, Scan().Rule);
    }

    [Fact]
    public void The_date_may_be_in_the_name_of_the_archive_itself()
    {
        Put("2020-02-29/14-05-09.jpg");
        Assert.Equal("2020-02-29T14:05:09", ArchiveScanner.Scan(folder["2020-02-29"], new(), default)[0].IsoTime);
    }

    [Theory]
    [InlineData("x-abc5x9/2020-02-29", null)]
    [InlineData("x-ab9x5c/2020-02-29", null)]
    [InlineData("x-abc9x5/2020-02-29", "ymd")]
    [InlineData("x-abc5x9/2020-02/29", null)]
    [InlineData("x-abc5x9/2020/02/29", null)]
    [InlineData("x-abc5x9/20-02-29", "%y-%m-%d/%H-%M-%S")]
    [InlineData("1999-01-01/2020-02-29", "%Y-%m-%d*%H-%M-%S")]
    public void Digits_further_above_the_archive_than_its_date_are_not_read(string root, string? format)
    {
        Put($"{root}/14-45-09.jpg");
        var options = new ScanOptions { TimeFormat = format is null ? null : TimeFormat.Parse(format) };
        Assert.Equal("2020-02-29T14:45:09", ArchiveScanner.Scan(folder[root], options, default)[0].IsoTime);
    }

    [Fact]
    public void A_repeated_hour_loses_no_frame_and_offsets_put_it_in_order()
    {
        string[] names = ["2021-10-31T0215+0200.jpg", "2021-10-31T0245+0200.jpg", "2021-10-31T0215+0100.jpg", "b/2021-10-31T0215+0100.jpg"];
        Array.ForEach(names, name => Put(name));
        Assert.Equal(names, Sources());
    }

    [Theory]
    [InlineData("9-15", null, null, "a/20200101_0900.jpg b/20200102_1500.png")]
    [InlineData("22:30-9", null, null, "a/20200101_0900.jpg a/x/20200102_2300.jpg")]
    [InlineData("0-24", "*.JPG", "x", "a/20200101_0900.jpg")]
    [InlineData("0-24", "a/**/*02_*", null, "a/x/20200102_2300.jpg")]
    [InlineData("0-24", "./[!a]/", null, "b/20200102_1500.png")]
    public void Filters_choose_by_hour_and_by_name(string hours, string? include, string? exclude, string expected)
    {
        Array.ForEach(["a/20200101_0900.jpg", "b/20200102_1500.png", "a/x/20200102_2300.jpg"], name => Put(name));
        var options = new ScanOptions
        {
            Hours = DailyHours.Parse(hours),
            Include = include is null ? [] : [include],
            Exclude = exclude is null ? [] : [exclude],
        };
        Assert.Equal(expected.Split(' '), Sources(options));
    }

    [Fact]
    public void Litter_thumbnails_and_results_are_left_out_and_unnamed_images_found()
    {
        string[] wanted = ["1.jpg", "2", "3_small.jpg", "4.cgi"];
        Array.ForEach(wanted, name => Put(name));
        Array.ForEach(["._1.jpg", "@eaDir/1.jpg", "5.jpg.part", "1.dng"], name => Put(name));
        Array.ForEach(["out/1.jpg", "old/1.jpg", "old/ledger.sqlite", "old/.evenlight/lock"], name => Put(name));
        Array.ForEach(["thumbs/1.jpg", "1_thumb.jpg", "1_small.jpg", "1-160x90.jpg", "small/1.jpg"], name => Put(name, Frame[..100]));
        Put("notes.txt", "P1 is the gate"u8.ToArray());
        Assert.Equal(wanted, Sources(new() { OutputFolder = folder["out"] }));
    }

    [Fact]
    public void A_camera_named_like_a_thumbnail_keeps_its_frames()
    {
        Array.ForEach(["thumb butte/1.jpg", "other/1.jpg"], name => Put(name));
        Assert.Equal(2, Scan().Count);
    }

    [SkippableFact]
    public void Links_are_followed_once_and_loops_do_no_harm()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making links needs a privilege on Windows.");
        Array.ForEach(["archive/z/1.jpg", "disk2/2.jpg", "archive/.store/3", "neighbour/4.jpg"], name => Put(name));
        foreach ((string link, string target) in new Dictionary<string, string>
        {
            ["archive/a"] = "z",
            ["archive/z/up"] = "..",
            ["archive/above"] = "..",
            ["archive/self"] = "self",
            ["archive/more"] = "../disk2",
            ["disk2/back"] = "../archive",
            ["archive/latest.jpg"] = "z/1.jpg",
            ["archive/3.jpg"] = ".store/3",
        })
        {
            File.CreateSymbolicLink(folder[link], target);
        }

        ScannedArchive scanned = ArchiveScanner.Scan(folder["archive"], new(), default);
        Assert.Equal(["3.jpg", "more/2.jpg", "z/1.jpg"], scanned.Select(file => file.Source));
        Assert.All(scanned, file => Assert.Equal(Frame.Length, file.Bytes));
    }

    [Fact]
    public void Zip_files_are_read_in_place_whatever_their_entries_are_called()
    {
        PutZip("m.zip", @"day\1.jpg", "./2.jpg", "2.jpg", "/3", "../4.jpg", "__MACOSX/._2.jpg", "inner.zip", "empty/");
        Put("broken.zip", Frame);
        ScannedArchive scanned = Scan();
        Assert.Equal(["m.zip/2.jpg", "m.zip/2~2.jpg", "m.zip/3", "m.zip/day/1.jpg"], scanned.Select(file => file.Source));
        Assert.Equal(["broken.zip"], scanned.Unreadable);
        Assert.Equal(3, scanned.Warnings.Count);

        using ArchiveReader reader = new(folder.Root), direct = new(folder["m.zip"]);
        Parallel.For(0, 40, i => Assert.Equal(Frame, reader.Read(scanned[i % 4].Source).Memory.ToArray()));
        Assert.Equal(Frame, direct.Read(ArchiveScanner.Scan(folder["m.zip"], new(), default)[3].Source).Memory.ToArray());
    }

    [Theory]
    [InlineData(16, 0x12345678, Unreadable.Corrupt)]
    [InlineData(24, 10, Unreadable.Corrupt)]
    [InlineData(24, int.MaxValue, Unreadable.TooLarge)]
    [InlineData(8, 0x00080001, Unreadable.Unsupported)]
    public void A_zip_entry_with_a_false_checksum_or_size_or_a_password_is_refused(int field, int value, string reason)
    {
        byte[] zip = File.ReadAllBytes(PutZip("m.zip", "1.jpg"));
        BitConverter.TryWriteBytes(zip.AsSpan(zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + field), value);
        Put("m.zip", zip);
        using var reader = new ArchiveReader(folder.Root);
        Assert.Equal(reason, Assert.Throws<UnreadableImageException>(() => reader.Read("m.zip/1.jpg")).Reason);
    }

    [Fact]
    public void The_reader_notices_a_replaced_zip_and_never_leaves_the_root()
    {
        string outside = Put("outside.jpg");
        PutZip("archive/m.zip", "1.jpg");
        using var reader = new ArchiveReader(folder["archive"]);
        Assert.Equal(Frame, reader.Read("m.zip/1.jpg").Memory.ToArray());
        PutZip("archive/m.zip", "1.jpg", "2.jpg");
        Assert.Equal(Frame, reader.Read("m.zip/2.jpg").Memory.ToArray());
        Assert.All(["../outside.jpg", outside, "m.zip/../../outside.jpg", "gone.jpg"], source =>
            Assert.Equal(Unreadable.Missing, Assert.Throws<UnreadableImageException>(() => reader.Read(source)).Reason));
    }

    public void Dispose() => folder.Dispose();

    private string Put(string name, byte[]? bytes = null)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name])!);
        File.Delete(folder[name]);
        File.WriteAllBytes(folder[name], bytes ?? Frame);
        return folder[name];
    }

    private string PutZip(string name, params string[] entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (string entry in entries)
            {
                using Stream stream = zip.CreateEntry(entry).Open();
                stream.Write(Frame);
            }
        }

        return Put(name, bytes.ToArray());
    }

    private ScannedArchive Scan(ScanOptions? options = null) => ArchiveScanner.Scan(folder.Root, options ?? new(), default);

    private IEnumerable<string> Sources(ScanOptions? options = null) => Scan(options).Select(file => file.Source);
}
