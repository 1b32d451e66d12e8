using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public class SubsequenceTests
{
    private static readonly DateTime Start = new(2020, 3, 1, 6, 0, 0);

    private static ViewFrame[] Frames(IEnumerable<DateTime?> times) => [.. times.Select((time, i) =>
        new ViewFrame(i, i, time, new FrameTraits(64, 48, [-2, -2, -2], 0), Agreement: 0.5f, Sharpness: 1, Noise: 1, null, null, null))];

    private static IEnumerable<DateTime?> Days(int firstDay, int days, int framesEach) =>
        from day in Enumerable.Range(firstDay, days)
        from frame in Enumerable.Range(0, framesEach)
        select (DateTime?)Start.AddDays(day).AddHours(12.0 * frame / framesEach);

    [Theory]
    [InlineData(1, 152, new[] { 152 })]
    [InlineData(8, 11, new[] { 88 })]
    [InlineData(3, 152, new[] { 152, 304, 456 })]
    [InlineData(5, 100, new[] { 200, 400, 500 })]
    [InlineData(7, 50, new[] { 150, 350 })]
    [InlineData(140, 1, new[] { 43, 86, 140 })]
    [InlineData(1, 35_000, new[] { 20_000, 35_000 })]
    public void Subsequences_are_whole_days_that_pay_for_a_reflectance_or_fill_a_season(int days, int framesEach, int[] ends) =>
        Assert.Equal(ends, CutRule.Ends(Frames(Days(0, days, framesEach))));

    [Fact]
    public void A_long_gap_is_cut_only_if_both_sides_can_stand_alone()
    {
        Assert.Equal([14, 28], CutRule.Ends(Frames([.. Days(0, 2, 7), .. Days(200, 2, 7)])));
        Assert.Equal([17], CutRule.Ends(Frames([.. Days(0, 2, 7), .. Days(200, 1, 3)])));
    }

    [Fact]
    public void Snow_is_cut_off_and_keeps_its_own_level_while_a_change_of_weather_is_neither()
    {
        ViewFrame[] From(int first, int last, float[] level) => [.. Frames(Days(0, 6, 12)).Select(frame =>
            frame.Id >= first && frame.Id <= last ? frame with { Traits = frame.Traits with { Level = [.. level] } } : frame)];
        float[] snow = [-1.1f, -1.4f, -1.1f], sunshine = [-1.1f, -1.4f, -1.7f];
        var previous = new Subsequence(1, 1, false, Start, Start, null, new Sample([], 0, 0, [-2, -2, -2], []));

        Assert.Equal([20, 40, 72], CutRule.Ends(From(20, 39, snow)));
        Assert.Equal([72], CutRule.Ends(From(20, 25, snow)));
        Assert.Equal([72], CutRule.Ends(From(20, 39, sunshine)));
        Assert.Equal(-1.4, LightRule.Level(From(0, 71, snow), previous)[1], 0.001);
        Assert.InRange(LightRule.Level(From(0, 71, sunshine), previous)[1], -2, -1.9);
    }

    [Theory]
    [InlineData(28, 42, 0.8f, new[] { 28, 42, 84 })]
    [InlineData(0, 42, 0.8f, new[] { 42, 84 })]
    [InlineData(28, 42, 0.92f, new[] { 84 })]
    [InlineData(28, 37, 0.8f, new[] { 84 })]
    public void Whole_days_of_storm_get_a_reflectance_of_their_own_but_not_cloud_or_a_misty_morning(int first, int end, float sharpness, int[] ends) =>
        Assert.Equal(ends, CutRule.Ends([.. Frames(Days(0, 6, 14)).Select(frame => frame.Id >= first && frame.Id < end ? frame with { Sharpness = sharpness } : frame)]));

    [Fact]
    public void Two_frames_a_month_are_cut_where_the_leaves_come_and_go()
    {
        ViewFrame[] year = Frames(Enumerable.Range(0, 24).Select(half => (DateTime?)Start.AddDays(15 * half)));
        ViewFrame InLeaf(ViewFrame frame) => frame.Id is >= 6 and < 17 ? frame with { Traits = frame.Traits with { Level = [-2.2f, -1.8f, -2.4f] } } : frame;

        Assert.Equal([6, 17, 24], CutRule.Ends([.. year.Select(InLeaf)]));
        Assert.Equal([24], CutRule.Ends(year));
    }

    [Fact]
    public void Frames_without_times_are_cut_by_count() =>
        Assert.Equal([300, 700], CutRule.Ends(Frames(new DateTime?[700])));

    [Fact]
    public void A_sample_has_the_clearest_frames_all_hours_and_days_and_no_dusk()
    {
        ViewFrame[] frames = [.. Frames(Days(0, 6, 48)).Select(frame => frame with
        {
            Agreement = frame.Id is >= 100 and < 109 ? 0.9f : 0.5f,
            Traits = frame.Id % 48 >= 44 ? frame.Traits with { Level = [-4, -4, -4] } : frame.Traits,
        })];

        List<ViewFrame> sample = SampleRule.Choose(frames);

        Assert.Equal(ReconstructWork.LargestSample, sample.DistinctBy(frame => frame.Id).Count());
        Assert.Equal(9, sample.Count(frame => frame.Agreement > 0.8f));
        Assert.Equal(Enumerable.Range(6, 11), sample.Select(frame => frame.Time!.Value.Hour).Distinct().Order());
        Assert.Equal(6, sample.DistinctBy(frame => frame.Time!.Value.Date).Count());
    }

    [Theory]
    [InlineData(1, -2.967)]
    [InlineData(60, -2.368)]
    [InlineData(365, -2.002)]
    public void The_level_follows_the_frames_with_a_time_constant_of_two_months(int daysLater, double expected)
    {
        var previous = new Subsequence(1, 1, false, Start, Start, null, new Sample([], 0, 0, [-3, -3, -3], []));

        Assert.Equal(expected, LightRule.Level(Frames(Days(daysLater, 1, 1)), previous)[1], 0.02);
    }

    [Fact]
    public async Task Frames_fade_from_the_subsequence_before_and_through_both_looks_at_a_change_of_camera()
    {
        using var rig = new FlowRig(..70);
        rig.Add(FlowRig.Render(100, width: 160)[70..]);

        JobSummary summary = await rig.RunAsync();

        Assert.Equal(FlowRig.Stock[70].Name, summary.CameraChanges.Single().Source);
        var items = rig.Tasks.OfType<RelightWork>()
            .SelectMany(work => work.Items, (work, item) => (work.Look, work.Previous, work.PreviousLook, item.Frame.Source, item.Fade))
            .OrderBy(item => item.Source, StringComparer.Ordinal).ToArray();
        int second = rig.Out.Rows.FindIndex(row => row["subsequence"] != "1");
        Assert.All(items[..second].Append(items[69]).Append(items[^1]), item => Assert.Equal(0, item.Fade));
        Assert.Equal(1, items[second].Fade);
        Assert.NotNull(items[second].Previous);
        Assert.Null(items[second].PreviousLook);
        Assert.Equal(1, items[70].Fade);
        Assert.NotNull(items[70].PreviousLook);
        Assert.All(items[..70], item => Assert.Null(item.Look));
        Assert.All(items[70..], item => Assert.NotNull(item.Look));
    }
}
