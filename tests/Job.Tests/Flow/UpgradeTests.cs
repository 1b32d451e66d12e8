using System.IO.Compression;
using Evenlight.Algorithms;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

/// <summary>What earlier releases stored, in format versions 1 and 2, opens whole.</summary>
public sealed class UpgradeTests : IDisposable
{
    private readonly FlowRig rig = new(..0);
    private readonly TempFolder unpacked = new();

    [Theory]
    [InlineData(1, 6)]
    [InlineData(2, 7)]
    public void It_can_be_read_without_being_changed(int format, int products)
    {
        Unpack(format);
        byte[] before = File.ReadAllBytes(rig.Out["ledger.sqlite"]);
        var frame = LedgerSnapshot.Read(rig.Out.Root, ledger => FrameRecord.Find(ledger, 1)!);
        Assert.Equal(("ok", format == 1), ((string?)frame["status"], frame["altered"] is null));
        Assert.Equal(products, frame["products"]!.AsObject().Count(product => File.Exists(rig.Out[(string)product.Value!])));
        Assert.Equal(before, File.ReadAllBytes(rig.Out["ledger.sqlite"]));
    }

    [Fact]
    public void The_dashboard_finds_what_changed_from_statistics_of_version_2()
    {
        Unpack(2);
        using var pictures = new FramePictures(rig.Out.Root, rig.Archive);
        var frame = LedgerSnapshot.Read(rig.Out.Root, ledger => FrameRecord.Find(ledger, 1)!);
        frame["products"]!["change"] = null;

        Assert.NotEmpty(pictures.Read(frame, "change", null, null) ?? []);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_next_run_says_what_it_redoes_and_keeps_the_rest(int format)
    {
        Unpack(format);
        List<Dictionary<string, string>> before = rig.Out.Rows;
        var job = RememberedJob.Read(rig.Out.Root, rig.Archive);
        JobSettings remembered = SettingsTable.Apply(job.Start, job.Record.With(new Dictionary<string, string[]>(), job.Folder));

        await rig.RunAsync(remembered);

        Assert.Contains("the pictures of 12 frames", Assert.Single(rig.Announcements), StringComparison.Ordinal);
        Assert.Empty(rig.Sources(Stage.Register));
        Assert.Empty(rig.Out.Mismatches);
        Expect.All(before.Zip(rig.Out.Rows), rows =>
        {
            Assert.Equal(rows.First.Keys, rows.Second.Keys.Take(rows.First.Count));
            Assert.All((string[])["source", "status", "h13", "clean", "registered", "invariant"], column => Assert.Equal(rows.First[column], rows.Second[column]));
            Assert.NotEqual("", rows.Second["altered"]);
        });
        Assert.Equal(
            (remembered.Products & ~Products.Unlit).Names().Append("reflectance").Order(), rig.Out.Rewritten().Intersect(rig.Out.Pictures).Select(path => path.Split('/')[0]).Distinct());

        Assert.True((await rig.RunAsync(remembered)).WasUpToDate);
        Assert.Empty(rig.Announcements);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(1, 12)]
    [InlineData(2, 9)]
    public async Task Its_frames_whose_originals_are_gone_keep_their_pictures(int format, int gone)
    {
        Unpack(format);
        List<Dictionary<string, string>> before = rig.Out.Rows.FindAll(row => row["status"] == "ok");
        before[..gone].ForEach(row => File.Delete(rig[row["source"]]));

        Assert.Equal(12, (await rig.RunAsync(rig.Settings with { Retain = true })).Frames["ok"]);

        Assert.Contains(rig.Announcements, sentence => sentence.StartsWith("Warning: --products was clean,mask,registered", StringComparison.Ordinal));
        Assert.Equal(before[gone..].Select(row => row["clean"]), before.Select(row => row["clean"]).Intersect(rig.Out.Rewritten()));
        Assert.Empty(rig.Out.Mismatches);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task The_exact_place_that_it_held_is_gone_from_the_file(int format)
    {
        Unpack(format);
        using (var ledger = new Database(rig.Out["ledger.sqlite"]))
        {
            ledger.Execute($"INSERT OR REPLACE INTO facts VALUES ('{Fact.ExifPlace}', '45.4642,9.1919')");
        }

        await rig.RunAsync();

        Assert.True(File.ReadAllBytes(rig.Out["ledger.sqlite"]).AsSpan().IndexOf("45.4642"u8) < 0);
    }

    [Theory]
    [InlineData(1, (int)Stage.Reconstruct)]
    [InlineData(1, (int)Stage.Relight)]
    [InlineData(2, (int)Stage.Relight)]
    public async Task An_interrupted_upgrade_ends_like_one_that_was_not(int format, int stage)
    {
        using var plain = new UpgradeTests();
        plain.Unpack(format);
        Unpack(format);
        await plain.rig.RunAsync();

        await rig.InterruptAsync((Stage)stage, task: 1);
        await rig.RunAsync();

        Assert.Single(rig.Announcements);
        Assert.Equal(plain.rig.Out.Hashes(), rig.Out.Hashes());
    }

    [Fact]
    public async Task A_later_copy_of_one_of_its_frames_is_a_duplicate()
    {
        Unpack(1);
        File.Copy(Path.Combine(rig.Archive, "2024-09-10_08-20-00.jpg"), Path.Combine(rig.Archive, "2024-09-12_12-00-00.jpg"));

        await rig.RunAsync();

        Assert.Equal(PlacementRecords.Duplicate, rig.Out.Rows[^1]["reason"]);
    }

    [Fact]
    public void Its_model_is_read_whole()
    {
        Unpack(1);
        byte[] file = File.ReadAllBytes(unpacked["model.json"]);
        ChromagenicModel model = ChromagenicModel.Parse(file, "model.json");

        Assert.Equal((36, 180), (model.Lights.Length, model.Blends.Length));
        Assert.Equal(file, model.ToJson());
    }

    public void Dispose()
    {
        rig.Dispose();
        unpacked.Dispose();
    }

    private void Unpack(int format)
    {
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Fixtures", $"format-{format}.zip"), unpacked.Root);
        Directory.Delete(rig.Archive);
        Directory.Move(unpacked["archive"], rig.Archive);
        Directory.Move(unpacked["results"], rig.Out.Root);
    }
}
