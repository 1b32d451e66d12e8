using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

public sealed class AccountTests : IDisposable
{
    private const string Placed = "width = 1920, height = 1080, view = 1, h11 = 1, h12 = 0, h21 = 0, h22 = 1, h31 = 0, h32 = 0, h33 = 1";

    private readonly TempFolder folder = new();
    private readonly StoppedClock clock = new();
    private readonly DirectLedger ledger;
    private readonly JobAccount account;

    public AccountTests()
    {
        ledger = new DirectLedger(folder.Root);
        account = new JobAccount(folder.Root, clock);
    }

    public void Dispose()
    {
        ledger.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void The_index_follows_random_changes_as_a_new_load_does()
    {
        var random = new Random(6);
        var followed = new FrameIndex();
        int UnusedPosition(int step) => (1000 * random.Next(1000)) + step;
        for (int step = 0; step < 300; step++)
        {
            string some = $"id % 7 = {random.Next(7)}";
            Action change = random.Next(7) switch
            {
                0 => () => ledger.Add($"{step}.jpg", UnusedPosition(step), null),
                1 => () => ledger.Delete($"id = {random.Next(step + 1) / 2}"),
                2 => () => ledger.Update($"position = {UnusedPosition(step) + (random.Next(2) * 5_000_000)}", $"id = {random.Next(step + 1) / 2}"),
                3 => () => ledger.Update($"status = 'skipped', reason = 'r{step % 3}'", some),
                4 => () => ledger.Update($"status = 'ok', reason = NULL, shadow_share = {random.NextDouble()}", some),
                _ => () => ledger.Add($"{step}.jpg", 1_000_000 + step, DirectLedger.Start.AddHours(step)),
            };
            change();
            if (random.Next(3) > 0)
            {
                var loaded = new FrameIndex();
                LedgerSnapshot.Read(folder.Root, loaded.Refresh);
                LedgerSnapshot.Read(folder.Root, followed.Refresh);
                Assert.Equal(loaded.Frames.ToArray(), followed.Frames.ToArray());
                Assert.False(LedgerSnapshot.Read(folder.Root, followed.Refresh));
            }
        }

        Assert.True(followed.Frames.Length > 50);
    }

    [Theory]
    [InlineData(1969)]
    [InlineData(2024)]
    public void A_frame_lies_in_the_cell_of_its_date_and_hour(int year)
    {
        long first = ledger.Add("a.jpg", 1, new DateTime(year, 3, 1, 0, 10, 0));
        long last = ledger.Add("b.jpg", 2, new DateTime(year, 3, 20, 23, 59, 59));
        ledger.Add("c.jpg", 3, null);
        ledger.Update("status = 'skipped', reason = 'night'", $"id = {first}");
        ledger.Update("status = 'ok', shadow_share = 0.25", $"id = {last}");

        JsonObject calendar = account.Calendar(FrameFilter.All);

        Assert.Equal($"{year}-03-01", (string?)calendar["start"]);
        Assert.Equal(1, (int)calendar["untimed"]!);
        Assert.Equal($"""[[0,0,1,"night",null,{first}],[19,23,1,"ok",0.25,{last}]]""", calendar["cells"]!.ToJsonString());
    }

    [Fact]
    public void The_newest_good_frame_is_the_last_that_has_a_time_even_in_a_repeated_hour()
    {
        long untimed = ledger.Add("c.jpg", 3, null);
        ledger.Update("status = 'ok'", "true");
        Assert.Equal(untimed, GoodFrame.Newest(ledger.Database)?.Id);

        long summer = ledger.Add("a.jpg", 1, new DateTime(2021, 10, 31, 2, 45, 0)), winter = ledger.Add("b.jpg", 2, new DateTime(2021, 10, 31, 2, 15, 0));
        ledger.Update("status = 'ok', offset_minutes = 120, clean = 'a.jpg'", $"id = {summer}");
        ledger.Update("status = 'ok', offset_minutes = 60", $"id = {winter}");

        Assert.Equal(winter, GoodFrame.Newest(ledger.Database)?.Id);
        Assert.Equal("a.jpg", GoodFrame.Newest(ledger.Database, needsClean: true)?.Clean);
    }

    [Fact]
    public void Frames_without_times_are_laid_out_in_order()
    {
        for (int i = 0; i < 52; i++)
        {
            ledger.Add($"img{i}.jpg", i, null);
        }

        JsonObject calendar = account.Calendar(FrameFilter.All);

        Assert.Null(calendar["start"]);
        Assert.Equal("""[1,1,1,"pending",null,52]""", calendar["cells"]![51]!.ToJsonString());
    }

    [Fact]
    public void A_long_calendar_is_bounded_counts_every_frame_and_hides_no_failure()
    {
        ledger.Fill(20_000);
        ledger.Add("a clock gone wrong.jpg", int.MaxValue, new DateTime(2106, 2, 7));

        JsonArray cells = account.Calendar(FrameFilter.All)["cells"]!.AsArray();

        Assert.InRange(cells.Count, 10, OverviewSize.Screen.CalendarCells);
        Assert.Equal(20_001, cells.Sum(cell => (int)cell![2]!));
        Assert.Equal(150, (long)cells.Single(cell => (string?)cell![3] == "failed")![5]!);
    }

    [Fact]
    public void Trends_give_back_a_planted_shift_and_light()
    {
        ledger.Add("a.jpg", 1, DirectLedger.Start);
        ledger.Add("b.jpg", 2, DirectLedger.Start);
        ledger.Update($"{Placed}, h13 = 2 * id, h23 = -1.5, status = 'ok', sun_r = 2, sun_b = 1, shade_r = 0.1, shade_b = 0.4", "true");

        JsonNode point = Assert.Single(account.Trends(1)["points"]!.AsArray())!;

        Assert.Equal("[2,3,4]", point["x"]!.ToJsonString());
        Assert.Equal("[-1.5,-1.5,-1.5]", point["y"]!.ToJsonString());
        Assert.Equal((1, -2), ((double)point["sun"]![1]!, (double)point["shade"]![1]!));
    }

    [Fact]
    public void A_camera_of_another_size_that_fills_the_canvas_has_not_moved()
    {
        long id = ledger.Add("a.jpg", 1, DirectLedger.Start);
        ledger.Update(Placed, "true");
        ledger.Update("width = 960, height = 540, h11 = 2, h22 = 2, h13 = 0.5, h23 = 0.5", "true");

        Assert.Equal("[0,0]", account.Frame(id, FrameFilter.All)!["shift"]!.ToJsonString());
    }

    [Fact]
    public void The_overview_tells_of_a_replaced_camera_and_a_view_too_short_for_a_median()
    {
        ledger.Fill(3000);

        JsonNode views = JsonNode.Parse(account.Overview())!["views"]!;

        Assert.Contains("sharper", (string?)Assert.Single(views[0]!["replacements"]!.AsArray())!["detail"]);
        Assert.Equal((0, 3), ((int)views[0]!["framesWithoutMedian"]!, (int)views[1]!["framesWithoutMedian"]!));
    }

    [Fact]
    public void The_overview_rests_between_refreshes_and_misses_no_change()
    {
        string before = account.Overview();
        long id = ledger.Add("a.jpg", 1, DirectLedger.Start);
        Assert.NotNull(account.Frame(id, FrameFilter.All));
        Assert.Same(before, account.Overview());

        clock.Now += TimeSpan.FromMinutes(2);
        string after = account.Overview();
        Assert.Equal(1, (int)JsonNode.Parse(after)!["frames"]!["total"]!);
        Assert.Same(after, account.Overview(fresh: true));
    }

    [Fact]
    public void Paging_and_stepping_visit_exactly_the_frames_of_a_filter()
    {
        ledger.Fill(3000);
        var torn = new FrameFilter(Reason: "torn");
        List<long> expected = ledger.Database.List("SELECT id FROM frames WHERE reason = 'torn' ORDER BY position", row => row.Number());

        List<long> paged = [];
        long? after = null;
        do
        {
            JsonObject page = account.Frames(torn, after, limit: 4)!;
            paged.AddRange(page["frames"]!.AsArray().Select(frame => (long)frame!["id"]!));
            after = (long?)page["after"];
        }
        while (after is not null);

        Assert.True(expected.Count > 8);
        Assert.Equal(expected, paged);
        JsonObject second = account.Frame(expected[1], torn)!;
        Assert.Equal((expected[0], expected[2]), ((long)second["previous"]!, (long)second["next"]!));
        Assert.Null(account.Frame(expected[0], torn)!["previous"]);
    }

    [Fact]
    public void A_folder_is_running_while_held_and_interrupted_after()
    {
        ledger.Database.Execute("UPDATE facts SET value = 'running' WHERE name = $1", Fact.State);
        using (OutputFolder.Claim(folder.Root, []))
        {
            Assert.Equal("running", (string?)JobStatus.OfFolder(folder.Root)["state"]);
        }

        JsonObject status = JobStatus.OfFolder(folder.Root);
        Assert.Equal(("paused", "interrupted"), ((string?)status["state"], (string?)status["phase"]));
    }

    [Fact]
    public void A_newer_ledger_is_refused()
    {
        ledger.Database.Execute($"PRAGMA user_version = {LedgerSchema.Version + 1}");

        Assert.Contains("newer version", Assert.Throws<InputException>(() => JobStatus.OfFolder(folder.Root)).Message);
    }

    private sealed class StoppedClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
