using System.Globalization;
using System.IO.Compression;
using System.Text;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

/// <summary>Readings that look right and are not, and the witnesses that show it.</summary>
public sealed class TimeWitnessTests : IDisposable
{
    private static readonly byte[] Bare = TestPictures.Waves().Save(".jpg[keep=none]");
    private static readonly DateTime[] Times = [.. Enumerable.Range(0, 36).Select(i => new DateTime(2023, 12, 5, 6, 5, 9).AddDays(i / 12).AddSeconds(3611 * (i % 12)))];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("run20231205060509-{1:D5}.jpg", true, false, "same time")]
    [InlineData("run20231205060509-{1:D5}.jpg", false, true, "same time")]
    [InlineData("image_{0:MMddHHmmss}.jpg", true, false, "without a year")]
    [InlineData("{0:yyyyMMdd_hhmmss}.jpg", true, false, "12-hour")]
    [InlineData("20190301_{0:HHmmss}_{1:D2}.jpg", true, true, "disagree")]
    [InlineData("{0:MM-dd-yyyy_HHmmss}.jpg", false, true, null)]
    [InlineData("{0:dd-MM-yyyy_HHmmss}.jpg", true, false, null)]
    [InlineData("{0:yyyyMMdd_HHmmss}.jpg", true, true, null)]
    public void The_reading_that_the_witnesses_support_is_taken(string form, bool hasExif, bool hasFileTimes, string? warning)
    {
        Put((time, i) => string.Format(CultureInfo.InvariantCulture, form, time, i), hasExif, hasFileTimes);

        Assert.Equal(Times, Scan().Select(file => file.Time!.Value));
        Assert.Equal(warning is null ? 0 : 1, Scan().Warnings.Count);
        Assert.All(Scan().Warnings, sentence => Assert.Contains(warning!, sentence));
    }

    [Theory]
    [InlineData("run20231205060509-{1:D5}.jpg", false, "same time")]
    [InlineData("image_{0:MMddHHmmss}.jpg", false, "without a year")]
    [InlineData("{0:yyyyMMdd_hhmmss}.jpg", false, "12-hour")]
    [InlineData("2021{0:MMdd_HHmmss}.jpg", true, "disagree")]
    public void Where_no_witness_decides_the_user_is_warned(string form, bool hasExif, string warning)
    {
        Put((time, i) => string.Format(CultureInfo.InvariantCulture, form, time, i), hasExif, hasFileTimes: false);

        Assert.Equal(TimeRule.Names, Scan().Rule);
        Assert.Contains(warning, Assert.Single(Scan().Warnings));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_clock_that_was_reset_is_mended_by_the_file_times_or_reported(bool hasFileTimes)
    {
        Put((time, i) => $"{(i < 22 ? time : new DateTime(2000, 1, 1) + (time - Times[22])):yyyyMMdd_HHmmss}.jpg", hasExif: false, hasFileTimes);

        Assert.Equal(hasFileTimes, Scan().Select(file => file.Time!.Value).SequenceEqual(Times));
        Assert.Contains("reset", Assert.Single(Scan().Warnings));
    }

    [Theory]
    [InlineData(true, "IMG_9988.JPG")]
    [InlineData(false, "IMG_0001.JPG")]
    public void A_counter_that_wraps_is_mended_by_the_file_times_or_reported(bool hasFileTimes, string first)
    {
        Put((_, i) => $"IMG_{((9987 + i) % 9999) + 1:D4}.JPG", hasExif: false, hasFileTimes);

        Assert.Equal(first, Scan()[0].Source);
        Assert.Contains("counter", Assert.Single(Scan().Warnings));
    }

    [Theory]
    [InlineData("20230701_120000.jpg", "Europe/Rome", null, "2023-07-01T12:00:00+02:00")]
    [InlineData("20230101_120000.jpg", "europe/rome", "UTC", "2023-01-01T13:00:00+01:00")]
    [InlineData("20230701T020000Z.jpg", "America/New York", "Asia/Tokyo", "2023-06-30T22:00:00-04:00")]
    [InlineData("20230701_120000.jpg", null, "UTC+5:30", "2023-07-01T12:00:00+05:30")]
    [InlineData("20231029_023000.jpg", "Europe/Rome", null, "2023-10-29T02:30:00+02:00")]
    [InlineData("20230326_023000.jpg", "Europe/Rome", null, "2023-03-26T03:30:00+02:00")]
    [InlineData("2023-07-01.jpg", "America/Denver", "UTC", "2023-07-01T00:00:00")]
    public void Times_are_shown_in_the_cameras_zone(string name, string? local, string? clock, string shown)
    {
        File.WriteAllBytes(folder[name], Bare);
        var zones = new Zones(local is null ? null : Zones.Find("", local), clock is null ? null : Zones.Find("", clock));

        Assert.Equal(shown, Scan(new() { Zones = zones })[0].IsoTime);
    }

    [Fact]
    public void A_zip_file_from_windows_keeps_its_names_and_its_clock()
    {
        using (ZipArchive zip = ZipFile.Open(folder["a.zip"], ZipArchiveMode.Create, CodePagesEncodingProvider.Instance.GetEncoding(437)))
        {
            foreach ((int i, string name) in ((string[])["Süd/qxa.jpg", "Süd/hbz.jpg"]).Index())
            {
                ZipArchiveEntry entry = zip.CreateEntry(name);
                entry.LastWriteTime = new DateTimeOffset(2019, 7, 1, 14 + i, 0, 0, TimeSpan.Zero);
                using Stream stream = entry.Open();
                stream.Write(Bare);
            }
        }

        Assert.Equal(["a.zip/Süd/qxa.jpg 2019-07-01T14:00:00", "a.zip/Süd/hbz.jpg 2019-07-01T15:00:00"], Scan().Select(file => $"{file.Source} {file.IsoTime}"));
    }

    [Theory]
    [InlineData(".i0001.th.jpg")]
    [InlineData(".v2.jpg")]
    public void A_small_copy_under_its_frames_whole_name_is_a_thumbnail(string suffix)
    {
        File.WriteAllBytes(folder["a.jpg"], new byte[900]);
        File.WriteAllBytes(folder[$"a.jpg{suffix}"], new byte[90]);

        Assert.Equal("a.jpg", Assert.Single(Scan()).Source);
    }

    [Theory]
    [InlineData("2023-12-05/{1:D4}_{0:HHmmss}.jpg", 0)]
    [InlineData("2023-12-05/img{1}-{0:HH-mm-ss}.jpg", 1)]
    public void A_session_that_goes_past_midnight_goes_on_into_the_next_day(string form, int firstCount)
    {
        DateTime[] times = [.. Enumerable.Range(0, 20).Select(i => new DateTime(2023, 12, 5, 19, 3, 9).AddMinutes(37 * i))];
        Assert.All(times.Index(), each => Write(string.Format(CultureInfo.InvariantCulture, form, each.Item, firstCount + each.Index), Bare));

        Assert.Equal(times, Scan().Select(file => file.Time!.Value));
        Assert.Contains("next day", Assert.Single(Scan().Warnings));
    }

    [Fact]
    public void Two_numbered_cameras_in_one_days_folder_are_no_session()
    {
        Assert.All(Times[..12], time => Array.ForEach([1, 2], camera => Write($"2023-12-05/cam{camera}_{time:HHmmss}.jpg", Bare)));

        Expect.All(Scan(), file => Assert.Equal(5, file.Time!.Value.Day));
    }

    [Fact]
    public void The_counter_gives_the_order_where_exif_slips_by_a_second()
    {
        int[] slips = [0, 1, -1, 0];
        string[] names = [.. Enumerable.Range(1200, 24).Select(count => $"G001{count}.JPG")];
        Assert.All(names.Index(), each => Write(each.Item, TestPictures.WithExif(Bare, time: $"{Times[0].AddSeconds((each.Index / 2) + slips[each.Index % 4]):yyyy:MM:dd HH:mm:ss}")));

        Assert.Equal(names, Scan().Select(file => file.Source));
        Assert.Contains("counter", Assert.Single(Scan().Warnings));
    }

    [Theory]
    [InlineData("PST", "Asia/Manila", null, "2023-12-05T06:05:09+08:00", 0)]
    [InlineData("EDT", "Australia/Sydney", null, "2023-12-05T06:05:09+11:00", 0)]
    [InlineData("PST", "America/Denver", null, "2023-12-05T07:05:09-07:00", 0)]
    [InlineData("MST", "Asia/Kuala_Lumpur", null, "2023-12-05T21:05:09+08:00", 1)]
    [InlineData("MST", "Asia/Kuala_Lumpur", "Asia/Kuala_Lumpur", "2023-12-05T06:05:09+08:00", 0)]
    public void Zone_letters_mean_the_users_zone_if_it_has_them_and_a_warning_says_when_they_may(string letters, string zone, string? clock, string time, int warnings)
    {
        Write($"{Times[0]:yyyyMMdd_HHmmss}_{letters}.jpg", Bare);

        ScannedArchive scanned = Scan(new() { Zones = new(Zones.Find("", zone), clock is null ? null : Zones.Find("", clock)) });

        Assert.Equal((time, warnings), (scanned[0].IsoTime, scanned.Warnings.Count));
    }

    private void Write(string source, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[source])!);
        File.WriteAllBytes(folder[source], bytes);
    }

    private void Put(Func<DateTime, int, string> nameOf, bool hasExif, bool hasFileTimes)
    {
        foreach ((int i, DateTime time) in Times.Index())
        {
            string path = folder[nameOf(time, i)];
            File.WriteAllBytes(path, hasExif ? TestPictures.WithExif(Bare, time: $"{time:yyyy:MM:dd HH:mm:ss}") : Bare);
            File.SetLastWriteTimeUtc(path, hasFileTimes ? time : DateTime.UnixEpoch);
        }
    }

    private ScannedArchive Scan(ScanOptions? options = null) => ArchiveScanner.Scan(folder.Root, options ?? new(), default);
}
