using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Rendering;
using Evenlight.Seed;
using static Evenlight.Job.Tests.Snapshot;

namespace Evenlight.Job.Tests;

/// <summary>Scenes that grow, flow or change their season, and cameras that creep, turn their pictures or have a web on the lens.</summary>
public sealed class FieldSceneTests
{
    [Theory]
    [InlineData(0.6f)]
    [InlineData(0.03f)]
    [InlineData(0)]
    [InlineData(1)]
    public async Task Plants_that_grow_before_a_plain_backdrop_of_any_tone_are_one_steady_view(float backdrop)
    {
        PlannedArchive plan = await PlannedArchive.OfAsync([.. Enumerable.Range(0, 16).Select(age => Seedlings(age, backdrop))]);

        Assert.Empty(plan.Placements.OfType<Placement.Skipped>());
        Assert.All(plan.Views, view => Assert.Equal(1, view));
        Assert.InRange(plan.WorstError(), 0, 1);
    }

    [Theory]
    [InlineData(130)]
    [InlineData(100)]
    public async Task Ice_that_flows_is_no_tear_and_does_not_take_the_alignment_with_it(int top)
    {
        PlannedArchive plan = await PlannedArchive.OfAsync([.. Shaken(3).Select((frame, day) => frame.Painted((c, x, y) =>
            frame.ToScene.Apply(x, y) is var (across, down) && down > top ? 0.5f + (0.4f * Grain(across + day, down)) : frame.Image[c][x, y]))]);

        Assert.All(plan.Reasons, Assert.Null);
        Assert.InRange(plan.WorstError(), 0, 0.5);
        Assert.Contains("--ignore", Assert.Single(plan.Warnings));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public async Task A_web_that_outshines_the_scene_is_reported_and_most_frames_follow_the_scene(int firstWebbed)
    {
        static bool IsOnWeb(int x, int y) => float.Hypot(x - 190, y - 100) % 36 < 2 || Math.Abs(Math.Sin(5 * Math.Atan2(y - 100, x - 190))) * float.Hypot(x - 190, y - 100) < 5;

        PlannedArchive plan = await PlannedArchive.OfAsync(
            [.. Shaken(6).Select((frame, i) => frame.Painted((c, x, y) => i >= firstWebbed && IsOnWeb(x, y) ? 0.95f : 0.6f * frame.Image[c][x, y]))]);

        Assert.Matches("lens.*--ignore", Assert.Single(plan.Warnings));
        Assert.InRange(Enumerable.Range(0, 16).Select(plan.ErrorOf).Order().ElementAt(8), 0, 1.5);
    }

    [Fact]
    public async Task A_camera_that_creeps_leaves_no_view_of_a_few_frames()
    {
        PlannedArchive plan = await PlannedArchive.OfAsync([.. Enumerable.Range(0, 24).Select(day =>
            Of(new Shot { Time = Morning.AddDays(day).AddHours(1 + (day * 5 % 7)), FrameToHome = Homography.Translation(3 * (day - 12), 0) }))]);

        Assert.All(plan.Views.CountBy(view => view), view => Assert.InRange(view.Value, 5, 24));
        Assert.InRange(plan.WorstError(), 0, 0.5);
    }

    [Theory]
    [InlineData(70, 1)]
    [InlineData(0, 2)]
    public async Task A_wood_that_comes_into_leaf_is_one_view_by_its_horizon_and_else_a_warning_names_the_merge(int horizon, int views)
    {
        Snapshot Wood(int week) => Day[0].Painted((c, x, y) => y < horizon + (horizon / 5f * MathF.Sin(x / 23f)) ? 0.85f
            : (week < 6 ? 0.5f - (0.1f * c) : c == 1 ? 0.55f : 0.3f) * (1 + Grain(x + (week / 6 * 900), y) + (0.2f * Grain(x + (week * 400), y + 500)))) with
        {
            Time = Morning.AddDays(7 * week).AddHours(4),
        };

        PlannedArchive plan = await PlannedArchive.OfAsync([.. Enumerable.Range(0, 12).Select(Wood)]);

        Assert.Equal(views, plan.Views.Max());
        Assert.Equal(views - 1, plan.Warnings.Count(warning => warning.Contains("--merge-views 1,2")));
    }

    [Fact]
    public async Task Frames_with_a_wrong_orientation_tag_found_no_view_but_a_camera_that_was_turned_does()
    {
        PlannedArchive mistagged = await PlannedArchive.OfAsync([.. Day.Select((frame, i) => frame with { Orientation = i is >= 4 and < 8 ? 6 : i == 11 ? 3 : 1 })]);
        PlannedArchive turned = await PlannedArchive.OfAsync([.. Day.Select((frame, i) =>
            i < 10 ? frame : frame.Painted((c, x, y) => frame.Image[c][319 - x, 239 - y]) with { Orientation = 3 })]);

        Assert.Equal(Day.Select((_, i) => i is (>= 4 and < 8) or 11 ? SkipReason.Unplaced : null), mistagged.Reasons);
        Assert.Contains("orientation", Assert.Single(mistagged.Warnings));
        Assert.All(turned.Reasons, Assert.Null);
    }

    [Fact]
    public async Task An_all_sky_circle_is_judged_by_its_sky_and_not_by_its_surround()
    {
        static bool IsNight(int hour) => hour % 24 is < 6 or > 19;
        Snapshot Sky(int hour) => Day[0].Painted((c, x, y) => float.Hypot(x - 160, y - 120) switch
        {
            > 115 => 0.008f,
            > 90 => 0.25f + (0.2f * Grain(x, y)),
            _ => (IsNight(hour) ? 0.34f - (0.05f * c) : 0.55f + (0.15f * c)) * (1 + (0.1f * Grain((x + (hour * 300)) / 6.0, y / 6.0))),
        }) with
        { Time = Morning.Date.AddHours(hour) };

        PlannedArchive plan = await PlannedArchive.OfAsync([.. Enumerable.Range(0, 24).Select(i => Sky(3 * i))]);

        Assert.Equal(Enumerable.Range(0, 24).Select(i => IsNight(3 * i) ? SkipReason.Night : null), plan.Reasons);
    }

    /// <summary>One frame a day, of a camera that shakes by up to so many pixels but does not turn.</summary>
    private static IEnumerable<Snapshot> Shaken(int pixels) => Enumerable.Range(0, 16).Select(day => Of(new Shot
    {
        Time = Morning.AddDays(day).AddHours(1 + (day * 5 % 7)),
        FrameToHome = Homography.Translation(pixels * Math.Sin(day * day * 2.4), pixels * Math.Cos(day * day * 1.7)),
    }));

    /// <summary>From about -1 to 1, with detail of 3 and of 9 pixels.</summary>
    private static float Grain(double x, double y) => Lattice(x / 3, y / 3) + Lattice(x / 9, (y / 9) + 77) - 1;

    private static float Lattice(double x, double y)
    {
        static float At(double column, double row) => (uint)HashOf((int)column, (int)row) / (float)uint.MaxValue;
        static long HashOf(int column, int row) => (long)System.IO.Hashing.XxHash3.HashToUInt64([], (column * 100_003L) + row);

        (double left, double top) = (Math.Floor(x), Math.Floor(y));
        (float across, float down) = (Ramp.Smooth(0, 1, (float)(x - left)), Ramp.Smooth(0, 1, (float)(y - top)));
        return float.Lerp(float.Lerp(At(left, top), At(left + 1, top), across), float.Lerp(At(left, top + 1), At(left + 1, top + 1), across), down);
    }

    /// <summary>A tray of soil under lamps that never change, and leaves that rise and spread from it.</summary>
    private static Snapshot Seedlings(int age, float backdrop)
    {
        float size = 0.4f + (age / 25f);
        bool IsLeaf(int x, int y) => (x - 160) / size is > -70 and < 70 and var across && (190 - y) / size is > 0 and < 150 and var up && Lattice((across + 500) / 7, up / 7) > 0.6f;

        var noise = new Random(age);
        return Day[0].Painted((c, x, y) => (0.01f * noise.NextSingle()) + (x is > 70 and < 250 && y is >= 190 and < 214 ? (0.5f - (0.1f * c)) * (1 + (0.8f * Grain(x, y)))
            : IsLeaf(x, y) ? (c == 1 ? 0.6f : 0.2f)
            : backdrop)) with
        { Time = Morning.AddHours(6 * age), ToScene = Homography.Identity };
    }
}
