using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Worker;

/// <summary>Computes a subsequence's reflectance and the statistics that relighting needs beside it.</summary>
internal static class ReconstructTask
{
    public static ReconstructResult Run(ReconstructWork work, ITaskContext context)
    {
        (int width, int height) = work.Canvas;
        using var workspace = new Workspace();
        Overlay overlay = FindOverlay(work, context);
        (ushort[] rgb, Plane sky, Plane turnover) = Reconstruct(work, overlay, context, workspace);
        (CanvasFrame picture, string key) = context.Cores.Both(
            () =>
            {
                var rounded = CanvasFrame.From16Bit(rgb, width, height);
                context.Write(work.StatisticsPath, SampleStatistics.Of(rounded, sky, turnover, overlay).ToBytes());
                return rounded;
            },
            () =>
            {
                using PooledBytes file = FrameCodec.EncodePng16(rgb, width, height);
                context.Write(work.ReflectancePath, file.Written);
                return DecodedReflectances.KeyOf(file.Written);
            });
        if (Spills(work, context))
        {
            picture.Dispose();
        }
        else
        {
            DecodedReflectances.Leave(key, picture, context);
        }

        return new(work.FindInvariantAngle ? PooledAngle(work, context) : null);
    }

    private static bool Spills(ReconstructWork work, ITaskContext context) => context.MemoryBudget < work.WishedBytes();

    /// <summary>Lets the sample go before the reflectance is encoded.</summary>
    private static (ushort[] Rgb, Plane Sky, Plane Turnover) Reconstruct(ReconstructWork work, Overlay overlay, ITaskContext context, Workspace workspace)
    {
        (int width, int height) = work.Canvas;
        using var sample = new FrameSample(work.Sample.Length, width, height, overlay, Spills(work, context) ? new SpillFile(context.ScratchFolder) : null);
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
        return (rgb, screened.Sky, screened.Turnover);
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
