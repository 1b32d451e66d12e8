using System.Numerics;
using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

/// <summary>What a frame takes from the other days of its archive, and what it does not.</summary>
public sealed class DeepArchiveTests
{
    [Fact]
    public async Task Look_alikes_are_recorded_reach_into_earlier_subsequences_and_outlast_a_new_day()
    {
        using var rig = new FlowRig(..85);
        await rig.RunAsync();
        Dictionary<long, (long Subsequence, long[] LookAlikes)> before = Recorded(rig);

        Assert.All(before, frame => Assert.Equal(5, frame.Value.LookAlikes.Except([frame.Key]).Count()));
        Assert.All(before.Values, frame => Assert.All(frame.LookAlikes, other => Assert.InRange(before[other].Subsequence, 1, frame.Subsequence)));
        Assert.Contains(before.Values, frame => frame.LookAlikes.Any(other => before[other].Subsequence < frame.Subsequence));

        rig.Add(85..86);
        await rig.RunAsync(rig.Settings);
        Assert.Equal([FlowRig.Stock[85].Name], rig.Sources(Stage.Relight));

        await rig.RunAsync(rig.Settings with { Products = Products.Clean | Products.Illumination });
        Expect.All(rig.Tasks.OfType<RelightWork>().SelectMany(work => work.Items).Where(item => before.ContainsKey(item.Frame.Id)),
            item => Assert.Equal(before[item.Frame.Id].LookAlikes, item.LookAlikes));
    }

    [Theory]
    [InlineData(1.9f, 0.9f, 0.15f)]
    [InlineData(1.5f, 0.3f, 1.5f)]
    public async Task Lamps_that_light_most_frames_do_not_tint_those_of_the_day(float red, float green, float blue)
    {
        using var rig = new FlowRig(..0);
        Snapshot[] frames = [.. Snapshot.Day.Select((frame, i) => i is >= 5 and < 12 ? frame
            : frame.Painted((c, x, y) => Srgb.Encode(MathF.Min(Srgb.Decode(frame.Image[c][x, y]) * new Vector3(red, green, blue)[c], 1))))];
        rig.Add(frames.Select(frame => ($"{frame.Time:yyyyMMdd_HHmmss}.jpg", frame.Encode())));

        await rig.RunAsync(rig.Settings with { Keep = [SkipReason.Night] });

        static float Redness(string path) => ImageFile.Read(path).Image.ToVectors().Mean() is var mean ? mean.X / mean.Y : 0;
        Assert.All(rig.Out.Rows[5..12], row => Assert.InRange(Redness(rig.Out[row["clean"]]) / Redness(rig[row["source"]]), 0.85, 1.2));
    }

    private static Dictionary<long, (long Subsequence, long[] LookAlikes)> Recorded(FlowRig rig) => LedgerSnapshot.Read(rig.Out.Root, ledger =>
        ledger.Database.List("SELECT id, subsequence, look_alikes FROM frames WHERE status = 'ok'", row => (row.Number(), (row.Number(), row.Numbers()!))).ToDictionary());
}
