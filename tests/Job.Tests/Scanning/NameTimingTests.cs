using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public sealed class NameTimingTests
{
    /// <summary>As composite formats of a time and a counter.</summary>
    private static readonly string[] Namings =
    [
        "site/{0:yyyy}/{0:MM}/site_{0:yyyy_MM_dd_HHmmss}.jpg", "{0:yyyy.MM}/{0:yyyyMMdd_HHmmss}.jpg", "{1}-{0:yyyyMMddHHmmss}-03.jpg",
        "{0:yyyy-MM-dd}/{0:HH-mm-ss}.jpg", "{0:yyyy-MM-dd}/001/jpg/{0:HH}/{0:mm}/{0:ss}[M][0@0][0].jpg",
        "{0:yyyy-MM-dd}/001/jpg/{0:HH}/{0:mm.ss}[R].jpg",
        "{0:yyyy-MM-dd}/{0:HH}/{0:HH-mm-ss}.jpg", "{0:yyyy/MM/dd}/{0:yyMMdd_HHmmss}.jpg", "{0:yyyyMMdd}/cam_01_{0:HH_mm_ss}.jpg",
        "192.168.1.64_01_{0:yyyyMMddHHmmss}_TIMING.jpg", "{0:dd.MM.yyyy HH.mm.ss}.jpg", "{0:MM-dd-yyyy h.mm.ss tt}.png", "P{0:yyMMddHHmmss}.jpg",
        "{0:ddMMyy_HHmmss}.jpg", "{0:d MMMM yyyy H'h'mm'm'ss's'}.jpg", "{0:HHmmss_yyyyMMdd}.jpg", "{0:yyyy-M-d_H-m-s}.jpg",
        "{0:yyyyMMdd_HHmmss}_{1:D6}.jpg",
    ];

    [Theory]
    [InlineData("2021/12/field_2021_12_05_120505.jpg", "2021-12-05T12:05:05")]
    [InlineData("cam_01_20200730111229020_MOTION.jpg", "2020-07-30T11:12:29.02")]
    [InlineData("2019-01-27/001/jpg/18/12/10[M][0@0][0].jpg", "2019-01-27T18:12:10")]
    [InlineData("2013/11/07/1000_hu.jpg", "2013-11-07T10:00:00")]
    [InlineData("2019/01/27/190127_184610.jpg", "2019-01-27T18:46:10")]
    [InlineData("20190101-20191231/20190305_1200.jpg", "2019-03-05T12:00:00")]
    [InlineData("20190127_1920x1080_0915.jpg", "2019-01-27T09:15:00")]
    [InlineData("2019-01-27_18-46_01.jpg", "2019-01-27T18:46:00")]
    [InlineData("2019-01-27 18.46.10.250.jpg", "2019-01-27T18:46:10.25")]
    [InlineData("2019012718.jpg", "2019-01-27T18:00:00")]
    [InlineData("2019-01-27.jpg", "2019-01-27T00:00:00")]
    [InlineData("2019-01-12/cam_2019-01-12.jpg", "2019-01-12T00:00:00")]
    [InlineData("1528322400.jpg", "2018-06-06T22:00:00+00:00")]
    [InlineData("2018/06/06/cam2_1528322400123.jpg", "2018-06-06T22:00:00.123+00:00")]
    [InlineData("20260706T180042Z.JPG", "2026-07-06T18:00:42+00:00")]
    [InlineData("2026-07-06T18:00:42-05:00.jpg", "2026-07-06T18:00:42-05:00")]
    [InlineData("2026-07-06_180042+0530.jpg", "2026-07-06T18:00:42+05:30")]
    [InlineData("20260706-180042-0500.jpg", "2026-07-06T18:00:42")]
    [InlineData("1688022309.Thu.Jun.29_07_05_09.GMT.2023.beach.c1.timex.jpg", "2023-06-29T07:05:09+00:00")]
    [InlineData("1688022309.Thu.Jun.29_17_05_09.AEST.2023.beach.snap.jpg", "2023-06-29T17:05:09+10:00")]
    [InlineData("2023/06-June/29/070509.jpg", "2023-06-29T07:05:09")]
    [InlineData("2023/Juni (6)/29_070509.jpg", "2023-06-29T07:05:09")]
    [InlineData("20211031_0230_CEST.jpg", "2021-10-31T02:30:00+02:00")]
    [InlineData("Kamera 2/24.12.2019 08.30.00.jpg", "2019-12-24T08:30:00")]
    [InlineData("24.12.19 08.30.jpg", "2019-12-24T08:30:00")]
    [InlineData("191224_083000.jpg", "2019-12-24T08:30:00")]
    [InlineData("03-Mär-2013_0715.jpg", "2013-03-03T07:15:00")]
    [InlineData("05Mar13_0715.jpg", "2013-03-05T07:15:00")]
    [InlineData("March 3rd, 2013 at 12.15 AM.jpg", "2013-03-03T00:15:00")]
    [InlineData("site_2012_123_120505.jpg", "2012-05-02T12:05:05")]
    [InlineData("year=2019/month=01/day=27/1846.jpg", "2019-01-27T18:46:00")]
    [InlineData("2019年1月27日18時46分10秒.jpg", "2019-01-27T18:46:10")]
    [InlineData("Thu Jun 29 07:05:09 UTC 2023.jpg", "2023-06-29T07:05:09+00:00")]
    [InlineData("Sat Jul  1 07:05:09 PM CEST 2023.jpg", "2023-07-01T19:05:09+02:00")]
    [InlineData("Thu_Jun_29_07-05-09_2023.jpg", "2023-06-29T07:05:09")]
    [InlineData("Snapshot 2023-06-29 at 1.07.37 p.m..jpg", "2023-06-29T13:07:37")]
    [InlineData("Captura 2023-06-29 a las 1.07.37 p. m..png", "2023-06-29T13:07:37")]
    [InlineData("2023-06-29_PM_01-07-37.jpg", "2023-06-29T13:07:37")]
    [InlineData("20230629_PM010737.jpg", "2023-06-29T13:07:37")]
    [InlineData("2023-06-29 오후 1.07.37.jpg", "2023-06-29T13:07:37")]
    [InlineData("2023-06-29_01-07-37_PM_01-02.jpg", "2023-06-29T13:07:37")]
    [InlineData("20230629_010737_PM_0102.jpg", "2023-06-29T13:07:37")]
    [InlineData("2023/06/29/07/45_09_000.jpg", "2023-06-29T07:45:09")]
    [InlineData("2023-06-29 07\uF02205\uF02209.jpg", "2023-06-29T07:05:09")]
    [InlineData("2023-06-29%2007%3A05%3A09.jpg", "2023-06-29T07:05:09")]
    [InlineData("２０２３-０６-２９ ０７：０５.jpg", "2023-06-29T07:05:00")]
    [InlineData("20190231_120000.jpg", "")]
    [InlineData("2019/cam1/img2.jpg", "")]
    [InlineData("IMG_1234.JPG", "")]
    public void One_name_gives_its_time(string name, string time) => Assert.Equal([time], Read([name]).Times);

    [Fact]
    public void Archives_in_any_naming_give_their_times_back()
    {
        for (int trial = 0; trial < Namings.Length * 2 * JpegRepairTests.FuzzFactor; trial++)
        {
            var random = new Random(trial);
            DateTime time = new DateTime(2005, 1, 1).AddDays(random.Next(7000));
            DateTime[] times = [.. Enumerable.Range(0, 80).Select(_ => time = time.AddSeconds(random.Next(1, 150_000)))];
            string[] names =
            [
                .. times.Select((moment, i) => string.Format(CultureInfo.InvariantCulture, Namings[trial % Namings.Length], moment, i)),
            ];
            Assert.True(times.Select(moment => ScannedFile.Iso(moment, null)).SequenceEqual(Read(names).Times), $"Trial {trial}: {names[0]}");
        }
    }

    [Fact]
    public void One_name_among_thousands_settles_day_and_month()
    {
        string[] names = [.. Enumerable.Range(0, 9000).Select(i => $"03-04-2020_{TimeSpan.FromSeconds(7 * i):hhmmss}.jpg")];
        (string[] times, string? doubt) = Read(names);
        Assert.StartsWith("2020-04-03", times[0]);
        Assert.Contains("--time-format mdy", doubt);

        (times, doubt) = Read([.. names, "03-13-2020_120000.jpg"]);
        Assert.StartsWith("2020-03-04", times[0]);
        Assert.Null(doubt);
    }

    [Fact]
    public void In_doubt_the_days_are_taken_to_follow_each_other_unless_the_user_says()
    {
        string[] names = ["03-01-2020_1200.jpg", "03-02-2020_1200.jpg"];
        Assert.Equal("2020-03-02T12:00:00", Read(names).Times[1]);
        (string[] times, string? doubt) = Read(names, DateOrder.DayMonthYear);
        Assert.Equal(("2020-02-03T12:00:00", null), (times[1], doubt));
    }

    [Theory]
    [InlineData("2020-05-06/img_{0:D4}.jpg", 1, 40)]
    [InlineData("2020-05-06/IMG_{0:D4}.jpg", 1210, 30)]
    [InlineData("20200506_{0:D4}.jpg", 1, 500)]
    [InlineData("20200506_{0:D6}.jpg", 0, 20)]
    [InlineData("2020-05-06_{0:D2}.jpg", 1, 12)]
    public void A_counter_beside_a_date_is_no_time_of_day(string form, int first, int count) =>
        Assert.Equal(["2020-05-06T00:00:00"], Read(Numbered(form, first, count)).Times.Distinct());

    [Theory]
    [InlineData("frame{0:D6}.jpg", 10_001, 3000)]
    [InlineData("2020/{0:D4}.jpg", 1, 400)]
    [InlineData("2020/{0:D4}.jpg", 1, 130)]
    [InlineData("{0:D10}.jpg", 1, 50)]
    public void A_counter_alone_is_no_date(string form, int first, int count) =>
        Assert.Equal([""], Read(Numbered(form, first, count)).Times.Distinct());

    [Fact]
    public void Random_identifiers_hold_no_time_and_hide_none()
    {
        var random = new Random(5);
        string[] identifiers = [.. Enumerable.Range(0, 400).Select(_ => random.GetHexString(32, lowercase: true))];
        Assert.Equal([""], Read(identifiers).Times.Distinct());
        Assert.Equal(["2020-05-06T07:08:09"], Read([.. identifiers.Select(id => $"{id}_20200506_070809.jpg")]).Times.Distinct());
        Assert.Equal(["2020-05-06T07:08:09"], Read([.. identifiers.Select(id => $"20200506_070809_{id}.jpg")]).Times.Distinct());
    }

    [Fact]
    public void Cameras_with_different_namings_share_an_archive() => Assert.Equal(
        ["2019-01-27T18:46:10", "2020-02-24T08:30:00", "2021-01-01T00:00:00+00:00", ""],
        Read(["20190127_184610.jpg", "new 2/24.02.2020 08.30.jpg", "1609459200.jpg", "latest.jpg"]).Times);

    [Theory]
    [InlineData("%d%m%y-%H%M", "cam7_030420-0915.jpg", "2020-04-03T09:15:00")]
    [InlineData("yyyy/MM/*_dd_HHmm", "2020/04/cam_03_0915.jpg", "2020-04-03T09:15:00")]
    [InlineData("%a %b %e %T %Y", "Fri Apr  3 09:15:00 2020.jpg", "2020-04-03T09:15:00")]
    [InlineData("M-d-yy h.mm tt", "4-3-20 9.15 PM.jpg", "2020-04-03T21:15:00")]
    [InlineData("%Y%j(%H)%z", "2020094(09)-0330.jpg", "2020-04-03T09:00:00-03:30")]
    public void A_pattern_reads_what_it_describes(string pattern, string name, string time)
    {
        ClockReading? reading = new TimePattern(pattern).Read(name);
        Assert.Equal(time, ScannedFile.Iso(reading?.Time, reading?.Offset));
    }

    [Fact]
    public void Random_names_and_patterns_break_nothing_and_sort_consistently()
    {
        string[] pieces =
        [
            "0", "1", "12", "31", "60", "2020", "9999", "20200229", "235960", "1528322400", "-", "_", ".", "/", ":", "T", "Z", "+",
            " PM", "x", "mar", "UTC", "é", "İ", "٣", "\ud800",
        ];
        string[] fields =
        [
            "%Y", "%y", "%m", "%d", "%b", "%j", "%H", "%M", "%S", "%f", "%p", "%z", "%s", "%", "*", "?", "(", "-", "_", "'", "yyyyMMdd",
        ];
        for (int trial = 0; trial < 300 * JpegRepairTests.FuzzFactor; trial++)
        {
            var random = new Random(trial);
            string[] names = [.. Enumerable.Range(0, 6).Select(_ => string.Concat(random.GetItems(pieces, random.Next(1, 25))) + ".jpg")];
            Assert.Equal(Read(names).Times, Read([.. names.Reverse()]).Times.Reverse());

            Array.Sort(names, (a, b) => NaturalOrder.Compare(a, b));
            Assert.All(
                names.Index(), early => Assert.All(names[early.Index..], late => Assert.True(NaturalOrder.Compare(early.Item, late) <= 0)));
            if (trial % 10 == 0)
            {
                Exception? failure = Record.Exception(
                    () => Array.ConvertAll(names, new TimePattern(string.Concat(random.GetItems(fields, 5))).Read));
                Assert.True(failure is null or InputException, $"Trial {trial}: {failure}");
            }
        }
    }

    private static string[] Numbered(string form, int first, int count) =>
        [.. Enumerable.Range(first, count).Select(number => string.Format(CultureInfo.InvariantCulture, form, number))];

    private static (string[] Times, string? Doubt) Read(string[] names, DateOrder? order = null)
    {
        var files = new FileTable();
        Array.ForEach(names, name => files.Add("", name, 1, 0));
        int[] all = [.. Enumerable.Range(0, names.Length)];
        var timing = new NameTiming(files, "", order, CancellationToken.None);
        timing.Assign(all);
        return (Array.ConvertAll(all, file => files.Describe(file).IsoTime), timing.Doubt);
    }
}
