using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Computes a subsequence's reflectance and the statistics that relighting needs beside it.</summary>
internal static class ReconstructTask
{
    public static ReconstructResult Run(ReconstructWork work, ITaskContext context)
    {
        (int width, int height) = work.Canvas;
        using var workspace = new Workspace();
        ushort[] rgb = Reconstruct(work, context, workspace);
        using PooledBytes file = FrameCodec.EncodePng16(rgb, width, height);
        context.Write(work.ReflectancePath, file.Written);
        return new(work.FindInvariantAngle ? PooledAngle(work, context) : null);
    }

    /// <summary>Writes the statistics, and lets the sample go before the reflectance is encoded.</summary>
    private static ushort[] Reconstruct(ReconstructWork work, ITaskContext context, Workspace workspace)
    {
        (int width, int height) = work.Canvas;
        SpillFile? spill = context.MemoryBudget < work.WishedBytes() ? new(context.ScratchFolder) : null;
        using var sample = new FrameSample(work.Sample.Length, width, height, FindOverlay(work, context), spill);
        context.Cores.For(sample.Count, i =>
        {
            using Raster source = PosedDecoding.Decode(work.Sample[i].Frame, work.Sample[i].Pose, context, out Homography toCanvas);
            sample.Put(i, source, toCanvas);
        });

        bool isAnchored = work.Method != ReflectanceMethod.Weiss;
        ScreenedSample screened = ScreenedSample.Of(sample.Cells, findsChange: isAnchored, context.Cores);
        Opponent? anchor = isAnchored ? LightAnchor.Of(screened, context.Cores) : null;
        ushort[] rgb = workspace.Array<ushort>(3 * width * height);
        Reconstruction.Solve(sample, screened, anchor, new Vector3(work.Level.AsSpan()), rgb, context.Cores);
        context.Write(work.StatisticsPath, SampleStatistics.Of(sample, screened, rgb).ToBytes());
        return rgb;
    }

    private static Overlay FindOverlay(ReconstructWork work, ITaskContext context)
    {
        var frames = new ReducedFrame[work.Sample.Length];
        context.Cores.For(frames.Length, i => frames[i] = ReducedFrames.Get(work.Sample[i].Frame, context));
        return Overlay.Of(frames);
    }

    private static float PooledAngle(ReconstructWork work, ITaskContext context)
    {
        // Pixels across. Shrinking averages away the colour noise of JPEG, which flattens the entropy's minimum.
        const int Width = 240;
        IEnumerable<LinearImage> frames = work.Sample.Select(posed =>
        {
            using Raster small = FrameCodec.Decode(context.Read(posed.Frame), FrameCodec.ShrinkFor(work.Canvas.Width, Width));
            return small.ToLinear();
        });
        return (float)(InvariantAngle.ByEntropy(frames) ?? LogChromaticity.TypicalAngle);
    }
}
