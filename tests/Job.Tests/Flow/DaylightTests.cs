using System.Globalization;
using Evenlight.Algorithms.Judging;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

/// <summary>Nights and the sun in whole jobs. The frames' names are in UTC, for a camera at <see cref="Chicago"/>.</summary>
public sealed class DaylightTests : IDisposable
{
    private static readonly Place Chicago = new(41.9, -87.6);

    private static readonly (string Name, byte[] Bytes)[] Nights = Named(Snapshot.Day[..12].Select(frame => frame.Lit(infrared: false)), firstHour: 4);
    private static readonly (string Name, byte[] Bytes)[] Days = Named(Snapshot.Day[10..], firstHour: 16);

    private readonly FlowRig rig = new(..0);

    private IEnumerable<string> Reasons => rig.Out.Rows.Select(row => row["reason"]);

    private static IEnumerable<string> RightReasons => [.. Nights.Select(_ => SkipReason.Night), .. Days.Select(_ => "")];

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_folder_that_began_in_the_night_is_judged_again_when_the_day_comes()
    {
        rig.Add(Nights);
        await rig.RunAsync();
        rig.Add(Days);
        JobSummary summary = await rig.RunAsync();

        Assert.Equal(RightReasons, Reasons);
        Assert.Single(summary.Views);
        Assert.Empty(rig.Out.Mismatches);
        Assert.Contains(rig.Announcements, sentence => sentence.Contains("judged again", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Nights_that_arrive_by_themselves_are_judged_against_the_earlier_days()
    {
        rig.Add(Days);
        await rig.RunAsync();
        rig.Add(Nights);
        await rig.RunAsync();

        Assert.Equal(RightReasons, Reasons);
        Assert.Equal(Nights.Select(file => file.Name), rig.Sources(Messages.Stage.Survey));
    }

    [Fact]
    public async Task With_a_place_the_sun_decides_and_fills_its_columns_and_the_products_carry_local_time()
    {
        rig.Add([.. Named(Snapshot.Day[..2], firstHour: 4), .. Days]);
        await rig.RunAsync(InChicago("UTC"));

        Assert.Equal([SkipReason.Night, SkipReason.Night, .. Days.Select(_ => "")], Reasons);
        Dictionary<string, string> noon = rig.Out.Rows[^1];
        Assert.Equal("2024-09-10T13:30:00-05:00", noon["time"]);
        Assert.InRange(double.Parse(noon["sun_elevation"], CultureInfo.InvariantCulture), 51, 52);
        Assert.InRange(double.Parse(noon["sun_azimuth"], CultureInfo.InvariantCulture), 196, 198);
        Assert.Equal(new Capture(new DateTime(2024, 9, 10, 13, 30, 0), TimeSpan.FromHours(-5)), Capture.Read(_ => File.ReadAllBytes(rig.Out[noon["clean"]])));
    }

    [Fact]
    public async Task A_wrong_zone_is_noticed_and_costs_no_day()
    {
        rig.Add([.. Nights, .. Days]);
        await rig.RunAsync(InChicago("Asia/Tokyo"));

        Assert.Equal(RightReasons, Reasons);
        Assert.Contains("--clock-zone", Assert.Single(rig.Announcements));
    }

    [Theory]
    [InlineData(null, 0, true)]
    [InlineData(null, -2, false)]
    [InlineData(-2f, -2, true)]
    [InlineData(2f, 0, false)]
    public void Orange_lamplight_under_a_bright_sky_is_a_night_unless_the_hour_or_the_sun_says_day(float? sun, float hour, bool isNight) =>
        Assert.Equal(isNight, (default(NightEvidence) with { IsOrange = true, SunElevation = sun, Hour = hour }).IsNight);

    [Theory]
    [InlineData(0.6f, -3f, 0, true)]
    [InlineData(0.6f, null, 0.3f, true)]
    [InlineData(0, -3f, 0.3f, false)]
    [InlineData(0.6f, 20f, 0.3f, false)]
    [InlineData(0.6f, null, -2, false)]
    public void Floodlit_twilight_is_a_night_and_glints_by_day_are_not(float lamps, float? sun, float hour, bool isNight)
    {
        NightEvidence evidence = default(NightEvidence) with { Lamps = lamps, SunElevation = sun, Hour = hour };

        Assert.Equal(isNight, evidence.IsNight);
        Assert.True(!isNight || evidence.InWords().Contains("lamps are lit", StringComparison.Ordinal));
    }

    [Fact]
    public void A_sample_is_spread_over_the_suns_positions_however_many_frames_share_one()
    {
        ViewFrame[] frames = [.. Enumerable.Range(0, 200).Select(i => new ViewFrame(
            i, i, Snapshot.Morning.AddDays(i), new(64, 48, [-2, -2, -2], 0), 0.5f, 1, 1, null, null, null, new SunPosition(40, i < 190 ? 180 : 90 + (8 * (i - 190)))))];

        Assert.Equal(10, SampleRule.Choose(frames).Count(frame => frame.Id >= 190));
    }

    private static (string Name, byte[] Bytes)[] Named(IEnumerable<Snapshot> frames, int firstHour) =>
        [.. frames.Select((frame, i) => ($"{Snapshot.Morning.Date.AddHours(firstHour + (0.5 * i)):yyyyMMdd_HHmmss}.jpg", frame.Encode()))];

    private JobSettings InChicago(string clockZone) =>
        rig.Settings with { Place = Chicago, Scan = new() { Zones = new(Zones.Find("", "America/Chicago"), Zones.Find("", clockZone)) } };
}
