using System.Globalization;
using System.Text;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Messages;
using Evenlight.Rendering;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public class CorrectionTests
{
    [Fact]
    public async Task A_skip_redoes_only_what_it_touches_and_its_undoing_gives_the_same_bytes()
    {
        using var rig = new FlowRig(..);
        await rig.RunAsync();
        List<string> plain = rig.Out.Hashes();
        Dictionary<string, string> last = rig.Row(129);

        Correct(rig, check => [check.OfFrame(Correction.Skip, FlowRig.Stock[3].Name), check.OfFrame(Correction.Skip, $"./{FlowRig.Stock[4].Name}")]);
        await rig.RunAsync();
        Assert.Equal(("skipped", "corrected", ""), (rig.Row(4)["status"], rig.Row(4)["reason"], rig.Row(4)["clean"]));
        Assert.Equal(2, rig.Sources(Stage.Survey).Count);
        Assert.DoesNotContain(last["clean"], rig.Out.Rewritten());
        Assert.Empty(rig.Out.Mismatches);
        Assert.True((await rig.RunAsync()).WasUpToDate);

        File.Delete(rig.Out[CorrectionFile.FileName]);
        await rig.RunAsync();
        Assert.Equal(plain, rig.Out.Hashes());
    }

    [Fact]
    public async Task A_kept_frame_is_the_only_one_made_and_stays_through_any_rerun()
    {
        using var rig = new FlowRig(..10);
        LinearImage day = FrameCodec.Decode(FlowRig.Stock[10].Bytes).ToLinear();
        using var dark = Raster.From(LinearImage.From(c => day[c].Map(light => 0.01f * light)));
        rig.Add([(FlowRig.Stock[10].Name, FrameCodec.EncodeJpeg(dark)), (FlowRig.Stock[11].Name, FlowRig.Stock[1].Bytes), (FlowRig.Stock[12].Name, [])]);
        await rig.RunAsync();
        Assert.Equal(("night", "duplicate"), (rig.Row(10)["reason"], rig.Row(11)["reason"]));
        Assert.Contains("skipped as empty", Assert.Throws<InputException>(() => Correct(rig, check => [check.OfFrame(Correction.Keep, FlowRig.Stock[12].Name)])).Message);

        Correct(rig, check => FlowRig.Stock[10..12].Select(file => check.OfFrame(Correction.Keep, file.Name)));
        await rig.RunAsync();
        Assert.Equal(FlowRig.Stock[10..12].Select(file => file.Name), rig.Sources(Stage.Relight));

        File.Delete(rig.Out[LedgerSchema.FileName]);
        rig.Add(13..16);
        await rig.RunAsync();
        Assert.Equal(("ok", "ok"), (rig.Row(10)["status"], rig.Row(11)["status"]));
    }

    [Fact]
    public async Task Merged_views_share_a_canvas_with_their_later_frames_too_until_that_is_undone()
    {
        using var rig = new FlowRig(0..0);
        IReadOnlyList<RenderedFile> files = PatternedArchive.Write(rig.Archive, frames: 22, knockAt: 12, knock: 50);
        byte[] late = File.ReadAllBytes(rig[files[^1].Source]);
        File.Delete(rig[files[^1].Source]);
        Assert.Equal(2, (await rig.RunAsync()).Views.Count);
        List<string> apart = rig.Out.Rows.ConvertAll(row => row["view"]);

        Correct(rig, check => check.OfMerge("1,2"));
        await rig.RunAsync();
        Assert.Equal(files.Skip(12).SkipLast(1).Select(file => file.Source), rig.Sources(Stage.Survey));
        rig.Add([(files[^1].Source, late)]);
        await rig.RunAsync();
        AssertOneCanvas();

        await rig.RunAsync(rig.Settings with { IgnoreMask = PatternedArchive.Mask(new(0, 0, 20, 20)) });
        AssertOneCanvas();

        File.Delete(rig.Out[CorrectionFile.FileName]);
        await rig.RunAsync();
        Assert.Equal(apart, rig.Out.Rows.SkipLast(1).Select(row => row["view"]));
        Assert.Empty(rig.Out.Mismatches);

        void AssertOneCanvas()
        {
            double[] places = [.. rig.Out.Rows.Zip(files, (row, file) =>
            {
                (double x, double y) = file.Shot.FrameToHome.Inverse().Apply(160, 120);
                return Homography.FromRows([.. Row.PoseColumns.Split(", ").Select(name => double.Parse(row[name], CultureInfo.InvariantCulture))]).Apply(x, y).X;
            })];
            Expect.All(rig.Out.Rows, row => Assert.Equal(("ok", "1"), (row["status"], row["view"])));
            Assert.InRange(places.Max() - places.Min(), 0, 0.5);
            Assert.Empty(rig.Out.Mismatches);
        }
    }

    [Theory]
    [InlineData("""{"format_version": 2, "corrections": []}""", "newer version")]
    [InlineData("""{"format_version": 1, "corrections": [{"number": 1, "kind": "drop"}]}""", "'drop'")]
    [InlineData("""{"format_version": 1, "corrections": [{"number": 1, "kind": "skip"}]}""", "source")]
    [InlineData("{\n\"format_version\": 1,\nx", "line 3")]
    [InlineData("[]", "corrections.json")]
    public void A_damaged_file_is_refused_with_its_cause(string text, string cause)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder[CorrectionFile.FileName], text);

        Assert.Contains(cause, Assert.Throws<InputException>(() => CorrectionFile.Read(folder.Root)).Message);
    }

    [Fact]
    public void The_file_reads_the_same_after_any_editor_has_saved_it()
    {
        using var folder = new TempFolder();
        Correction[] written = [new(1, Correction.Skip, "Zürich/\"a\"\n.jpg"), new(2, Correction.Keep, "=b.jpg")];
        CorrectionFile.Change(folder.Root, file => file.With(written));
        string text = File.ReadAllText(folder[CorrectionFile.FileName]);

        Assert.All((Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode], encoding =>
        {
            File.WriteAllText(folder[CorrectionFile.FileName], text.Replace("\n", "\r\n", StringComparison.Ordinal), encoding);
            Assert.Equal(written, CorrectionFile.Read(folder.Root).InForce);
        });
    }

    private static void Correct(FlowRig rig, Func<CorrectionCheck, IEnumerable<Correction>> make)
    {
        List<Correction> added = LedgerSnapshot.Read(rig.Out.Root, ledger => make(new(ledger, rig.Out.Root)).ToList());
        CorrectionFile.Change(rig.Out.Root, file => file.With(added));
    }
}
