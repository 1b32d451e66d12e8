using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

/// <summary>Changed settings redo only what depends on them.</summary>
public class SettingsTests
{
    private static IEnumerable<string> RewrittenFolders(FlowRig rig) =>
        rig.Out.Rewritten().Intersect(rig.Out.Pictures).Select(path => path.Split('/')[0]).Distinct();

    [Fact]
    public async Task Each_setting_rewrites_its_own_products()
    {
        using var rig = new FlowRig(..10);
        await rig.RunAsync();
        List<string> plain = rig.Out.Hashes();

        JobSettings settings = rig.Settings with { Products = Products.All };
        await rig.RunAsync(settings);
        Assert.Equal(["change", "diagnostics", "illumination", "invariant", "registered"], RewrittenFolders(rig));
        Assert.Empty(rig.Out.Mismatches);

        await rig.RunAsync(settings with { Balance = "grey-world" });
        Assert.Equal(["clean"], RewrittenFolders(rig));
        Assert.Single(rig.Tasks.OfType<LookWork>());

        await rig.RunAsync(rig.Settings with { Denoise = true });
        Assert.Equal(["clean"], RewrittenFolders(rig));
        Assert.NotEqual("", rig.Row(0)["registered"]);

        double Altered() => rig.Out.Rows.Average(row => double.Parse(row["altered"], CultureInfo.InvariantCulture));
        double removing = Altered();
        await rig.RunAsync(rig.Settings with { KeepsShadows = true });
        Assert.Equal(Products.All.Names().Order(), RewrittenFolders(rig));
        Assert.InRange(Altered(), 1e-6, removing / 3);

        Products.All.Names().Except(Products.Default.Names()).ToList().ForEach(unwanted => Directory.Delete(rig.Out[unwanted], recursive: true));
        await rig.RunAsync(rig.Settings with { Method = ReflectanceMethod.Weiss });
        Assert.Equal(["clean", "mask", "reflectance"], RewrittenFolders(rig));
        Assert.Equal(("weiss", ""), (rig.Row(0)["method"], rig.Row(0)["registered"]));
        Assert.Empty(rig.Sources(Stage.Survey));

        await rig.RunAsync();
        Assert.Equal(plain, rig.Out.Hashes());
    }

    [Fact]
    public async Task Lossless_products_replace_the_others_and_can_be_undone()
    {
        using var rig = new FlowRig(..10);
        await rig.RunAsync();
        List<string> plain = rig.Out.Hashes();

        await rig.RunAsync(rig.Settings with { IsLossless = true });
        Assert.Equal(["clean"], RewrittenFolders(rig));
        Expect.All(rig.Out.Pictures, path => Assert.Equal("PNG"u8, File.ReadAllBytes(rig.Out[path]).AsSpan(1, 3)));
        Assert.Empty(rig.Out.Mismatches);

        await rig.RunAsync();
        Assert.Equal(plain, rig.Out.Hashes());
    }

    [Fact]
    public async Task Keeping_a_reason_takes_in_only_its_frames_and_can_be_undone()
    {
        using var rig = new FlowRig(..10);
        rig.Add([(FlowRig.Stock[10].Name, FlowRig.Stock[1].Bytes)]);
        await rig.RunAsync();
        List<string> plain = rig.Out.Hashes();

        await rig.RunAsync(rig.Settings with { Keep = ["duplicate"] });
        Assert.Equal("ok", rig.Row(10)["status"]);
        Assert.Equal([FlowRig.Stock[10].Name], rig.Sources(Stage.Relight));

        await rig.RunAsync();
        Assert.Equal(plain, rig.Out.Hashes());
    }

    [Fact]
    public async Task A_new_ignore_mask_has_every_frame_placed_again()
    {
        using var rig = new FlowRig(..8);
        using var mask = Raster.From(LinearImage.From(_ => Plane.From(32, 24, (x, _) => x < 8 ? 1 : 0)));
        JobSettings masked = rig.Settings with { IgnoreMask = FrameCodec.EncodePng(mask) };
        await rig.RunAsync();

        Assert.Equal(8, (await rig.RunAsync(masked)).Frames["ok"]);
        Assert.Equal(8, rig.Sources(Stage.Survey).Count);
        Assert.True((await rig.RunAsync(masked)).WasUpToDate);
    }

    [Fact]
    public async Task Settings_that_were_only_half_applied_leave_no_trace()
    {
        using var rig = new FlowRig(..40);
        await rig.RunAsync();
        List<string> plain = rig.Out.Hashes();

        await rig.InterruptAsync(Stage.Relight, task: 2, rig.Settings with { Method = ReflectanceMethod.Weiss });
        await rig.RunAsync();

        Assert.Equal(plain, rig.Out.Hashes());
    }

    [Fact]
    public async Task A_frame_is_relit_when_its_filtered_twin_comes_or_goes()
    {
        using var rig = new FlowRig(..8);
        void AddTwin(int frame) => rig.Add([($"filtered/{FlowRig.Stock[frame].Name}", FlowRig.Stock[frame].Bytes)]);
        IEnumerable<string> Twins() =>
            rig.Tasks.SelectMany(work => work.FramesRead()).Where(frame => frame.Filtered).Select(frame => frame.Source);
        JobSettings paired = rig.Settings with { Filtered = rig["filtered"], ChromagenicModel = ChromagenicModel.Generic.ToJson() };
        AddTwin(2);
        Assert.Equal(8, (await rig.RunAsync(paired)).Frames.Total);
        Assert.Equal([FlowRig.Stock[2].Name], Twins());

        AddTwin(5);
        await rig.RunAsync(paired);
        Assert.Equal([FlowRig.Stock[5].Name], Twins());
        Assert.Equal([FlowRig.Stock[5].Name], rig.Sources(Stage.Relight));

        Directory.Delete(rig["filtered"], recursive: true);
        await rig.RunAsync();
        Assert.Equal([FlowRig.Stock[2].Name, FlowRig.Stock[5].Name], rig.Sources(Stage.Relight));
        Assert.Empty(Twins());
    }

    [Fact]
    public async Task Too_few_frames_for_a_median_are_treated_singly_until_more_arrive()
    {
        using var rig = new FlowRig(..4);
        Assert.Equal(4, (await rig.RunAsync()).Views.Single().SingleFrames);
        Expect.All(rig.Out.Rows, row => Assert.Equal(("ok", "single-frame"), (row["status"], row["method"])));

        rig.Add(4..5);
        await rig.RunAsync();
        Expect.All(rig.Out.Rows, row => Assert.Equal(("ok", "anchored"), (row["status"], row["method"])));
    }
}
