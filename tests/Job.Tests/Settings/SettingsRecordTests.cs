using CsCheck;
using Evenlight.Algorithms;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public class SettingsRecordTests
{
    private static readonly Dictionary<string, string[]> Examples = new()
    {
        ["products"] = ["registered", "Clean, change"],
        ["shadows"] = ["KEEP"],
        ["format"] = ["png"],
        ["place"] = ["33.8688 S, 151.2093 E"],
        ["retain"] = ["True"],
        ["method"] = ["weiss"],
        ["keep"] = ["torn,night"],
        ["align"] = ["off"],
        ["balance"] = ["grey-world"],
        ["denoise"] = ["True"],
        ["pair-within"] = ["7"],
        ["time-format"] = ["%d.%m.%Y \"%H%M\""],
        ["time-zone"] = ["utc+5:30"],
        ["clock-zone"] = ["america/new york"],
        ["clock-shift"] = ["-90.5s"],
        ["from"] = ["2021-03"],
        ["to"] = ["2022"],
        ["hours"] = ["22.30-24"],
        ["include"] = ["a, b/**", "ü*"],
        ["exclude"] = ["none/*"],
    };

    [Fact]
    public void Any_settings_are_the_same_after_they_were_stored() => Gen.Shuffle(Examples.ToArray()).Select(Gen.Int[0, Examples.Count]).Sample(
        (shuffled, count) =>
        {
            JobSettings given = SettingsTable.Apply(new("archive"), shuffled.Take(count).ToDictionary());
            SettingsRecord stored = SettingsRecord.FromJson(SettingsRecord.Of(given).ToJson())!;
            JobSettings again = SettingsTable.Apply(new("archive"), stored.With(new Dictionary<string, string[]>(), "out"));

            Assert.Equal(count, SettingsTable.All.Count(setting => stored[setting.Name].Length > 0));
            Assert.Equal(given with { Scan = again.Scan, Keep = again.Keep }, again);
            Assert.Equal(given.Scan with { TimeFormat = again.Scan.TimeFormat, Include = again.Scan.Include, Exclude = again.Scan.Exclude }, again.Scan);
            Assert.Equal(stored.ToJson(), SettingsRecord.Of(again).ToJson());
        },
        seed: "000020000020",
        iter: 50);

    [Fact]
    public void A_change_is_told_with_what_follows_from_it_and_none_takes_a_setting_back()
    {
        SettingsRecord Record(Dictionary<string, string[]> values) => SettingsRecord.Of(SettingsTable.Apply(new("archive"), values));

        SettingsRecord before = Record(new() { ["shadows"] = ["keep"], ["from"] = ["2020"], ["method"] = ["weiss"] });
        SettingsRecord after = Record(before.With(new Dictionary<string, string[]> { ["shadows"] = ["none"], ["from"] = ["2021"] }, "out"));

        Assert.StartsWith("--shadows was keep and is now remove, so every frame's pictures are redone.", Assert.Single(after.ChangesSince(before, "out")));
    }

    [Fact]
    public void Any_duration_reads_back() => Gen.Long[-3_000_000_000_000, 3_000_000_000_000].Sample(
        milliseconds => Durations.Parse("--flag", Durations.Text(TimeSpan.FromMilliseconds(milliseconds))) == TimeSpan.FromMilliseconds(milliseconds), seed: "000020000020");

    [Theory]
    [InlineData("90s", 90)]
    [InlineData(" +1.5H ", 5400)]
    [InlineData("−1h 30m", -5400)]
    [InlineData("2d", 172_800)]
    [InlineData("0", 0)]
    public void Durations_are_read(string text, int seconds) => Assert.Equal(TimeSpan.FromSeconds(seconds), Durations.Parse("--flag", text));

    [Theory]
    [InlineData("")]
    [InlineData("5")]
    [InlineData("5x")]
    [InlineData("1,5h")]
    [InlineData("--5m")]
    [InlineData("999999999999d")]
    public void Anything_else_is_refused_by_the_name_of_its_flag(string text) =>
        Assert.StartsWith("--flag takes a duration", Assert.Throws<InputException>(() => Durations.Parse("--flag", text)).Message);
}
