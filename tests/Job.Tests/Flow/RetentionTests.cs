using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

/// <summary>No result is deleted unless the user asks, and none before its replacement is there.</summary>
public class RetentionTests
{
    private static void Delete(FlowRig rig, Range frames) => Array.ForEach(FlowRig.Stock[frames], file => File.Delete(rig[file.Name]));

    private static IEnumerable<string> Contents(FlowRig rig, string product) => rig.Out.Hashes().Where(line => line.Contains($"{product}/")).Select(line => line.Split(' ')[1]);

    [Fact]
    public async Task Frames_that_are_gone_are_retired_and_come_back_with_retain_or_with_their_originals()
    {
        using var rig = new FlowRig(..12);
        await rig.RunAsync();
        (List<string> whole, string[] pictures, List<Dictionary<string, string>> rows) = (rig.Out.Hashes(), [.. Contents(rig, "clean").Order()], rig.Out.Rows);

        Delete(rig, ..3);
        JobSummary summary = await rig.RunAsync();
        Assert.Matches("^Warning: 3 frames are no longer in the archive.*retired.*--retain.*--prune", Assert.Single(rig.Announcements));
        Assert.Equal(rows[3..], rig.Out.Rows);
        Assert.Equal(rows[..3].Select(row => $"retired/{row["clean"]}"), rig.Out.RetiredRows.Select(row => row["clean"]));
        Assert.Equal(pictures, Contents(rig, "clean").Order());
        Assert.Equal((9, 9, rows[3]["time"]), (summary.Frames.Total, summary.Views[0].Frames, ScannedFile.Iso(summary.Views[0].First, null)));
        Assert.Empty(rig.Tasks);
        Assert.Empty(rig.Out.Mismatches);
        Assert.True((await rig.RunAsync()).WasUpToDate);

        await rig.RunAsync(rig.Settings with { Retain = true });
        Assert.Equal(rows, rig.Out.Rows);
        Assert.False(Directory.Exists(rig.Out["retired"]));

        await rig.RunAsync();
        rig.Add(..3);
        await rig.RunAsync();
        Assert.Equal(whole, rig.Out.Hashes());
        Assert.Empty(rig.Sources(Stage.Relight));
    }

    [Fact]
    public async Task Only_pruning_deletes_them()
    {
        using var rig = new FlowRig(..12);
        await rig.RunAsync();
        Delete(rig, ..3);
        await rig.RunAsync();

        await rig.RunAsync(rig.Settings with { Prune = true });

        Assert.Equal(9, Contents(rig, "clean").Count());
        Assert.False(Directory.Exists(rig.Out["retired"]));
        Assert.Empty(rig.Out.Mismatches);
    }

