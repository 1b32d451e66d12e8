using System.Drawing;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Imaging;
using Evenlight.Messages;
using Evenlight.Rendering;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

/// <summary><c>--hide</c> and <c>--protect</c>.</summary>
public class MaskTests
{
    [Theory]
    [InlineData(12, 14, false)]
    [InlineData(5, 14, false)]
    [InlineData(5, -14, true)]
    [InlineData(10, 50, false)]
    [InlineData(10, -70, true)]
    public async Task The_hidden_area_follows_the_scene_through_a_knock(int knockAt, double knock, bool isGivenLater)
    {
        using var rig = new FlowRig(0..0);
        PatternedArchive.Write(rig.Archive, frames: 16, knockAt, knock);
        JobSettings all = rig.Settings with { Products = Products.All };
        if (isGivenLater)
        {
            await rig.RunAsync(all);
            Assert.Contains(rig.Out.Pictures, path => PatternedArchive.Shows(File.ReadAllBytes(rig.Out[path])));
        }

        Assert.Equal(16, (await rig.RunAsync(all with { HideMask = PatternedArchive.Mask() })).Frames["ok"]);

        AssertHidden(rig);
        using Raster clean = FrameCodec.Decode(File.ReadAllBytes(rig.Out[rig.Out.Rows[^1]["clean"]]));
        Assert.InRange(clean.Pixels.ToArray().Chunk(3).Count(pixel => pixel.Max() < 8), 1500, 2 * 54 * 46);
    }

    [Fact]
    public async Task Nothing_that_is_made_depends_on_what_lies_in_the_hidden_area()
    {
        using var rig = new FlowRig(0..0);
        IReadOnlyList<RenderedFile> files = PatternedArchive.Write(rig.Archive, frames: 8, knockAt: 8, knock: 0);
        using var other = new FlowRig(0..0);
        foreach (RenderedFile file in files)
        {
            using Raster picture = FrameCodec.Decode(File.ReadAllBytes(rig[file.Source]));
            rig.Add([(file.Source, FrameCodec.EncodePng(picture))]);
            Enumerable.Range(PatternedArchive.Board.Y + 8, 20).ToList().ForEach(y => picture.Row(y).Slice(3 * (PatternedArchive.Board.X + 8), 60).Fill(180));
            other.Add([(file.Source, FrameCodec.EncodePng(picture))]);
        }

        // Poses that are given, and a reflectance's level that is too, leave only the pixels to differ.
        await rig.RunAsync(rig.Settings with { HideMask = PatternedArchive.Mask(), Products = Products.All });
        Work[] tasks = [.. rig.Tasks.Where(work => work is ReconstructWork or RelightWork)];
        Dictionary<string, byte[]>[] outputs = Array.ConvertAll([rig, other], each =>
        {
            var pool = new DirectPool(frame => File.ReadAllBytes(each[frame.Source]));
            FileRef mask = ((ReconstructWork)tasks[0]).Hidden!.File;
            pool.Files[mask.Path] = File.ReadAllBytes(rig.Out[mask.Path]);
            Array.ForEach(tasks, work => pool.RunAsync(work, default));
            return pool.Files.ToDictionary();
        });

        Assert.Equal(3 + (7 * 8), outputs[0].Count);
        Assert.Equal(outputs[0], outputs[1]);
    }

