using Evenlight.Algorithms;
using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Pixels;
using Evenlight.Messages;
using Evenlight.Rendering;
using Evenlight.Seed;
using static Evenlight.Job.Tests.Snapshot;

namespace Evenlight.Job.Tests;

public sealed class PlacingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(ViewPlanner.WindowSize)]
    public async Task A_shaking_camera_is_one_steady_view_however_its_frames_arrive(int windowSize)
    {
        PlannedArchive plan = await PlannedArchive.OfAsync(Day, windowSize: windowSize);

        Assert.All(plan.Views, view => Assert.Equal(1, view));
        Assert.InRange(plan.WorstError(), 0, 0.2);
    }

    [Theory]
    [InlineData(8, 1, 1)]
    [InlineData(26, 1, 1)]
    [InlineData(0, 1.08, 1)]
    [InlineData(70, 1, 2)]
    public async Task A_nudge_or_slight_zoom_stays_in_its_view_and_a_turn_away_does_not(double shift, double zoom, int view)
    {
        Homography moved = Homography.Similarity(0.01, zoom, 160, 120).Then(Homography.Translation(shift, 0));

        PlannedArchive plan = await PlannedArchive.OfAsync([.. Day[..8], .. Enumerable.Range(20, 6).Select(hour => Of(ShotAt(hour, moved)))]);

        Assert.Equal(plan.Frames.Select((_, i) => i < 8 ? 1 : view), plan.Views);
        Assert.InRange(plan.WorstError(), 0, 0.25);
    }

    [Theory]
    [InlineData(26, ViewPlanner.WindowSize)]
    [InlineData(70, ViewPlanner.WindowSize)]
    [InlineData(70, 1)]
    public async Task Positions_visited_in_turn_are_views_in_order_of_appearance(int step, int windowSize)
    {
        Snapshot[] frames = [.. Enumerable.Range(0, 18).Select(i => Of(ShotAt(i, Homography.Translation(((i % 3) - 1) * step, 0))))];

        PlannedArchive plan = await PlannedArchive.OfAsync(frames, windowSize: windowSize);

        Assert.Equal(frames.Select((_, i) => 1 + (i % 3)), plan.Views);
        Assert.InRange(plan.WorstError(), 0, 0.25);
    }

    [Fact]
    public async Task A_second_camera_on_a_much_darker_place_is_a_view_and_not_a_night()
    {
        Snapshot Darker(Snapshot frame) => frame.Painted((c, x, y) => 0.35f * frame.Image[c][x, 239 - y]);

        PlannedArchive plan = await PlannedArchive.OfAsync([.. Day.Select((frame, i) => i % 2 == 0 ? frame : Darker(frame))]);

        Assert.Equal(Day.Select((_, i) => 1 + (i % 2)), plan.Views);
    }

    [Fact]
    public async Task A_scene_that_is_wholly_rebuilt_stays_in_its_view_without_drift()
    {
        var rebuilt = new Scene(new SceneOptions { Seed = 5 });
        Snapshot[] frames = [.. Enumerable.Range(0, 48).Select(i =>
        {
            Shot shot = ShotAt(i, Homography.Translation(Math.Sin(i), Math.Cos(2 * i))) with { Overcast = 1 };
            (Snapshot before, Snapshot after) = (Of(shot), Of(shot, rebuilt));
            return before.Painted((c, x, y) => (x < 8 * i ? after : before).Image[c][x, y]);
        })];

        PlannedArchive plan = await PlannedArchive.OfAsync(frames, windowSize: 12);

        Assert.All(plan.Views, view => Assert.Equal(1, view));
        Assert.True(plan.Atlas.References.Length > 1);
        Assert.InRange(plan.WorstError(), 0, 0.3);
    }

    [Fact]
    public async Task Other_resolutions_and_aspects_lie_on_the_canvas_of_the_usual_one()
    {
        PlannedArchive plan = await PlannedArchive.OfAsync(
            [.. Day[..8], Day[8].Resized(160, 120), Day[9].Resized(960, 720), Day[10].Resized(320, 180),
                Day[11].Cropped(0, 30), Day[12].Cropped(40, 0)]);

        Assert.Equal(new Canvas(320, 240), Assert.Single(plan.Atlas.Views).Canvas);
        Assert.InRange(plan.WorstError(), 0, 0.3);
    }

    [Theory]
    [InlineData(16, 12)]
    [InlineData(1, 1)]
    public async Task Frames_too_small_to_register_are_one_view(int width, int height)
    {
        PlannedArchive plan = await PlannedArchive.OfAsync(
            [.. Day.Select(frame => frame.Resized(width, height))], keep: width == 1 ? SkipReason.Offline : null);

        Assert.All(plan.Views, view => Assert.Equal(1, view));
    }

    [Fact]
    public async Task Tiny_grey_frames_are_registered()
    {
        Snapshot[] frames = [.. Day[..8], Of(ShotAt(20, Homography.Translation(12, -6)))];

        PlannedArchive plan = await PlannedArchive.OfAsync([.. frames.Select(frame => frame.Grey().Resized(64, 48))]);

        Assert.All(plan.Views, view => Assert.Equal(1, view));
        Assert.InRange(plan.WorstError(), 0, 0.4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Unrelated_pictures_are_a_view_each(int count)
    {
        Snapshot[] frames = [.. Day[..count]
            .Select((frame, i) => frame.Painted((c, x, y) => frame.Image[c][i < 2 ? x : 319 - x, i % 2 == 0 ? y : 239 - y]))];

        Assert.Equal(Enumerable.Range(1, count), (await PlannedArchive.OfAsync(frames)).Views);
    }

    [Fact]
    public async Task A_frame_that_is_lost_after_its_survey_fails_alone()
    {
        PlannedArchive plan = await PlannedArchive.OfAsync(Day[..8], lost: 3);

        Assert.Equal(plan.Frames.Select((_, i) => i == 3 ? "failed" : null), plan.Reasons);
        Assert.Single(plan.Atlas.Views);
    }

    [Fact]
    public async Task The_plan_does_not_depend_on_the_threads()
    {
        static double[] Numbers(PlannedArchive plan) => [.. Enumerable.Range(0, Day.Length).SelectMany(i => plan.Placed(i).Pose.SourceToCanvas)];

        Assert.Equal(Numbers(await PlannedArchive.OfAsync(Day)), Numbers(await PlannedArchive.OfAsync(Day, cores: Cores.All)));
    }

    [Fact]
    public void An_atlas_of_a_newer_version_is_refused() =>
        Assert.Contains("newer version", Assert.Throws<InputException>(() => Atlas.Load([new AtlasRecord("state", [3, 0])])).Message);

    private static Shot ShotAt(int index, Homography frameToHome) => new()
    {
        Time = Morning.AddDays(index / 8).AddHours(index % 8),
        FrameToHome = frameToHome,
        Gain = new(1 + (0.2f * MathF.Sin(index))),
        Noise = 0.01f,
        People = 6,
        Clock = true,
    };
}
