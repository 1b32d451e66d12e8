using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Pixels;
using Evenlight.Rendering;
using Evenlight.Seed;
using static Evenlight.Job.Tests.Snapshot;

namespace Evenlight.Job.Tests;

public sealed class JudgingTests
{
    private const int Changed = 6;

    private static readonly Dictionary<string, Func<Snapshot, Snapshot>> Changes = new()
    {
        ["black"] = frame => frame.Painted((c, x, y) => frame.Image[c][x, y] / 30),
        ["overexposed"] = frame => frame.Painted((c, x, y) => frame.Image[c][x, y] * 12),
        ["blue card"] = frame => frame.Painted((c, x, y) => IsWriting(x, y) ? 1 : c / 3f),
        ["black card"] = frame => frame.Painted((_, x, y) => IsWriting(x, y) ? 1 : 0),
        ["colour bars"] = frame => frame.Painted((c, x, _) => 0.9f * ((x / 40 >> c) & 1)),
        ["torn in the middle"] = frame => Torn(frame, 112, 130),
        ["torn at the top"] = frame => Torn(frame, 8, 130),
        ["torn by one block"] = frame => Torn(frame, 160, 3),
        ["with a band twice"] = frame => frame.Painted((c, x, y) => frame.Image[c][x, y is >= 96 and < 144 ? y - 48 : y]),
        ["with its sky twice"] = frame => frame.Painted((c, x, y) => y >= 144 ? frame.Image[c][x, y] : y % 48 > 42 && x % 37 < 6 ? 0.2f : 0.6f + (y % 48 / 200f)),
        ["without its key frame"] = frame => frame.Painted(
            (c, x, y) => 0.5f + (x > 230 ? 0.3f * (frame.Image[1][x, y] - Day[0].Image[1][x, y]) : (x % 50) + (y % 50) < 3 ? 0.4f : 0)),
        ["smeared"] = frame => frame.Painted((c, x, y) => frame.Image[c][x, Math.Min(y, 150)]),
        ["filled with green"] = frame => frame.Painted((c, x, y) => y < 100 ? frame.Image[c][x, y] : c == 1 ? 0.53f : 0),
        ["another place"] = frame => frame.Painted((c, x, y) => frame.Image[c][319 - x, 239 - y]),
        ["dull"] = frame => frame.Painted((c, x, y) => frame.Image[c][x, y] * 0.4f),
        ["grey"] = frame => frame.Grey(),
        ["foggy"] = frame => Fogged(frame, 0.12f),
        ["snowy"] = frame => Of(new Shot { Time = frame.Time!.Value, Snow = 1, Overcast = 1, Noise = 0.01f, FrameToHome = frame.ToScene }),
        ["behind a lorry"] = frame => frame.Painted((c, x, y) => y > 150 && x < 280 ? 0.2f * c : frame.Image[c][x, y]),
    };

    [Theory]
    [InlineData("black", SkipReason.Night)]
    [InlineData("overexposed", SkipReason.Whiteout)]
    [InlineData("blue card", SkipReason.Offline)]
    [InlineData("black card", SkipReason.Offline)]
    [InlineData("colour bars", SkipReason.Offline)]
    [InlineData("torn in the middle", SkipReason.Torn)]
    [InlineData("torn at the top", SkipReason.Torn)]
    [InlineData("torn by one block", SkipReason.Torn)]
    [InlineData("with a band twice", SkipReason.Torn)]
    [InlineData("with its sky twice", SkipReason.Torn)]
    [InlineData("without its key frame", SkipReason.Torn)]
    [InlineData("smeared", SkipReason.Torn)]
    [InlineData("filled with green", SkipReason.Torn)]
    [InlineData("another place", SkipReason.Unplaced)]
    public async Task A_bad_frame_is_skipped_with_its_reason_unless_that_is_taken_back(string change, string reason)
    {
        PlannedArchive plan = await PlannedArchive.OfAsync(With(change));
        PlannedArchive kept = await PlannedArchive.OfAsync(With(change), keep: reason);

        Assert.Equal(plan.Frames.Select((_, i) => i == Changed ? reason : null), plan.Reasons);
        Assert.Single(plan.Atlas.Views);
        Assert.All(kept.Reasons, Assert.Null);
    }

