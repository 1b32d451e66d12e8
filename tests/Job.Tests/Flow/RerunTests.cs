using Evenlight.Algorithms;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

/// <summary>What a second run does when the archive has changed.</summary>
public class RerunTests
{
    [Fact]
    public async Task New_frames_leave_earlier_subsequences_untouched()
    {
        using var rig = new FlowRig(..85);
        await rig.RunAsync();
        string first = rig.Row(0)["subsequence"];
        List<Dictionary<string, string>> earlier = rig.Out.Rows.FindAll(row => row["subsequence"] == first);

        rig.Add(85..);
        await rig.RunAsync();

        Assert.Equal(FlowRig.Stock[85..].Select(file => file.Name), rig.Sources(Stage.Survey));
        Assert.Equal(3, rig.Out.Rows.DistinctBy(row => row["subsequence"]).Count());
        Assert.Equal(earlier, rig.Out.Rows[..earlier.Count]);
        Assert.Empty(rig.Out.Rewritten().Intersect(earlier.SelectMany(row => row.Values)));
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task A_few_new_frames_are_the_only_ones_relit_and_many_renew_the_reflectance()
    {
        using var rig = new FlowRig(..20);
        await rig.RunAsync();

        rig.Add(20..22);
        await rig.RunAsync();
        Assert.Equal(FlowRig.Stock[20..22].Select(file => file.Name), rig.Sources(Stage.Relight));
        Assert.Empty(rig.Sources(Stage.Reconstruct));

        rig.Add(22..30);
        await rig.RunAsync();
        Assert.Contains(FlowRig.Stock[25].Name, rig.Sources(Stage.Reconstruct));
        Assert.Equal(30, rig.Sources(Stage.Relight).Count);
    }

    [Fact]
    public async Task Frames_that_arrive_for_the_past_take_their_place_in_time()
    {
        using var rig = new FlowRig(45..60);
        rig.Add(62..);
        await rig.RunAsync();
        Dictionary<string, string> last = rig.Row(129);

        rig.Add(..45);
        rig.Add(60..62);
        await rig.RunAsync();

        Assert.Equal(FlowRig.Stock.Select(file => file.Name), rig.Out.Rows.Select(row => row["source"]));
        Expect.All(rig.Out.Rows, row => Assert.Equal("ok", row["status"]));
        Assert.NotEqual(rig.Row(0)["subsequence"], rig.Row(60)["subsequence"]);
        Assert.Equal(rig.Row(59)["subsequence"], rig.Row(60)["subsequence"]);
        Assert.Equal(last, rig.Row(129));
        Assert.DoesNotContain(last["clean"], rig.Out.Rewritten());
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task Deleted_and_replaced_frames_lose_their_outputs()
    {
        using var rig = new FlowRig(..14);
        await rig.RunAsync();
        byte[] before = File.ReadAllBytes(rig.Out[rig.Row(5)["clean"]]);

        File.Delete(rig[FlowRig.Stock[3].Name]);
        rig.Add([(FlowRig.Stock[4].Name, []), (FlowRig.Stock[5].Name, FlowRig.Stock[40].Bytes)]);
        await rig.RunAsync();

        Assert.Equal(13, rig.Out.Rows.Count);
        Assert.Equal(("skipped", "empty", "", ""), (rig.Row(4)["status"], rig.Row(4)["reason"], rig.Row(4)["clean"], rig.Row(4)["h11"]));
        Assert.NotEqual(before, File.ReadAllBytes(rig.Out[rig.Row(5)["clean"]]));
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task The_earliest_of_equal_frames_is_the_one_kept_however_they_come_and_go()
    {
        using var rig = new FlowRig(2..12);
        rig.Add([(FlowRig.Stock[12].Name, FlowRig.Stock[5].Bytes)]);
        await rig.RunAsync();
        Assert.Equal(("ok", "duplicate"), (rig.Row(5)["status"], rig.Row(12)["reason"]));
        Assert.Contains(FlowRig.Stock[5].Name, rig.Row(12)["detail"]);

        rig.Add([(FlowRig.Stock[0].Name, FlowRig.Stock[5].Bytes)]);
        await rig.RunAsync();
        Assert.Equal(("ok", "duplicate", "duplicate"), (rig.Row(0)["status"], rig.Row(5)["reason"], rig.Row(12)["reason"]));
        Assert.Empty(rig.Out.Mismatches);

        File.Delete(rig[FlowRig.Stock[0].Name]);
        await rig.RunAsync();
        Assert.Equal(("ok", "duplicate"), (rig.Row(5)["status"], rig.Row(12)["reason"]));
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task A_copied_archive_with_new_file_dates_is_compared_and_not_redone()
    {
        using var rig = new FlowRig(..10);
        await rig.RunAsync();
        string moved = $"{rig.Archive}-moved";
        Directory.Move(rig.Archive, moved);
        Array.ForEach(Directory.GetFiles(moved), path => File.SetLastWriteTimeUtc(path, new DateTime(2020, 1, 1)));

        await rig.RunAsync(new JobSettings(moved));
        Expect.All(rig.Tasks, work => Assert.IsType<SurveyWork>(work));
        Assert.Empty(rig.Out.Rewritten().Intersect(rig.Out.Pictures));

        Assert.True((await rig.RunAsync(new JobSettings(moved))).WasUpToDate);
        Assert.Empty(rig.Tasks);
        Assert.Empty(rig.Out.Rewritten());
    }

    [Fact]
    public async Task Narrowing_the_times_keeps_results_and_widening_adds_to_them()
    {
        using var rig = new FlowRig(..16);
        JobSettings Between(int firstDay, int lastDay) =>
            rig.Settings with { Scan = new() { From = new DateTime(2024, 4, firstDay), To = new DateTime(2024, 4, lastDay, 23, 0, 0) } };

        await rig.RunAsync(Between(10, 17));
        Assert.Equal(8, rig.Out.Rows.Count);

        Assert.True((await rig.RunAsync(Between(12, 12))).WasUpToDate);

        await rig.RunAsync(Between(18, 30));
        Assert.Equal(FlowRig.Stock[..16].Select(file => file.Name), rig.Out.Rows.Select(row => row["source"]));
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task An_archive_that_has_mostly_vanished_is_refused_until_pruning_is_asked_for()
    {
        using var rig = new FlowRig(..10);
        await rig.RunAsync();
        List<string> before = rig.Out.Hashes();
        Array.ForEach(Directory.GetFiles(rig.Archive), File.Delete);

        Assert.Contains("--prune", (await Assert.ThrowsAsync<InputException>(() => rig.RunAsync())).Message);
        Assert.Equal(before, rig.Out.Hashes());

        await rig.RunAsync(rig.Settings with { Prune = true });
        Assert.Empty(rig.Out.Rows);
        Assert.Equal([rig.Out[".evenlight"]], Directory.GetDirectories(rig.Out.Root));
    }

    [Fact]
    public async Task Deleted_outputs_alone_are_made_again()
    {
        using var rig = new FlowRig(..10);
        await rig.RunAsync();
        List<string> before = rig.Out.Hashes();
        string[] lost = [rig.Row(2)["clean"], rig.Row(7)["mask"], rig.Row(0)["reflectance"]];
        Array.ForEach(lost, path => File.Delete(rig.Out[path]));

        await rig.RunAsync();

        Assert.Equal(before, rig.Out.Hashes());
        Assert.Equal(lost, rig.Out.Rewritten().Intersect(rig.Out.Pictures));
    }

    [Fact]
    public async Task A_second_camera_gets_a_view_of_its_own_and_leaves_the_first_alone()
    {
        using var rig = new FlowRig(..10);
        await rig.RunAsync();
        List<string> first = rig.Out.Pictures;

        rig.Add(FlowRig.Render(10, width: 128, turn: Math.PI).Select(file => ($"yard/{file.Name}", file.Bytes)));
        await rig.RunAsync();

        Expect.All(rig.Out.Rows, row => Assert.Equal(row["source"].Contains('/') ? ("2", "2") : ("1", "1"), (row["view"], row["subsequence"])));
        Assert.Empty(rig.Out.Rewritten().Intersect(first));
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task Losing_the_private_files_costs_only_work()
    {
        using FlowRig rig = new(..8), fresh = new(..9);
        await rig.RunAsync();
        Directory.Delete(rig.Out[".evenlight"], recursive: true);
        rig.Add(8..9);

        await rig.RunAsync();
        await fresh.RunAsync();

        Assert.Equal(fresh.Out.Hashes(), rig.Out.Hashes());
    }

    [Fact]
    public async Task Any_history_of_arrivals_and_deletions_ends_with_whole_subsequences_and_no_stray_file()
    {
        var random = new Random(4);
        using var rig = new FlowRig(0..0);
        for (int round = 0; round < 6; round++)
        {
            int start = random.Next(110), gone = random.Next(110);
            rig.Add(start..Math.Min(130, start + random.Next(1, 60)));
            Array.ForEach(FlowRig.Stock[gone..(gone + random.Next(20))], file => File.Delete(rig[file.Name]));

            await rig.RunAsync(rig.Settings with { Prune = true, Products = Products.Mask });

            List<Dictionary<string, string>> rows = rig.Out.Rows;
            Assert.Equal(FlowRig.Stock.Select(file => file.Name).Where(name => File.Exists(rig[name])), rows.Select(row => row["source"]));
            Expect.All(rows, row => Assert.Equal("ok", row["status"]));
            string[] ids = [.. rows.Select(row => row["subsequence"])];
            Assert.Equal(ids.Distinct(), ids.Where((id, i) => i == 0 || id != ids[i - 1]));
            Assert.Empty(rig.Out.Mismatches);
        }
    }
}