    [Fact]
    public async Task Pictures_that_cannot_be_made_again_are_blanked_before_any_other_work()
    {
        using var rig = new FlowRig(0..0);
        IReadOnlyList<RenderedFile> files = PatternedArchive.Write(rig.Archive, frames: 12, knockAt: 8, knock: 12);
        await rig.RunAsync(rig.Settings with { Products = Products.All });
        files.Take(4).ToList().ForEach(file => File.Delete(rig[file.Source]));
        await rig.RunAsync(rig.Settings with { Products = Products.All });
        JobSettings hiding = rig.Settings with { HideMask = PatternedArchive.Mask() };

        await rig.InterruptAsync(Stage.Reconstruct, task: 1, hiding);
        AssertHidden(rig);

        await rig.RunAsync(hiding with { Retain = true });
        AssertHidden(rig);
        Assert.Equal(12, rig.Out.Rows.Count(row => row["clean"] != ""));
        Assert.Equal(files[0].Shot.Time, ProductTags.In(File.ReadAllBytes(rig.Out[rig.Out.Rows[0]["clean"]])).Time);
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task A_frame_in_which_the_area_cannot_be_found_is_withheld_and_a_forgotten_mask_stays()
    {
        using var rig = new FlowRig(0..0);
        IReadOnlyList<RenderedFile> files = PatternedArchive.Write(rig.Archive, frames: 16, knockAt: 16, knock: 0);
        foreach (RenderedFile file in files.Skip(10))
        {
            using NetVips.Image upsideDown = NetVips.Image.NewFromBuffer(File.ReadAllBytes(rig[file.Source])).FlipVer();
            File.WriteAllBytes(rig[file.Source], upsideDown.JpegsaveBuffer(95));
        }

        await rig.RunAsync();
        await rig.RunAsync(rig.Settings with { HideMask = PatternedArchive.Mask(), Keep = ["unplaced"] });
        Assert.Equal(Enumerable.Repeat("withheld", 6), rig.Out.Rows[10..].Select(row => row["reason"]));
        Assert.Contains(rig.Announcements, sentence => sentence.Contains("another position"));
        Assert.Single(Directory.GetFiles(rig.Out[ViewPlanner.ReferenceFolder]));
        AssertHidden(rig);

        await rig.RunAsync(rig.Settings with { Keep = ["unplaced"] });
        Assert.Contains("--hide none", Assert.Single(rig.Announcements));
        AssertHidden(rig);

        Assert.Equal(16, (await rig.RunAsync(rig.Settings with { LiftsHide = true })).Frames["ok"]);
        Expect.All(rig.Out.Rows, row => Assert.True(PatternedArchive.Shows(File.ReadAllBytes(rig.Out[row["clean"]]))));
        Assert.Empty(rig.Out.Mismatches);
    }

    [Fact]
    public async Task A_protected_area_is_only_graded_and_the_rest_loses_its_shadows()
    {
        using var rig = new FlowRig(0..0);
        PatternedArchive.Write(rig.Archive, frames: 12, knockAt: 12, knock: 0);
        async Task<LinearImage[]> CleanAsync(JobSettings settings)
        {
            await rig.RunAsync(settings with { IsLossless = true });
            return [.. rig.Out.Rows.Select(row => ImageFile.Read(rig.Out[row["clean"]]).Image)];
        }

        static double Apart(LinearImage[] first, LinearImage[] second, int left, int right) => first.Zip(second).Average(pair =>
            Enumerable.Range(0, (right - left) * 240).Select(i => (X: left + (i / 240), Y: i % 240))
                .Average(at => 255 * Math.Abs(Srgb.Encode(pair.First.Green[at.X, at.Y]) - Srgb.Encode(pair.Second.Green[at.X, at.Y]))));

        LinearImage[] removed = await CleanAsync(rig.Settings), kept = await CleanAsync(rig.Settings with { KeepsShadows = true });
        LinearImage[] mixed = await CleanAsync(rig.Settings with { ProtectMask = PatternedArchive.Mask(new Rectangle(0, 0, 160, 240)) });

        Assert.InRange(Apart(removed, kept, 0, 160), 3, 255);
        Assert.InRange(Apart(mixed, kept, 0, 160), 0, 0.3);
        Assert.InRange(Apart(mixed, removed, 175, 320), 0, 0.05);
        Assert.Empty(rig.Sources(Stage.Reconstruct));
    }

    [Fact]
    public async Task A_mask_of_another_shape_is_refused_and_changes_nothing()
    {
        using var rig = new FlowRig(..8);
        await rig.RunAsync();
        List<string> before = rig.Out.Hashes();
        using Raster wide = TestPictures.Waves(200, 50);

        InputException refusal = await Assert.ThrowsAsync<InputException>(() => rig.RunAsync(rig.Settings with { HideMask = FrameCodec.EncodePng(wide) }));

        Assert.Contains("200 x 50, but the frames are 128 x 96", refusal.Message);
        Assert.Equal(before, rig.Out.Hashes());
        Assert.True((await rig.RunAsync()).WasUpToDate);
    }

    /// <summary>No picture has the board's colour, and nothing without colour has anything but black where the board is.</summary>
    private static void AssertHidden(FlowRig rig)
    {
        var concealment = LedgerSnapshot.Read(rig.Out.Root, ledger => Concealment.Of(ledger, rig.Out.Root))!;
        bool IsBlank(Plane plane, int view, Homography toCanvas) =>
            concealment.In(view).Draw(plane.Width, plane.Height, toCanvas).Combine(plane, (inside, value) => inside * value).Pixels.ToArray().All(value => value == 0);

        foreach (string path in rig.Out.Paths.Where(path => Path.GetExtension(path) is ".jpg" or ".png"))
        {
            Assert.False(PatternedArchive.Shows(File.ReadAllBytes(rig.Out[path])), path);
            Assert.True(
                !path.EndsWith(".png", StringComparison.Ordinal) || IsBlank(ImageFile.ReadMask(rig.Out[path]), path.Contains("view-2") ? 2 : 1, Homography.Identity), path);
        }

        Atlas atlas = LedgerSnapshot.Read(rig.Out.Root, ledger => Atlas.Load(ledger.Database.List("SELECT * FROM atlas", row => new AtlasRecord(row.Text(), row.OptionalBytes()!))));
        Assert.Equal(atlas.References.Length, Directory.GetFiles(rig.Out[ViewPlanner.ReferenceFolder]).Length);
        Expect.All(atlas.References, each =>
        {
            var reference = Reference.FromBytes(File.ReadAllBytes(rig.Out[each.File.Path]), "");
            Assert.True(IsBlank(reference.Whole[0], each.View, reference.GridToSource.Then(each.ToCanvas)));
        });
    }
}
