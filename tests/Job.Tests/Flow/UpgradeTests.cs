using System.IO.Compression;
using Evenlight.Algorithms;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

/// <summary>What the first release stored, in format version 1, opens whole.</summary>
public sealed class UpgradeTests : IDisposable
{
    private readonly FlowRig rig = new(..0);
    private readonly TempFolder unpacked = new();

    public UpgradeTests()
    {
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1.zip"), unpacked.Root);
        Directory.Delete(rig.Archive);
        Directory.Move(unpacked["archive"], rig.Archive);
        Directory.Move(unpacked["results"], rig.Out.Root);
    }

    [Fact]
    public void It_can_be_read_without_being_changed()
    {
        byte[] before = File.ReadAllBytes(rig.Out["ledger.sqlite"]);
        using (var ledger = LedgerSnapshot.Open(rig.Out.Root))
        {
            var frame = FrameRecord.Find(ledger, 1)!;
            Assert.Equal(("ok", null), ((string?)frame["status"], frame["altered"]));
            Assert.Equal(6, frame["products"]!.AsObject().Count(product => File.Exists(rig.Out[(string)product.Value!])));
        }

        Assert.Equal(before, File.ReadAllBytes(rig.Out["ledger.sqlite"]));
    }

    [Fact]
    public async Task The_next_run_says_what_it_redoes_and_keeps_the_rest()
    {
        List<Dictionary<string, string>> before = rig.Out.Rows;

        await rig.RunAsync();

        Assert.Contains("the pictures of 12 frames", Assert.Single(rig.Announcements), StringComparison.Ordinal);
        Assert.Empty(rig.Sources(Stage.Register));
        Assert.Empty(rig.Out.Mismatches);
        Assert.All(before.Zip(rig.Out.Rows), rows =>
        {
            Assert.Equal(rows.First.Keys, rows.Second.Keys.Take(rows.First.Count));
            Assert.All((string[])["source", "status", "h13", "clean", "registered", "invariant"], column => Assert.Equal(rows.First[column], rows.Second[column]));
            Assert.NotEqual("", rows.Second["altered"]);
        });
        Assert.Equal(["clean", "mask", "reflectance"], rig.Out.Rewritten().Intersect(rig.Out.Pictures).Select(path => path.Split('/')[0]).Distinct());

        Assert.True((await rig.RunAsync()).WasUpToDate);
        Assert.Empty(rig.Announcements);
    }

    [Theory]
    [InlineData((int)Stage.Reconstruct)]
    [InlineData((int)Stage.Relight)]
    public async Task An_interrupted_upgrade_ends_like_one_that_was_not(int stage)
    {
        using var plain = new UpgradeTests();
        await plain.rig.RunAsync();

        await rig.InterruptAsync((Stage)stage, task: 1);
        await rig.RunAsync();

        Assert.Single(rig.Announcements);
        Assert.Equal(plain.rig.Out.Hashes(), rig.Out.Hashes());
    }

    [Fact]
    public async Task A_later_copy_of_one_of_its_frames_is_a_duplicate()
    {
        File.Copy(Path.Combine(rig.Archive, "2024-09-10_08-20-00.jpg"), Path.Combine(rig.Archive, "2024-09-12_12-00-00.jpg"));

        await rig.RunAsync();

        Assert.Equal(PlacementRecords.Duplicate, rig.Out.Rows[^1]["reason"]);
    }

    [Fact]
    public void Its_model_is_read_whole()
    {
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
}