    [Theory]
    [InlineData("dull")]
    [InlineData("grey")]
    [InlineData("foggy")]
    [InlineData("snowy")]
    [InlineData("behind a lorry")]
    public async Task A_poor_day_is_still_a_day(string change)
    {
        PlannedArchive plan = await PlannedArchive.OfAsync(With(change));

        Assert.All(plan.Views, view => Assert.Equal(1, view));
        Assert.InRange(plan.ErrorOf(Changed), 0, 0.3);
    }

    [Fact]
    public async Task Fog_that_hides_everything_is_skipped_like_a_covered_lens_and_if_kept_takes_the_pose_of_its_neighbour()
    {
        Snapshot[] frames = [.. Day[..8], Fogged(Day[8], 0)];
        PlannedArchive plan = await PlannedArchive.OfAsync(frames, keep: SkipReason.Whiteout);

        Assert.Equal(SkipReason.Whiteout, (await PlannedArchive.OfAsync(frames)).Reasons[8]);
        Assert.True(plan.Placed(8).Borrowed);
        Assert.Equal(plan.Placed(7).Pose.SourceToCanvas.ToArray(), plan.Placed(8).Pose.SourceToCanvas.ToArray());
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 10)]
    [InlineData(true, 0)]
    [InlineData(true, -8)]
    [InlineData(true, null)]
    public async Task Lit_nights_are_skipped_though_they_are_brighter_and_more_than_the_days(bool infrared, int? clockError)
    {
        Snapshot[] nights = [.. Day[..10]
            .Select((frame, i) => (infrared ? frame.Grey() : frame).Lit(infrared) with { Time = Morning.AddHours(13.5 + (0.5 * i)) })];
        Snapshot[] frames = [.. Day.Where((_, i) => i % 2 == 0).Concat(nights)
            .Select(frame => frame with { Time = frame.Time + (clockError * TimeSpan.FromHours(1)) })];

        PlannedArchive plan = await PlannedArchive.OfAsync(frames);

        Assert.Equal(frames.Select((_, i) => i < 8 ? null : SkipReason.Night), plan.Reasons);
        Assert.Single(plan.Atlas.Views);
    }

    [Fact]
    public async Task Bright_fog_makes_no_night_of_the_clear_frames()
    {
        PlannedArchive plan = await PlannedArchive.OfAsync([.. Day.Select((frame, i) => i is >= 4 and < 8 ? Fogged(frame, 0.1f) : frame)]);

        Assert.All(plan.Reasons, Assert.Null);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(24)]
    public async Task A_frozen_stream_under_a_running_clock_counts_once(int clockRow)
    {
        Snapshot[] frames = [.. Day.Select((frame, i) => i is >= 4 and < 13 ? Day[3] with { Time = frame.Time } : frame)
            .Select((frame, i) => frame.Painted((c, x, y) => y >= clockRow && y < clockRow + 8 && x < 4 * i ? 1 : frame.Image[c][x, y]))];

        Assert.Equal(frames.Select((_, i) => i is >= 4 and < 13 ? SkipReason.Frozen : null), (await PlannedArchive.OfAsync(frames)).Reasons);
    }

    [Fact]
    public async Task Infrared_twins_are_skipped()
    {
        Snapshot[] frames = [.. Day[..8].SelectMany(frame => new[] { frame, frame.Grey() })];

        Assert.Equal(frames.Select((_, i) => i % 2 == 1 ? SkipReason.Infrared : null), (await PlannedArchive.OfAsync(frames)).Reasons);
    }

    [Fact]
    public async Task A_lasting_blank_strip_is_a_privacy_mask_and_no_tear()
    {
        PlannedArchive plan = await PlannedArchive.OfAsync(
            [.. Day.Select((frame, i) => i < 10 ? frame : frame.Painted((c, x, y) => y < 180 ? frame.Image[c][x, y] : 0))]);

        Assert.All(plan.Reasons, Assert.Null);
    }

    [Fact]
    public async Task Frames_out_of_focus_found_no_view()
    {
        Snapshot Blurred(Snapshot frame, int sigma) =>
            frame with { Image = new(Blur.Gaussian(frame.Image[0], sigma), Blur.Gaussian(frame.Image[1], sigma), Blur.Gaussian(frame.Image[2], sigma)) };

        Assert.Single((await PlannedArchive.OfAsync([.. Day.Select((frame, i) => i % 4 == 2 ? Blurred(frame, 3 + (i / 8)) : frame)])).Atlas.Views);
    }

    [Fact]
    public async Task A_large_patterned_thing_that_creeps_does_not_take_the_alignment_with_it()
    {
        float Pattern(int c, int x, int y) => new Random((c * 9973) + (x / 8 * 101) + (y / 8 * 7919)).NextSingle();
        Snapshot[] frames = [.. Day.Select((frame, i) => i is < 5 or > 10 ? frame
            : frame.Painted((c, x, y) => y is > 40 and < 220 && x - (3 * i) is > 30 and < 210 ? Pattern(c, x - (3 * i), y) : frame.Image[c][x, y]))];

        Assert.InRange((await PlannedArchive.OfAsync(frames)).WorstError(), 0, 1);
    }

    [Fact]
    public async Task The_clock_alone_makes_no_night()
    {
        PlannedArchive plan = await PlannedArchive.OfAsync([.. Day.Select((frame, i) => frame with { Time = Morning.AddHours(7.5 * i) })]);

        Assert.All(plan.Reasons, Assert.Null);
    }

    [Fact]
    public async Task A_card_with_a_photograph_and_a_clock_founds_no_view_though_it_is_commoner()
    {
        Snapshot photograph = Changes["another place"](Day[0]);
        Snapshot[] cards = [.. Enumerable.Range(0, 8)
            .Select(i => photograph.Painted((c, x, y) => y < 10 && x < 5 * i ? 1 : photograph.Image[c][x, y]))];

        PlannedArchive plan = await PlannedArchive.OfAsync([.. cards, .. Day[..6]]);

        Assert.Equal(plan.Frames.Select((_, i) => i < 8 ? SkipReason.Offline : null), plan.Reasons);
    }

    [Fact]
    public async Task Drifting_clouds_are_no_tear()
    {
        Snapshot first = Day[0], drifted = first.Painted((c, x, y) => first.Image[c][y < 70 ? Math.Max(x - 9, 0) : x, y]);

        Assert.All((await PlannedArchive.OfAsync([first, drifted], windowSize: 1)).Reasons, Assert.Null);
    }

    [Fact]
    public async Task Frames_torn_alike_found_no_view()
    {
        PlannedArchive plan = await PlannedArchive.OfAsync([.. Day.Select((frame, i) => i % 4 == 1 ? Torn(frame, 8, 130) : frame)]);

        Assert.Equal(Day.Select((_, i) => i % 4 == 1 ? SkipReason.Torn : null), plan.Reasons);
    }

    [Fact]
    public async Task An_archive_of_nights_has_no_view_unless_they_are_kept()
    {
        Snapshot[] nights = [.. Day[..3].Select(Changes["black"])];

        Assert.Empty((await PlannedArchive.OfAsync(nights)).Atlas.Views);
        Assert.All((await PlannedArchive.OfAsync(nights, keep: SkipReason.Night)).Views, view => Assert.Equal(1, view));
    }

    private static Snapshot[] With(string change) => [.. Day[..8].Select((frame, i) => i == Changed ? Changes[change](frame) : frame)];

    private static bool IsWriting(int x, int y) => y is > 110 and < 125 && x is > 90 and < 230 && x % 6 < 2;

    private static Snapshot Torn(Snapshot frame, int row, int shift) =>
        frame.Painted((c, x, y) => frame.Image[c][y < row ? x : (x + shift) % 320, y]);

    private static Snapshot Fogged(Snapshot frame, float visible)
    {
        var noise = new Random(1);
        return frame.Painted((c, x, y) => (visible * frame.Image[c][x, y]) + 0.7f - (y / 2000f) + (0.02f * noise.NextSingle()));
    }
}