    [Theory]
    [InlineData(7, 20)]
    [InlineData(30, 30)]
    [InlineData(3, 4)]
    public async Task A_camera_that_keeps_only_its_latest_frames_ends_with_all_of_them(int step, int room)
    {
        using var rig = new FlowRig(0..0);
        int end = Math.Min(130, 16 * step) / step * step;
        for (int last = step; last <= end; last += step)
        {
            rig.Add((last - step)..last);
            Delete(rig, ..Math.Max(0, last - room));
            await rig.RunAsync(rig.Settings with { Retain = true });
        }

        Assert.Equal(FlowRig.Stock[..end].Select(file => (file.Name, "ok", "1")), rig.Out.Rows.Select(row => (row["source"], row["status"], row["view"])));
        Assert.Equal(end, Contents(rig, "clean").Count());
        Assert.InRange(rig.Out.Rows.DistinctBy(row => row["subsequence"]).Count(), end / 60, 4);
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task Retained_frames_outlast_any_change_of_settings_on_the_same_canvas()
    {
        using var rig = new FlowRig(..60);
        JobSettings retaining = rig.Settings with { Retain = true };
        await rig.RunAsync(retaining);
        List<Dictionary<string, string>> before = rig.Out.Rows;
        Delete(rig, ..48);

        JobSettings[] changes =
        [
            retaining with { Method = ReflectanceMethod.Weiss, Products = Products.All, IsLossless = true, Balance = "grey-world" },
            retaining with { IgnoreMask = PatternedArchive.Mask() }, retaining with { Place = new(45.46, 9.19) }, retaining with { Aligns = false },
            retaining with { Scan = new() { ClockShift = TimeSpan.FromDays(-3) } }, retaining,
        ];
        foreach (JobSettings settings in changes)
        {
            Assert.Equal(60, (await rig.RunAsync(settings)).Frames["ok"]);
            Assert.Equal(before.Select(row => row["source"]), rig.Out.Rows.Select(row => row["source"]));
            Assert.Equal(DateTime.Parse(before[0]["time"], CultureInfo.InvariantCulture) + settings.Scan.ClockShift, DateTime.Parse(rig.Row(0)["time"], CultureInfo.InvariantCulture));
            Assert.Empty(rig.Out.Rewritten().Intersect(before[..48].Select(row => row["clean"])));
            Expect.All(rig.Out.Rows, row => Assert.Equal("1", row["view"]));
            Assert.Empty(rig.Out.Mismatches);
        }

        Assert.Equal(double.Parse(before[59]["h13"], CultureInfo.InvariantCulture), double.Parse(rig.Row(59)["h13"], CultureInfo.InvariantCulture), 0.3);
    }

    [Theory]
    [InlineData("shadows", (int)Stage.Relight)]
    [InlineData("format", (int)Stage.Relight)]
    [InlineData("method", (int)Stage.Reconstruct)]
    [InlineData("ignore", (int)Stage.Reconstruct)]
    [InlineData("place", (int)Stage.Survey)]
    [InlineData("clock-shift", (int)Stage.Reconstruct)]
    public async Task A_change_of_settings_deletes_no_picture_before_its_replacement_is_there(string flag, int stage)
    {
        using var rig = new FlowRig(..10);
        await rig.RunAsync(rig.Settings with { Products = Products.Default | Products.Illumination });
        List<string> before = rig.Out.Pictures;
        JobSettings changed = flag switch
        {
            "shadows" => rig.Settings with { KeepsShadows = true },
            "format" => rig.Settings with { IsLossless = true },
            "method" => rig.Settings with { Method = ReflectanceMethod.Weiss },
            "ignore" => rig.Settings with { IgnoreMask = PatternedArchive.Mask() },
            "place" => rig.Settings with { Place = new(45.46, 9.19) },
            _ => rig.Settings with { Scan = new() { ClockShift = TimeSpan.FromDays(40) } },
        };

        await rig.InterruptAsync((Stage)stage, task: 1, changed);
        Assert.Contains(rig.Announcements, sentence => sentence.StartsWith($"Warning: --{flag} ", StringComparison.Ordinal) && sentence.Contains("redone"));
        Assert.Empty(before.Except(rig.Out.Pictures));

        await rig.RunAsync(changed);
        Assert.Equal(before.Count, rig.Out.Pictures.Count);
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task A_frame_that_fails_to_be_redone_keeps_the_pictures_that_it_had()
    {
        using var rig = new FlowRig(..8);
        await rig.RunAsync();
        byte[] picture = File.ReadAllBytes(rig.Out[rig.Row(2)["clean"]]);
        rig.BeforeTask = work => _ = work is RelightWork && work.Subjects().Any(frame => frame.Source == FlowRig.Stock[2].Name) ? throw new InvalidOperationException("No.") : 0;

        await rig.RunAsync(rig.Settings with { KeepsShadows = true });

        Assert.Equal("failed", rig.Row(2)["status"]);
        Assert.Equal(picture, File.ReadAllBytes(rig.Out[rig.Row(2)["clean"]]));
    }

    [Fact]
    public async Task A_camera_that_reuses_its_names_loses_no_frame()
    {
        using var rig = new FlowRig(0..0);
        for (int round = 0; round < 3; round++)
        {
            rig.Add(Enumerable.Range(0, 6).Select(i => ($"shot{i}.jpg", TestPictures.WithExif(FlowRig.Stock[(6 * round) + i].Bytes, time: $"2024:04:{10 + (6 * round) + i} 12:00:00"))));
            await rig.RunAsync(rig.Settings with { Retain = true });
        }

        Assert.Equal(Enumerable.Range(10, 18).Select(day => ($"2024-04-{day}T12:00:00", "ok")), rig.Out.Rows.Select(row => (row["time"], row["status"])));
        Assert.Equal(("shot0.jpg~1", "shot5.jpg"), (rig.Out.Rows[0]["source"], rig.Out.Rows[^1]["source"]));
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task Frames_that_the_flags_leave_out_are_retired_even_with_retain()
    {
        using var rig = new FlowRig(..10);
        await rig.RunAsync();
        List<string> whole = rig.Out.Hashes();

        await rig.RunAsync(rig.Settings with { Retain = true, Scan = new() { Exclude = [FlowRig.Stock[4].Name] } });
        Assert.Equal((9, 1), (rig.Out.Rows.Count, rig.Out.RetiredRows.Count));

        await rig.RunAsync();
        Assert.Equal(whole, rig.Out.Hashes());
    }

    [Fact]
    public async Task A_retained_frame_is_measured_as_its_original_was()
    {
        using var rig = new FlowRig(..12);
        await rig.RunAsync();
        List<Reading> Measure()
        {
            var view = FinishedView.Open(rig.Out.Root, null);
            Region region = Region.FromCorners("part", [new(11, 37), new(70, 30), new(90, 85), new(20, 90)], view.Width, view.Height);
            return [.. new Greenness(view, [region], product: null, rig.Archive, Cores.One).OfFrames(new(), Assert.Null, default)];
        }

        List<Reading> before = Measure();
        Delete(rig, ..8);
        await rig.RunAsync(rig.Settings with { Retain = true });

        Assert.Equal(before, Measure(), (was, now) => Math.Abs(was.Coordinates.Y - now.Coordinates.Y) < 0.001 && Math.Abs((was.Colours.Means.Y / now.Colours.Means.Y) - 1) < 0.02);
    }

    [Fact]
    public async Task Any_history_without_pruning_keeps_every_picture_that_was_made()
    {
        var random = new Random(20);
        using var rig = new FlowRig(0..0);
        HashSet<string> made = [];
        for (int round = 0; round < 10; round++)
        {
            int start = random.Next(50), gone = random.Next(60);
            rig.Add(start..(start + random.Next(5, 25)));
            Delete(rig, gone..(gone + random.Next(8)));
            JobSettings settings = rig.Settings with { Retain = random.Next(2) == 0, KeepsShadows = random.Next(3) == 0, Products = Products.Clean };

            await rig.RunAsync(settings);

            made.UnionWith(rig.Out.Rows.Select(row => row["source"]));
            Assert.Equal(made.Order(), rig.Out.Rows.Concat(rig.Out.RetiredRows).Select(row => row["source"]).Order());
            Assert.Equal(made.Order().Where(name => settings.Retain || File.Exists(rig[name])), rig.Out.Rows.Select(row => row["source"]));
            Assert.Equal(made.Count, Contents(rig, "clean").Count());
            Assert.Empty(rig.Out.Mismatches);
        }
    }
}
